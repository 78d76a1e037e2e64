/* Seeing where sight has a map of its own. The windows come from the sight map's visibility
 * polygon, and each is a segment query that crosses the obstacles of the walkable map. The engines'
 * bounds rest on walks and sight sharing one triangulation, so here all engines work this way. */
#include "see/query.h"

/* A window of the sight map, on its way through the walkable one. */
typedef struct crossing {
    qv_query *query;
    qv_segment_search sweep;
    qv_crossing screen; /* the sight map's wall or corner where it stops */
} crossing;

/* Positive in front of the screen, negative behind it. A free triangle does not cross the screen,
 * so an edge that straddles its line lies wholly to one side of it. */
static double in_front(const crossing *cross, qv_crossing gate) {
    const qv_point *walk = cross->query->source->map->point, *sight = cross->query->sight->point;
    qv_point left = sight[cross->screen.left], right = sight[cross->screen.right];
    if (gate.left == QV_NONE) return 1;
    double one = qv_orient(right, left, walk[gate.left]);
    double other = qv_orient(right, left, walk[gate.right]);
    if (one * other >= 0) return one + other;
    double side = qv_orient(walk[gate.right], walk[gate.left], left) +
                  qv_orient(walk[gate.right], walk[gate.left], right);
    return side * qv_orient(walk[gate.right], walk[gate.left], cross->query->target) < 0 ? 1 : -1;
}

bool qv_is_lit_side(const qv_query *query, qv_point p, qv_id triangle) {
    const qv_map *sight = query->sight, *map = query->source->map;
    uint64_t *counts = query->work->counts;
    qv_location place = qv_locate(sight, p, counts);
    if (place.kind == QV_IN_TRIANGLE || qv_same(p, query->target)) return true;
    for (qv_id i = 0; i < qv_incident_count(sight, place); i++) {
        qv_id side = qv_incident_edge(sight, place, i);
        if (!qv_is_free(sight, side)) continue;
        /* The two triangles overlap at p if neither edge there parts them, from either one. */
        bool parted = false;
        for (int turn = 0; turn < 2; turn++) {
            const qv_map *own = turn ? map : sight, *other = turn ? sight : map;
            qv_id base = turn ? 4 * triangle : side & ~3u, rest = turn ? side & ~3u : 4 * triangle;
            for (qv_id edge = base; edge < base + 3; edge++) {
                bool clear = true;
                for (qv_id k = 0; k < 3; k++)
                    clear &= qv_orient(qv_tail(own, edge), qv_head(own, edge),
                                       qv_tail(other, rest + k)) <= 0;
                parted |= clear;
            }
        }
        if (parted) continue;
        qv_id corner = qv_from(sight, side);
        if (place.kind == QV_ON_EDGE) {
            qv_point tail = qv_tail(sight, side), head = qv_head(sight, side);
            double facing = qv_orient(tail, head, query->target);
            if (!qv_is_wall(sight, side) || facing != 0)
                return !qv_is_wall(sight, side) || facing > 0;
            /* Seen edge on, a side of a wall is lit if its nearer end is. */
            if (qv_between(p, head, query->target))
                corner = qv_to(sight, side);
            else if (!qv_between(p, tail, query->target))
                return true;
        }
        qv_ray back = {sight, counts, p, query->target, .bounded = true};
        qv_ray_cast_from_corner(&back, corner);
        return back.arrived;
    }
    return false;
}

/* Improves `best` by the paths to a point, on those of its sides that are lit. */
static void arrive_in_light(const qv_query *query, qv_location place, qv_point p,
                            qv_arrival *best) {
    const qv_map *map = query->source->map;
    qv_implicit_point spot = qv_implicit_at(p);
    for (qv_id i = 0, sides = qv_incident_count(map, place); i < sides; i++) {
        qv_id side = qv_incident_edge(map, place, i);
        if (qv_is_free(map, side) && (sides == 1 || qv_is_lit_side(query, p, side / 4)))
            qv_arrive_in(query->source, side / 4, &spot, best, query->work->counts);
    }
}

static bool visit_apart(void *context, const qv_stretch *stretch) {
    crossing *cross = context;
    const qv_map *map = cross->query->source->map;
    bool at_corner = stretch->from.left == stretch->from.right && stretch->from.left != QV_NONE;
    double front = cross->screen.left == cross->screen.right ? 1 : in_front(cross, stretch->from);
    if (front < 0 || (front == 0 && !at_corner)) return false;
    if (at_corner && !qv_is_lit_side(cross->query, map->point[stretch->from.left], stretch->first))
        return true;
    /* The window may end at a corner that lies within a wall of the walkable map. */
    qv_crossing from = stretch->from;
    qv_point end = cross->sweep.ray.toward;
    if (cross->sweep.ray.bounded && from.left != from.right &&
        qv_orient(map->point[from.left], map->point[from.right], end) == 0 &&
        !qv_is_lit_side(cross->query, end, stretch->first))
        return true;
    return qv_search_stretch(&cross->sweep, stretch);
}

static void try_window_apart(qv_query *query, qv_id corner) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;
    qv_point at = query->sight->point[corner];
    qv_ray line = {query->sight, counts, query->target, at, .bounded = false};
    qv_ray_cast_from_corner(&line, corner);
    qv_point end = qv_crossing_point(&line, line.stop);
    double before = query->best.length;
    counts[QV_COUNTER_WINDOWS]++;
    if (qv_distance(at, query->target) > query->range ||
        qv_distance(qv_project(source->at, at, end), source->at) >= before) {
        counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }
    qv_note_searched(query->work, corner);
    crossing cross = {.query = query, .screen = line.stop};
    qv_ray *ray = &cross.sweep.ray;
    bool at_corner = line.stop.left == line.stop.right;
    qv_segment_search_init(&cross.sweep, source, query->target, at_corner ? end : at, &query->best,
                           counts);
    cross.sweep.start = at;
    cross.sweep.limit = query->range;
    ray->visit = visit_apart;
    ray->context = &cross;
    ray->piercing = true;
    ray->bounded = at_corner;
    qv_location place = qv_locate(source->map, at, counts);
    if (place.kind == QV_ON_EDGE) arrive_in_light(query, place, at, &query->best);
    qv_ray_cast(ray, place);
    if (query->best.length < before) query->window = corner, query->wall = line.stop;
}

void qv_see_with_sight_map(qv_query *query) {
    qv_point source = query->source->at;
    qv_workspace *work = query->work;
    if (qv_distance(source, query->target) <= query->range &&
        qv_sees(query->sight, query->location, query->target, source, work->counts)) {
        query->best = (qv_arrival){0, source, 0};
        return;
    }
    if (query->range < INFINITY) qv_try_circle(query);
    qv_list_windows(query->sight, work, query->target, query->location, query->range);
    for (size_t i = 0; i < work->window_count; i++) try_window_apart(query, work->windows[i]);
}
