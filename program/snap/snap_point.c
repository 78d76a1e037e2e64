#include "snap/snap.h"

#include "base/message.h"

#include <stdlib.h>

enum {
    CANDIDATES_MAX = 4096, /* edges tried for one point, so that a huge distance stays quick */
    RADIUS_GROWTH = 2
};

/* A move starts or ends on an edge, and rounding may put that end on the wrong side of it. So a
 * crossing does not count within this fraction of the coordinates from either end: some thousands
 * of roundings, and far thinner than any wall. */
static const double END_TOLERANCE = 1e-12;

/* Of the map's size. However far a point may move, a larger part is no speck. */
static const double SPECK_FRACTION = 0.1;

/* ---- Whether a move is allowed --------------------------------------------------------------- */

typedef struct move {
    qv_point from, to;
} move;

static bool misses_move(void *context, const edge *wall) {
    const move *way = context;
    if (wall->kind == QV_RING_WALL) return true; /* within an obstacle, a thin wall is nothing */

    bool a_is_left = signed_area(way->from, way->to, wall->a) > 0;
    bool b_is_left = signed_area(way->from, way->to, wall->b) > 0;
    double before = signed_area(wall->a, wall->b, way->from);
    double after = signed_area(wall->a, wall->b, way->to);
    if (a_is_left == b_is_left || (before > 0) == (after > 0)) return true;

    double size =
        fmax(fmax(fabs(wall->a.x), fabs(wall->a.y)), fmax(fabs(wall->b.x), fabs(wall->b.y)));
    double nearer_end = fmin(fabs(before), fabs(after)) / distance(wall->a, wall->b);
    return nearer_end <= END_TOLERANCE * size;
}

static bool crosses_no_wall(const snapper *rules, qv_point from, qv_point to) {
    const qv_map *walls = rules->walls.map;
    if (qv_contains(walls, from)) return qv_visible(walls, from, to);

    /* The last stretch of the move may be free, though too near a wall for the walker. All that
     * comes before it must lie in one obstacle. */
    move within_obstacle = {from, to};
    if (walls != rules->onto.map && qv_shoot(walls, to, from, &within_obstacle.to) != QV_OK)
        return false;
    return edge_tree_search(rules->walls.edges, box_around(from, within_obstacle.to), misses_move,
                            &within_obstacle);
}

/* ---- Candidates: the nearest point of each edge ---------------------------------------------- */

typedef struct candidate {
    qv_point at;
    double distance, ring_size;
    qv_ring_kind kind;
} candidate;

/* Those whose distance from `centre` is over `inner` and at most `outer`. */
typedef struct candidates {
    qv_point centre;
    double inner, outer;
    candidate *items;
    size_t count, capacity;
} candidates;

static bool gather(void *context, const edge *side) {
    candidates *found = context;
    qv_point at = nearest_on_segment(found->centre, side->a, side->b);
    double gap = distance(found->centre, at);
    if (gap <= found->inner || gap > found->outer) return true;

    found->items = reserve(found->items, &found->capacity, found->count + 1, sizeof(candidate));
    found->items[found->count++] = (candidate){at, gap, side->ring_size, side->kind};
    return true;
}

/* Ties go by place, so that the order does not depend on the C library's sort. */
static int nearest_first(const void *a, const void *b) {
    const candidate *one = a, *other = b;
    int order = compare_numbers(one->distance, other->distance);
    if (order == 0) order = compare_numbers(one->at.x, other->at.x);
    return order != 0 ? order : compare_numbers(one->at.y, other->at.y);
}

/* Replaces the candidates with those farther out, up to `radius`. */
static void gather_up_to(const snapper *rules, double radius, candidates *found) {
    found->inner = found->outer;
    found->outer = radius;
    found->count = 0;
    box within = box_padded((box){found->centre, found->centre}, radius);
    edge_tree_search(rules->onto.edges, within, gather, found);
    if (found->count > 1) qsort(found->items, found->count, sizeof(candidate), nearest_first);
}

/* ---- Choosing -------------------------------------------------------------------------------- */

static box bounds_of(const qv_map *map) {
    box all;
    qv_map_bounds(map, &all.low, &all.high);
    return all;
}

static bool is_on_a_speck(const snapper *rules, const candidate *place) {
    return place->kind == QV_RING_OUTER && place->ring_size <= 2 * rules->distance &&
           place->ring_size <= SPECK_FRACTION * box_longer_side(bounds_of(rules->onto.map));
}

static bool is_preferred(const snapper *rules, const candidate *place, qv_point at) {
    return rules->is_useful ? rules->is_useful(rules->context, rules->work, at)
                            : !is_on_a_speck(rules, place);
}

/* Returns whether one is preferred. If none is, `*best` keeps the first that was ever allowed. */
static bool choose_among(const snapper *rules, const candidates *found, qv_point *best) {
    for (size_t i = 0; i < found->count && i < CANDIDATES_MAX; i++) {
        qv_point at; /* the candidate, stepped to the free side of its edge */
        if (qv_nearest(rules->onto.map, rules->work, found->items[i].at, &at) != QV_OK ||
            distance(found->centre, at) > rules->distance ||
            !crosses_no_wall(rules, found->centre, at))
            continue;

        bool preferred = is_preferred(rules, &found->items[i], at);
        if (preferred || isnan(best->x)) *best = at;
        if (preferred) return true;
    }
    return false;
}

/* Past this distance there are no more edges. */
static double farthest_edge(const qv_map *map, qv_point from) {
    box all = bounds_of(map);
    return distance(from, box_centre(all)) + box_longer_side(all);
}

qv_point snap_point(const snapper *rules, qv_point from) {
    qv_point nearest;
    if (qv_nearest(rules->onto.map, rules->work, from, &nearest) != QV_OK) return NOWHERE;
    double gap = distance(from, nearest);
    if (gap > rules->distance) return NOWHERE;
    if (gap == 0) return from;

    /* The usual case. No wall can stand between a point and the nearest free one. */
    bool allowed = rules->walls.map == rules->onto.map || crosses_no_wall(rules, from, nearest);
    if (allowed && rules->is_useful && rules->is_useful(rules->context, rules->work, nearest))
        return nearest;

    qv_point best = allowed ? nearest : NOWHERE;
    candidates found = {.centre = from, .outer = -1};
    double limit = fmin(rules->distance, farthest_edge(rules->onto.map, from));
    size_t tried = 0;
    while (found.outer < limit && tried < CANDIDATES_MAX) {
        gather_up_to(rules, fmin(limit, RADIUS_GROWTH * fmax(gap, found.outer)), &found);
        if (choose_among(rules, &found, &best)) break;
        tried += found.count;
    }

    free(found.items);
    return best;
}
