/* The visibility polygon: the ends of the expansion's cones, joined by windows. */
#include "common/visibility/cone.h"

typedef struct tracer {
    const qv_map *map;
    qv_workspace *work;
    qv_point eye;
    double range;
    size_t count, ring_start, ring_count;
    double area; /* twice over */
} tracer;

/* Adds a point and says what leaves it. A point met twice keeps what it was last told. */
static void add(tracer *trace, qv_point p, qv_edge_kind leaving) {
    qv_workspace *work = trace->work;
    if (trace->count > trace->ring_start && qv_same(p, work->points[trace->count - 1]))
        trace->count--;
    work->points[trace->count] = p;
    work->edges[trace->count++] = leaving;
}

/* Whether the ring has just come along a wall to this corner, and it is only a post. */
static bool is_passing_post(const tracer *trace, qv_id corner) {
    const qv_workspace *work = trace->work;
    return qv_is_steiner(trace->map, corner) && trace->count > trace->ring_start + 1 &&
           work->edges[trace->count - 2] == QV_EDGE_WALL &&
           qv_same(work->points[trace->count - 1], trace->map->point[corner]);
}

static void start_wall(tracer *trace, qv_cone cone, qv_point p) {
    if (is_passing_post(trace, cone.right) && qv_same(p, trace->map->point[cone.right]))
        trace->count--;
    else
        add(trace, p, QV_EDGE_WALL);
}

/* Where the cone's side through `corner` meets the edge; `offset` is the same from the eye, and
 * keeps its digits when the map is far from the origin. */
QV_INLINE qv_point hit(const tracer *trace, qv_id corner, qv_id near, qv_id far, qv_point *offset) {
    const qv_point *p = trace->map->point;
    *offset = qv_sub(p[near], trace->eye);
    if (corner == near) return p[near];
    double t =
        qv_crossing_fraction(trace->eye, p[corner], p[near], p[far], trace->map->point_error);
    *offset = qv_along(*offset, qv_sub(p[far], trace->eye), t);
    return qv_along(p[near], p[far], t);
}

static qv_point at_range(const tracer *trace, qv_point offset) {
    return qv_step(trace->eye, offset, trace->range / qv_norm(offset));
}

/* Returns the arc's end. */
static qv_point add_arc(tracer *trace, qv_point from, qv_point to) {
    add(trace, at_range(trace, from), QV_EDGE_ARC);
    trace->area += trace->range * trace->range * atan2(fabs(qv_cross(from, to)), qv_dot(from, to));
    return at_range(trace, to);
}

/* The cone's end from a to b, which are u and v from the eye, is cut short by the range. Arcs are
 * placed by the cone's corners, so that neighbouring cones share one rounded point. */
static void add_clipped(tracer *trace, qv_cone cone, qv_point a, qv_point b, qv_point u,
                        qv_point v) {
    qv_point right = qv_sub(trace->map->point[cone.right], trace->eye);
    qv_point left = qv_sub(trace->map->point[cone.left], trace->eye);
    qv_point span = qv_sub(v, u);
    double whole = qv_dot(span, span), enters = 1, leaves = 0;
    if (whole > 0 && qv_is_wall(trace->map, cone.exit)) {
        double middle = -qv_dot(u, span) / whole;
        qv_point foot = qv_step(u, span, middle);
        double spare = trace->range * trace->range - qv_dot(foot, foot);
        if (spare > 0) {
            enters = qv_max(0, middle - sqrt(spare / whole));
            leaves = qv_min(1, middle + sqrt(spare / whole));
        }
    }
    if (enters >= leaves) {
        add(trace, add_arc(trace, right, left), QV_EDGE_WINDOW);
        return;
    }
    qv_point first = qv_along(u, v, enters), last = qv_along(u, v, leaves);
    if (enters > 0) add_arc(trace, right, first);
    start_wall(trace, cone, qv_along(a, b, enters));
    trace->area += qv_cross(first, last);
    add(trace, leaves < 1 ? add_arc(trace, last, left) : b, QV_EDGE_WINDOW);
}

static void add_cone(tracer *trace, qv_cone cone) {
    qv_id right = qv_from(trace->map, cone.exit), left = qv_to(trace->map, cone.exit);
    qv_point u, v, a = hit(trace, cone.right, right, left, &u);
    qv_point b = hit(trace, cone.left, left, right, &v);
    if (trace->range < INFINITY &&
        (qv_max(qv_norm(u), qv_norm(v)) > trace->range || !qv_is_wall(trace->map, cone.exit))) {
        add_clipped(trace, cone, a, b, u, v);
        return;
    }
    start_wall(trace, cone, a);
    add(trace, b, QV_EDGE_WINDOW);
    trace->area += qv_cross(u, v);
}

static void add_wall_corner(tracer *trace, qv_id corner, qv_edge_kind leaving) {
    qv_point at = trace->map->point[corner];
    if (qv_distance(at, trace->eye) < trace->range) add(trace, at, leaving);
}

/* An eye on the boundary is itself a point of the ring, between two stretches of wall. */
static void add_ring(tracer *trace, size_t cones, bool on_wall) {
    qv_workspace *work = trace->work;
    size_t most = trace->count + 4 * cones + 3;
    if (!QV_RESERVE(&work->pool, work->points, most) ||
        !QV_RESERVE(&work->pool, work->edges, most) ||
        !QV_RESERVE(&work->pool, work->ring_ends, trace->ring_count + 1))
        return;
    trace->ring_start = trace->count;
    if (on_wall) {
        add(trace, trace->eye, QV_EDGE_WALL);
        add_wall_corner(trace, work->seen[0].right, QV_EDGE_WINDOW);
    }
    for (size_t i = 0; i < cones; i++) add_cone(trace, work->seen[i]);
    if (on_wall) {
        add_wall_corner(trace, work->seen[cones - 1].left, QV_EDGE_WALL);
        work->edges[trace->count - 1] = QV_EDGE_WALL;
    }
    size_t start = trace->ring_start;
    if (qv_same(work->points[trace->count - 1], work->points[start]) && trace->count > start + 1) {
        if (is_passing_post(trace, work->seen[0].right) && work->edges[start] == QV_EDGE_WALL)
            work->points[start] = work->points[--trace->count - 1];
        trace->count--;
    }
    work->ring_ends[trace->ring_count++] = trace->count;
}

qv_status qv_view(const qv_map *map, qv_workspace *work, qv_point at, double range,
                  qv_polygon *polygon) {
    if (!map || !work || !polygon || !(range > 0)) return QV_BAD_ARGUMENT;
    qv_location place;
    qv_status status = qv_locate_free(map, &at, &place, work->counts);
    if (status != QV_OK) return status;
    tracer trace = {.map = map, .work = work, .eye = at, .range = range};
    bool on_wall =
        place.kind == QV_ON_VERTEX || (place.kind == QV_ON_EDGE && qv_is_wall(map, place.edge));
    size_t cones = 0;
    qv_first_cones first = qv_first_cones_of(map, at, place);
    for (qv_cone cone; qv_next_first_cone(&first, &cone);) {
        cones = qv_expand(map, work, at, range, cone, cones);
        if (!qv_is_last_cone_of_angle(&first)) continue;
        add_ring(&trace, cones, on_wall);
        cones = 0;
    }
    *polygon = (qv_polygon){work->points, work->edges,      work->ring_ends,
                            trace.count,  trace.ring_count, trace.area / 2};
    return qv_workspace_status(work, QV_OK);
}
