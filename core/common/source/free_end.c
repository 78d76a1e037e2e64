#include "common/source/free_end.h"

#include "common/source/segment.h"

/* How far the end may move back, and how far aside, as a share of the tolerance on lengths. The two
 * together stay under SAME_WALK_SLACK, so that the move alone never fails the test on lengths. */
#define FREE_END_LEEWAY 0.25

/* Two lengths that differ by no more than this share of the tolerance belong to one walk. */
#define SAME_WALK_SLACK 0.5

/* Each move is this many times as long as the one before. It trades the number of points judged
 * against how far the end may be moved beyond need. */
#define FREE_END_GROWTH 4

/* Testing more triangles than this one by one costs more than locating the point. */
enum {
    MOST_TRIANGLES_TESTED = 8
};

typedef struct end_repair {
    const qv_source *source;
    qv_arrival *walk;
    uint64_t *counts;
    /* Whether the last leg must stay exactly clear. If not, it may clip a corner that it grazed. */
    bool needs_clear_leg;
} end_repair;

/* A bend is a corner or the source, and both are free. */
static bool is_end_exact(const qv_source *source, const qv_arrival *walk) {
    return walk->root == QV_NONE || qv_same(walk->at, source->node[walk->root].at);
}

/* About how far apart the doubles are round the end of a leg, and how far that end may be off. */
static double last_digit_at_end(qv_point end, double leg_length) {
    return DBL_EPSILON * (leg_length + fabs(end.x) + fabs(end.y));
}

/* ---- Anywhere in the map --------------------------------------------------------------------- */

static bool is_last_leg_clear(const end_repair *repair, qv_point end) {
    const qv_source *source = repair->source;
    qv_id bend = repair->walk->root;
    qv_ray leg = {.map = source->map,
                  .counts = repair->counts,
                  .origin = source->node[bend].at,
                  .toward = end,
                  .bounded = true};
    if (qv_same(leg.origin, end)) return true;

    qv_ray_cast_from_node(&leg, source, bend);
    return leg.arrived;
}

/* Whether the walk could end at this point instead. The shortest path to it tells: there is none
 * into an obstacle, and the one to the far side of a thin wall comes by another way. */
static bool walk_leads_to(const end_repair *repair, qv_point end) {
    const qv_source *source = repair->source;
    const qv_arrival *walk = repair->walk;
    qv_arrival path = QV_NO_ARRIVAL;
    qv_arrive_at(source, qv_locate(source->map, end, repair->counts), end, &path, repair->counts);

    double slack = SAME_WALK_SLACK * source->map->tolerance;
    if (path.length > walk->length + slack) return false;
    if (!repair->needs_clear_leg) return path.length >= walk->length - slack;

    /* Only where another path is as short does it take a ray to tell. */
    if (source->corner[path.root] == source->corner[walk->root]) return true;
    return is_last_leg_clear(repair, end);
}

static bool try_free_end(const end_repair *repair, qv_point end) {
    qv_admit(&end);
    if (!walk_leads_to(repair, end)) return false;

    repair->walk->at = end;
    return true;
}

/* Tries the two points at a distance to the left and the right of one on the last leg. */
static bool try_beside_leg(const end_repair *repair, qv_point on_leg, qv_point left, double aside) {
    return try_free_end(repair, qv_step(on_leg, left, aside)) ||
           try_free_end(repair, qv_step(on_leg, left, -aside));
}

/* Going back along the leg gets clear of a wall that the leg runs into, and going aside gets clear
 * of one that it runs along. A sharp nook takes both: far back, and a little aside. */
static bool search_near_end(const end_repair *repair) {
    const qv_map *map = repair->source->map;
    qv_point end = repair->walk->at;
    qv_point bend = repair->source->node[repair->walk->root].at;
    qv_point backward = qv_unit(qv_sub(bend, end));
    qv_point left = {backward.y, -backward.x};

    double leg_length = qv_distance(bend, end);
    double last_digit = last_digit_at_end(end, leg_length);
    double leeway = FREE_END_LEEWAY * map->tolerance;

    double back = last_digit;
    while (back <= leeway) {
        if (back >= leg_length) return try_free_end(repair, bend);
        qv_point on_leg = qv_step(end, backward, back);
        if (try_free_end(repair, on_leg)) return true;

        double aside = last_digit;
        while (aside <= back) {
            if (try_beside_leg(repair, on_leg, left, aside)) return true;
            aside *= FREE_END_GROWTH;
        }
        back *= FREE_END_GROWTH;
    }
    return false;
}

void qv_keep_end_free(const qv_source *source, qv_arrival *walk, uint64_t *counts) {
    if (is_end_exact(source, walk)) return;

    end_repair repair = {.source = source, .walk = walk, .counts = counts, .needs_clear_leg = true};
    if (try_free_end(&repair, walk->at) || search_near_end(&repair)) return;

    /* The leg passes through a gap too fine for any double near its end to be in line with it. */
    repair.needs_clear_leg = false;
    if (!try_free_end(&repair, walk->at)) search_near_end(&repair);
}

/* ---- In known triangles ---------------------------------------------------------------------- */

static bool triangle_holds_point(const qv_map *map, qv_id triangle, qv_point point) {
    qv_point a = qv_tail(map, qv_edge_of(triangle, 0));
    qv_point b = qv_tail(map, qv_edge_of(triangle, 1));
    qv_point c = qv_tail(map, qv_edge_of(triangle, 2));
    return qv_orient(a, b, point) >= 0 && qv_orient(b, c, point) >= 0 &&
           qv_orient(c, a, point) >= 0;
}

bool qv_stretch_holds(const qv_map *map, qv_id first, qv_id last, qv_point point) {
    if (first == QV_NONE) return false;
    qv_id low = first < last ? first : last;
    qv_id high = first < last ? last : first;
    if (high - low >= MOST_TRIANGLES_TESTED) return false;

    for (qv_id triangle = low; triangle <= high; triangle++)
        if (triangle_holds_point(map, triangle, point)) return true;
    return false;
}

/* The point one last digit back along the last leg. */
static qv_point just_before_end(const qv_source *source, const qv_arrival *walk) {
    qv_point backward = qv_sub(source->node[walk->root].at, walk->at);
    double leg_length = qv_norm(backward);
    double share = qv_min(1, last_digit_at_end(walk->at, leg_length) / leg_length);

    qv_point point = qv_step(walk->at, backward, share);
    qv_admit(&point);
    return point;
}

void qv_keep_end_free_in(const qv_source *source, qv_arrival *walk, qv_id first, qv_id last,
                         uint64_t *counts) {
    qv_admit(&walk->at);
    if (is_end_exact(source, walk)) return;
    if (qv_stretch_holds(source->map, first, last, walk->at)) return;

    /* This mends most of the ends that were rounded into a wall. */
    qv_point before = just_before_end(source, walk);
    if (qv_stretch_holds(source->map, first, last, before))
        walk->at = before;
    else
        qv_keep_end_free(source, walk, counts);
}
