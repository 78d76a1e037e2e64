/* qv_view: the visibility polygon.
 *
 * Triangular expansion (cone.h) gives the cones that the eye sees along, counterclockwise. Each
 * ends on a piece of wall, or on an arc of the range. The polygon is those ends, and wherever one
 * does not start where the last stopped, a window joins them.
 *
 *      ---+=======+-------
 *          \     /  window
 *           \   +=====+        An eye on a thin wall, or where obstacles touch, looks into
 *            \ /  _.-'         several free angles, and gets a ring for each.
 *            eye-'
 *
 * Beyond the expansion, it costs O(1) for each cone. */
#include "common/geometry/angle.h"
#include "common/visibility/cone.h"

enum {
    MOST_POINTS_FOR_CONE = 4, /* the starts of an arc, a wall, another arc and a window */
    MOST_POINTS_FOR_EYE = 3   /* on a wall: itself, and the far ends of its two walls */
};

/* The polygon so far. Its points, and the kind of edge that leaves each, are in the workspace. */
typedef struct view_builder {
    const qv_map *map;
    qv_workspace *work;
    qv_point eye;
    double range;
    size_t count;      /* of points */
    size_t ring_start; /* the first point of the present ring */
    size_t ring_count;
    double twice_area;
} view_builder;

/* Where one side of a cone meets the edge that the cone ends on. */
typedef struct cone_hit {
    qv_point at;
    qv_point offset; /* the same from the eye, which keeps its digits far from the origin */
} cone_hit;

/* Part of a segment, as fractions of the way along it. It is empty unless `enters` is less. */
typedef struct part_in_range {
    double enters, leaves;
} part_in_range;

/* ---- Points ---- */

/* Adds a point and says what leaves it. A point met twice in a row keeps what it was last told,
 * which is how a window of no length vanishes. */
QV_INLINE void add_view_point(view_builder *view, qv_point point, qv_edge_kind leaving) {
    qv_workspace *work = view->work;
    if (view->count > view->ring_start && qv_same(point, work->points[view->count - 1]))
        view->count--;

    work->points[view->count] = point;
    work->edges[view->count] = leaving;
    view->count++;
}

/* Whether the ring has just come along a wall to this corner, and it is only a Steiner point. */
QV_INLINE bool has_come_to_steiner_point(const view_builder *view, qv_id corner) {
    if (!qv_is_steiner(view->map, corner) || view->count < view->ring_start + 2) return false;

    const qv_workspace *work = view->work;
    return work->edges[view->count - 2] == QV_EDGE_WALL &&
           qv_same(work->points[view->count - 1], view->map->point[corner]);
}

/* Starts a cone's piece of wall. At a Steiner point, the last piece goes on instead. */
QV_INLINE void begin_wall_piece(view_builder *view, qv_cone cone, qv_point start) {
    if (has_come_to_steiner_point(view, cone.right) && qv_same(start, view->map->point[cone.right]))
        view->count--;
    else
        add_view_point(view, start, QV_EDGE_WALL);
}

/* ---- The end of a cone that the range cuts short ---- */

static qv_point point_at_range(const view_builder *view, qv_point direction) {
    return qv_step(view->eye, direction, view->range / qv_norm(direction));
}

/* Starts an arc between two directions from the eye. Returns its end, for the caller to add. */
static qv_point begin_arc(view_builder *view, qv_point from, qv_point to) {
    add_view_point(view, point_at_range(view, from), QV_EDGE_ARC);

    double angle = qv_atan2(fabs(qv_cross(from, to)), qv_dot(from, to));
    view->twice_area += view->range * view->range * angle;
    return point_at_range(view, to);
}

/* Clips a segment, whose ends are given from the eye, to the range's circle. The part inside is
 * centred on the foot of the perpendicular from the eye. */
static part_in_range clip_to_range(qv_point from, qv_point to, double range) {
    const part_in_range empty = {.enters = 1, .leaves = 0};
    qv_point span = qv_sub(to, from);
    double length_squared = qv_dot(span, span);
    if (length_squared == 0) return empty;

    double middle = -qv_dot(from, span) / length_squared;
    qv_point foot = qv_step(from, span, middle);
    double half_squared = range * range - qv_dot(foot, foot);
    if (!(half_squared > 0)) return empty;

    double half = sqrt(half_squared / length_squared);
    return (part_in_range){.enters = qv_max(0, middle - half), .leaves = qv_min(1, middle + half)};
}

/* The end is an arc, or a piece of wall with an arc on either side or both. Arcs are placed by the
 * cone's corners, so that neighbouring cones share one rounded point. */
static void add_clipped_cone_end(view_builder *view, qv_cone cone, cone_hit right, cone_hit left) {
    qv_point right_side = qv_sub(view->map->point[cone.right], view->eye);
    qv_point left_side = qv_sub(view->map->point[cone.left], view->eye);
    part_in_range wall = clip_to_range(right.offset, left.offset, view->range);
    if (!qv_is_wall(view->map, cone.exit) || wall.enters >= wall.leaves) {
        add_view_point(view, begin_arc(view, right_side, left_side), QV_EDGE_WINDOW);
        return;
    }

    qv_point first = qv_along(right.offset, left.offset, wall.enters);
    qv_point last = qv_along(right.offset, left.offset, wall.leaves);
    if (wall.enters > 0) begin_arc(view, right_side, first);

    begin_wall_piece(view, cone, qv_along(right.at, left.at, wall.enters));
    view->twice_area += qv_cross(first, last);

    qv_point end = wall.leaves < 1 ? begin_arc(view, last, left_side) : left.at;
    add_view_point(view, end, QV_EDGE_WINDOW);
}

/* ---- Cones and rings ---- */

/* The cone's side passes through `corner`. The edge runs from `near`, on that side, to `far`. */
QV_INLINE cone_hit hit_of_cone_side(const view_builder *view, qv_id corner, qv_id near, qv_id far) {
    const qv_point *point = view->map->point;
    qv_point to_near = qv_sub(point[near], view->eye);
    if (corner == near) return (cone_hit){.at = point[near], .offset = to_near};

    double fraction = qv_crossing_fraction(view->eye, point[corner], point[near], point[far],
                                           view->map->point_error);
    return (cone_hit){.at = qv_along(point[near], point[far], fraction),
                      .offset = qv_along(to_near, qv_sub(point[far], view->eye), fraction)};
}

QV_INLINE bool is_cut_short(const view_builder *view, qv_cone cone, cone_hit right, cone_hit left) {
    if (!(view->range < INFINITY)) return false;

    double farthest = qv_max(qv_norm(right.offset), qv_norm(left.offset));
    return farthest > view->range || !qv_is_wall(view->map, cone.exit);
}

static void add_cone_end(view_builder *view, qv_cone cone) {
    qv_id right_end = qv_from(view->map, cone.exit), left_end = qv_to(view->map, cone.exit);
    cone_hit right = hit_of_cone_side(view, cone.right, right_end, left_end);
    cone_hit left = hit_of_cone_side(view, cone.left, left_end, right_end);
    if (is_cut_short(view, cone, right, left)) {
        add_clipped_cone_end(view, cone, right, left);
        return;
    }

    begin_wall_piece(view, cone, right.at);
    add_view_point(view, left.at, QV_EDGE_WINDOW);
    view->twice_area += qv_cross(right.offset, left.offset);
}

/* With no range, most cones end on a wall that starts where the last one ended. This adds a run of
 * those, as add_cone_end would, for one point each. The cone before them has just been added.
 * Returns the first that is not of that kind. */
static const qv_cone *add_unbroken_walls(view_builder *view, const qv_cone *cone,
                                         const qv_cone *end) {
    const qv_map *map = view->map;
    qv_point *points = view->work->points;
    qv_edge_kind *edges = view->work->edges;
    qv_id corner = cone[-1].left;
    if (corner != qv_to(map, cone[-1].exit)) return cone;

    size_t count = view->count;
    double twice_area = view->twice_area;
    qv_point from = qv_sub(map->point[corner], view->eye);
    for (; cone < end; cone++) {
        qv_id next = qv_to(map, cone->exit);
        bool is_whole_wall = (qv_from(map, cone->exit) == corner) & (cone->left == next);
        if (!is_whole_wall || qv_is_steiner(map, corner)) break;

        qv_point to = qv_sub(map->point[next], view->eye);
        twice_area += qv_cross(from, to);
        edges[count - 1] = QV_EDGE_WALL;
        points[count++] = map->point[next];
        corner = next;
        from = to;
    }

    edges[count - 1] = QV_EDGE_WINDOW;
    view->count = count;
    view->twice_area = twice_area;
    return cone;
}

static void add_corner_if_in_range(view_builder *view, qv_id corner, qv_edge_kind leaving) {
    qv_point at = view->map->point[corner];
    if (qv_distance(at, view->eye) < view->range) add_view_point(view, at, leaving);
}

/* Drops the ring's last point if it repeats the first. If that is a Steiner point in the middle of
 * a piece of wall, both go, and the ring starts where that piece does. */
static void close_view_ring(view_builder *view, qv_id first_corner) {
    qv_workspace *work = view->work;
    size_t first = view->ring_start, last = view->count - 1;
    if (last > first && qv_same(work->points[last], work->points[first])) {
        if (has_come_to_steiner_point(view, first_corner) && work->edges[first] == QV_EDGE_WALL) {
            work->points[first] = work->points[last - 1];
            view->count--;
        }
        view->count--;
    }
    work->ring_ends[view->ring_count++] = view->count;
}

/* Makes a ring of the cones in work->seen. An eye on a wall is itself a point of the ring, between
 * two pieces of wall. */
static void add_view_ring(view_builder *view, size_t cone_count, bool eye_is_on_wall) {
    qv_workspace *work = view->work;
    size_t most = view->count + MOST_POINTS_FOR_CONE * cone_count + MOST_POINTS_FOR_EYE;
    if (!QV_RESERVE(&work->pool, work->points, most)) return;
    if (!QV_RESERVE(&work->pool, work->edges, most)) return;
    if (!QV_RESERVE(&work->pool, work->ring_ends, view->ring_count + 1)) return;

    QV_ASSERT(cone_count > 0);
    const qv_cone *cones = work->seen;
    view->ring_start = view->count;
    if (eye_is_on_wall) {
        add_view_point(view, view->eye, QV_EDGE_WALL);
        add_corner_if_in_range(view, cones[0].right, QV_EDGE_WINDOW);
    }

    for (const qv_cone *cone = cones, *end = cones + cone_count; cone < end;) {
        add_cone_end(view, *cone++);
        if (view->range == INFINITY) cone = add_unbroken_walls(view, cone, end);
    }

    if (eye_is_on_wall) {
        add_corner_if_in_range(view, cones[cone_count - 1].left, QV_EDGE_WALL);
        work->edges[view->count - 1] = QV_EDGE_WALL;
    }
    QV_ASSERT(view->count <= most);
    close_view_ring(view, cones[0].right);
}

qv_status qv_view(const qv_map *map, qv_workspace *work, qv_point at, double range,
                  qv_polygon *polygon) {
    if (!map || !work || !polygon || !(range > 0)) return QV_BAD_ARGUMENT;

    qv_location location;
    qv_status status = qv_locate_free(map, &at, &location, work->counts);
    if (status != QV_OK) return status;

    view_builder view = {.map = map, .work = work, .eye = at, .range = range};
    size_t cone_count = 0;
    qv_first_cones first_cones = qv_first_cones_of(map, at, location);
    for (qv_cone cone; qv_next_first_cone(&first_cones, &cone);) {
        cone_count = qv_list_cone(work, cone, cone_count);
        if (!qv_is_last_cone_of_angle(&first_cones)) continue;

        cone_count = qv_expand_listed(map, work, qv_eye_in(map, at), range, 0, cone_count);
        add_view_ring(&view, cone_count, qv_is_on_wall(map, location));
        cone_count = 0;
    }

    *polygon = (qv_polygon){.points = work->points,
                            .edges = work->edges,
                            .ring_ends = work->ring_ends,
                            .point_count = view.count,
                            .ring_count = view.ring_count,
                            .area = view.twice_area / 2};
    return qv_workspace_status(work, QV_OK);
}
