#include "common/visibility/ray.h"

#include "common/base/workspace.h"
#include "common/map/hourglass.h"

static const qv_crossing OWN = {QV_NONE, QV_NONE};

/* A ray at a vertex. It holds two corners there after running along both sides of a thin wall. */
typedef struct stand {
    qv_id corner[2];
    bool all_sides;
    qv_id edge; /* some half-edge that leaves the vertex */
} stand;

static const stand ENDED = {{QV_NONE, QV_NONE}, false, QV_NONE};

QV_INLINE double side_of(const qv_ray *ray, qv_id corner) {
    return qv_orient(ray->origin, ray->toward, ray->map->point[corner]);
}

/* For two points on the ray's line. */
static bool is_ahead(const qv_ray *ray, qv_point from, qv_point to) {
    return qv_precedes(from, to) == qv_precedes(ray->origin, ray->toward);
}

QV_INLINE bool emit(const qv_ray *ray, qv_stretch stretch, qv_crossing to) {
    stretch.to = to;
    return !ray->visit || stretch.first >= ray->map->free_count ||
           ray->visit(ray->context, &stretch);
}

static bool ends_before(const qv_ray *ray, qv_id corner) {
    return ray->bounded && qv_between(ray->origin, ray->toward, ray->map->point[corner]);
}

/* Comes to the start of a half-edge. */
static stand reach_corner(qv_ray *ray, qv_stretch stretch, qv_id edge) {
    qv_id corner = qv_from(ray->map, edge);
    ray->arrived = ends_before(ray, corner);
    if (!emit(ray, stretch, ray->arrived ? OWN : (qv_crossing){corner, corner}) || ray->arrived)
        return ENDED;
    return (stand){{corner, corner}, false, edge};
}

static bool passes(const qv_ray *ray, qv_id index, bool backward) {
    const qv_chain *chains = ray->map->hourglass[index].side;
    qv_point left = chains[backward].end[!backward], right = chains[!backward].end[!backward];
    if (qv_orient(ray->origin, ray->toward, left) <= 0 ||
        qv_orient(ray->origin, ray->toward, right) >= 0 ||
        (ray->bounded && qv_orient(left, right, ray->toward) <= 0))
        return false;
    for (int side = 0; side < 2; side++) {
        qv_point touch;
        if (qv_hourglass_tangent(ray->map, index, backward, side, ray->origin, &touch) == QV_NONE)
            return false;
        double offset = qv_orient(ray->origin, ray->toward, touch);
        if (side ? offset >= 0 : offset <= 0) return false;
    }
    return true;
}

static qv_id pass_hourglasses(const qv_ray *ray, qv_id exit) {
    qv_traversal passage = qv_traversal_start(ray->map, exit);
    for (qv_id index; (index = qv_traversal_next(ray->map, &passage)) != QV_NONE;) {
        ray->counts[QV_COUNTER_HOURGLASSES]++;
        qv_traversal_record(&passage, passes(ray, index, passage.backward));
    }
    return qv_traversal_exit(ray->map, &passage);
}

/* Goes from edge to edge, starting with the way out of the stretch's triangle. */
static stand cross(qv_ray *ray, qv_stretch stretch, qv_id exit) {
    const qv_map *map = ray->map;
    for (;;) {
        ray->counts[QV_COUNTER_TRIANGLES]++;
        qv_id across = map->edge[exit].across;
        if (ray->bounded) {
            double short_of = qv_orient(qv_tail(map, exit), qv_head(map, exit), ray->toward);
            if (short_of > 0 || (short_of == 0 && !(ray->piercing && across & QV_WALL))) {
                ray->arrived = true;
                emit(ray, stretch, OWN);
                return ENDED;
            }
        }
        if (across & QV_WALL && (!ray->piercing || across == QV_NONE)) {
            ray->stop = qv_exit_crossing(map, exit);
            emit(ray, stretch, ray->stop);
            return ENDED;
        }
        if (across & QV_HOURGLASS) {
            exit = pass_hourglasses(ray, exit);
            stretch.last = exit / 4;
        }
        qv_id entry = qv_twin(map, exit), t = entry / 4;
        if (ray->visit && (across & QV_WALL || t - stretch.last + 1 > 2 ||
                           qv_sleeve(map, t) != qv_sleeve(map, stretch.last))) {
            qv_crossing gate = qv_exit_crossing(map, exit);
            if (!emit(ray, stretch, gate)) return ENDED;
            stretch = (qv_stretch){t, t, gate, gate};
        }
        stretch.last = t;
        double side = side_of(ray, qv_from(map, qv_previous(entry)));
        if (side == 0) return reach_corner(ray, stretch, qv_previous(entry));
        exit = side > 0 ? qv_next(entry) : qv_previous(entry);
    }
}

static bool holds(const qv_map *map, stand at, qv_id edge, qv_id corner) {
    return qv_is_free(map, edge) &&
           (at.all_sides || corner == at.corner[0] || corner == at.corner[1]);
}

/* Runs along an edge, on whichever sides of it the ray has reached. */
static stand slide(qv_ray *ray, stand at, qv_id edge, qv_crossing from) {
    const qv_map *map = ray->map;
    qv_id twin = qv_twin(map, edge);
    bool left = ray->piercing || holds(map, at, edge, qv_from(map, edge));
    bool right = (!left || qv_is_wall(map, edge)) &&
                 (ray->piercing || holds(map, at, twin, qv_to(map, twin)));
    stand next = ENDED;
    ray->counts[QV_COUNTER_TRIANGLES]++;
    if (left) {
        next = reach_corner(ray, (qv_stretch){edge / 4, edge / 4, from, from}, qv_next(edge));
    }
    if (right) {
        stand other = reach_corner(ray, (qv_stretch){twin / 4, twin / 4, from, from}, twin);
        next.corner[1] = other.corner[0];
        if (!left || other.corner[0] == QV_NONE) next = other;
    }
    return next;
}

static qv_id search_fan(const qv_ray *ray, qv_id vertex) {
    const qv_map *map = ray->map;
    const qv_id *fan = map->fan + map->fan_start[vertex];
    qv_point at = map->point[vertex], zero = qv_head(map, fan[0]);
    double zero_side = qv_orient(ray->origin, ray->toward, zero);
    bool ray_is_late = zero_side > 0 || (zero_side == 0 && !is_ahead(ray, at, zero));
    qv_id low = 0, high = map->fan_start[vertex + 1] - map->fan_start[vertex];
    while (high - low > 1) {
        qv_id middle = (low + high) / 2, spoke = qv_to(map, fan[middle]);
        bool is_late = qv_orient(at, zero, map->point[spoke]) <= 0; /* half a turn on, or more */
        *((is_late == ray_is_late ? side_of(ray, spoke) <= 0 : ray_is_late) ? &low : &high) =
            middle;
    }
    return fan[low];
}

/* The last half-edge round the vertex that is not left of the ray. Turning from a known one stays
 * in memory that the ray has just read; a large fan is searched. */
static qv_id face_ray(const qv_ray *ray, qv_id vertex, qv_id edge) {
    enum {
        TURNS = 6
    };
    const qv_map *map = ray->map;
    bool is_left = side_of(ray, qv_to(map, edge)) > 0;
    for (int turn = 0; turn < TURNS; turn++) {
        bool next_is_left = side_of(ray, qv_from(map, qv_previous(edge))) > 0;
        if (!is_left && next_is_left) return edge;
        is_left = next_is_left;
        edge = qv_twin(map, qv_previous(edge));
    }
    return search_fan(ray, vertex);
}

static bool touch_corners(const qv_ray *ray, qv_id vertex) {
    const qv_map *map = ray->map;
    bool going = true;
    for (qv_id i = map->fan_start[vertex]; i < map->fan_start[vertex + 1]; i++) {
        qv_id edge = map->fan[i], corner = qv_from(map, edge);
        qv_crossing gate = {corner, corner};
        if (qv_is_wall(map, edge))
            going &= emit(ray, (qv_stretch){edge / 4, edge / 4, gate, gate}, gate);
    }
    return going;
}

/* The triangles round a vertex are read one after another, but lie close together in memory. */
static void fetch_round(const qv_map *map, qv_id edge) {
    enum {
        LINE = 8, /* half-edges */
        REACH = 4 * LINE
    };
    if (edge < REACH || edge + REACH >= 4 * map->triangle_count) return;
    for (qv_id near = edge - REACH; near <= edge + REACH; near += LINE)
        QV_PREFETCH(&map->edge[near]);
}

static void go_on(qv_ray *ray, stand at) {
    const qv_map *map = ray->map;
    while (at.corner[0] != QV_NONE && !qv_on_frame(map, at.corner[0])) {
        qv_id vertex = qv_vertex(map, at.corner[0]);
        qv_crossing gate = ray->stop = (qv_crossing){at.corner[0], at.corner[0]};
        if (ray->piercing && !touch_corners(ray, vertex)) return;
        ray->arrived = ray->bounded && qv_same(map->point[vertex], ray->toward);
        if (ray->arrived) return;
        fetch_round(map, at.edge);
        qv_id edge = face_ray(ray, vertex, at.edge);
        if (side_of(ray, qv_to(map, edge)) == 0)
            at = slide(ray, at, edge, gate);
        else if (ray->piercing || holds(map, at, edge, qv_from(map, edge)))
            at = cross(ray, (qv_stretch){edge / 4, edge / 4, gate, gate}, qv_next(edge));
        else
            return;
    }
}

static stand enter(qv_ray *ray, qv_id entry, qv_crossing from) {
    qv_stretch stretch = {entry / 4, entry / 4, from, from};
    if (!ray->piercing && !qv_is_free(ray->map, entry)) return ENDED;
    double side = side_of(ray, qv_from(ray->map, qv_previous(entry)));
    if (side == 0) return reach_corner(ray, stretch, qv_previous(entry));
    return cross(ray, stretch, side > 0 ? qv_next(entry) : qv_previous(entry));
}

static stand leave_triangle(qv_ray *ray, qv_id base) {
    const qv_map *map = ray->map;
    qv_stretch stretch = {base / 4, base / 4, OWN, OWN};
    if (!ray->piercing && !qv_is_free(map, base)) return ENDED;
    double side[3];
    for (qv_id i = 0; i < 3; i++) side[i] = side_of(ray, qv_from(map, base + i));
    qv_id i = side[0] <= 0 && side[1] > 0 ? 0 : side[1] <= 0 && side[2] > 0 ? 1 : 2;
    return side[i] == 0 ? reach_corner(ray, stretch, base + i) : cross(ray, stretch, base + i);
}

static stand leave_edge(qv_ray *ray, qv_id edge) {
    const qv_map *map = ray->map;
    double side = side_of(ray, qv_from(map, edge));
    if (side != 0) return enter(ray, side > 0 ? edge : qv_twin(map, edge), OWN);
    if (!is_ahead(ray, qv_tail(map, edge), qv_head(map, edge))) edge = qv_twin(map, edge);
    return slide(ray, (stand){{QV_NONE, QV_NONE}, true, QV_NONE}, edge, OWN);
}

static stand enter_frame(qv_ray *ray) {
    const qv_map *map = ray->map;
    for (int i = 0; i < QV_FRAME_VERTICES; i++) {
        qv_id edge = map->frame_edge[i];
        qv_point left = qv_tail(map, edge), right = qv_head(map, edge);
        if (side_of(ray, qv_from(map, edge)) >= 0 && side_of(ray, qv_to(map, edge)) < 0 &&
            qv_orient(left, right, ray->origin) <= 0 &&
            (!ray->bounded || qv_orient(left, right, ray->toward) > 0))
            return enter(ray, edge, OWN);
    }
    return ENDED;
}

void qv_ray_cast(qv_ray *ray, qv_location start) {
    ray->arrived = false;
    ray->stop = OWN;
    if (start.kind == QV_IN_TRIANGLE) go_on(ray, leave_triangle(ray, start.edge));
    if (start.kind == QV_ON_EDGE) go_on(ray, leave_edge(ray, start.edge));
    if (start.kind == QV_ON_VERTEX)
        go_on(ray, (stand){{qv_from(ray->map, start.edge), QV_NONE}, true, start.edge});
    if (start.kind == QV_BEYOND_FRAME && ray->piercing) go_on(ray, enter_frame(ray));
}

void qv_ray_cast_from_corner(qv_ray *ray, qv_id corner) {
    qv_id edge = ray->map->leaving[corner];
    go_on(ray, (stand){{corner, corner}, false, edge});
}

void qv_ray_cast_through(qv_ray *ray, qv_id exit) {
    ray->stop = OWN;
    go_on(ray, enter(ray, qv_twin(ray->map, exit), qv_exit_crossing(ray->map, exit)));
}

bool qv_sees(const qv_map *map, qv_location place, qv_point from, qv_point to, uint64_t *counts) {
    if (qv_same(from, to)) return qv_location_is_free(map, place);
    qv_ray ray = {.map = map, .counts = counts, .origin = from, .toward = to, .bounded = true};
    qv_ray_cast(&ray, place);
    return ray.arrived;
}

bool qv_contains(const qv_map *map, qv_point point) {
    uint64_t counts[QV_COUNTERS] = {0};
    return map && qv_admit(&point) && qv_location_is_free(map, qv_locate(map, point, counts));
}

bool qv_visible(const qv_map *map, qv_point from, qv_point to) {
    uint64_t counts[QV_COUNTERS] = {0};
    return map && qv_admit(&from) && qv_admit(&to) &&
           qv_sees(map, qv_locate(map, from, counts), from, to, counts);
}

qv_status qv_shoot(const qv_map *map, qv_point from, qv_point toward, qv_point *hit) {
    uint64_t counts[QV_COUNTERS] = {0};
    if (!map || !hit || !qv_admit(&toward)) return QV_BAD_ARGUMENT;
    qv_location place;
    qv_status status = qv_locate_free(map, &from, &place, counts);
    if (status != QV_OK) return status;
    if (qv_same(from, toward)) return QV_BAD_ARGUMENT;
    qv_ray ray = {.map = map, .counts = counts, .origin = from, .toward = toward};
    qv_ray_cast(&ray, place);
    *hit = ray.stop.left == QV_NONE ? from : qv_crossing_point(&ray, ray.stop);
    return QV_OK;
}
