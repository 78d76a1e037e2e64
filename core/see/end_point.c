/* Moves the end of the best walk to a double from which the target is exactly in sight.
 *
 * The end lies on the edge of a shadow, so rounding puts it in the dark half the time. A nudge of a
 * few last digits toward the light nearly always mends that. But the light may be thinner than a
 * last digit, or have no width at all, and it may end at a wall or the range just there.
 * find_end_in_sight lists the strategies, from the cheapest to the last resort. Each only proposes
 * points: accept_end judges them all, exactly.
 *
 * A point on the far side of a thin wall is never taken, even if only that side has a double in
 * sight: the end must be able to serve as the next source.
 *
 * The numbers here are empirical. They decide which double is reported, and whether one is found
 * where the light is very thin. None can make a dark point pass, or move the end by more than the
 * tolerance on lengths. The common case costs a few side tests. The worst case judges some
 * thousands of points, each by a ray and a path. */
#include "common/geometry/angle.h"
#include "common/map/nudge.h"
#include "common/source/free_end.h"
#include "see/near_line.h"
#include "see/query.h"

/* How far the end may move, as a share of the tolerance on lengths. The rest is left for the error
 * that the length had already. */
#define END_LEEWAY 0.875

/* The share of the tolerance within which the near strategies stay. */
#define NEAR_LEEWAY 0.25

enum {
    /* The nudge, in last digits. The end errs by about one, so two clear the window. It goes twice
     * as far back, so that going sideways does not take it through a wall that ends the window. */
    NUDGE_ASIDE = 2,
    NUDGE_BACK = 4,

    /* The widening search starts at this many last digits, and grows by this factor. */
    FIRST_RADIUS = 16,
    RADIUS_GROWTH = 8,

    RING_DIRECTIONS = 32, /* points on a ring round the end */

    /* The last resort starts at so many places each way along the window, and from each it searches
     * this fraction of the leeway. */
    STARTS_EACH_WAY = 128,
    LEEWAY_PARTS = 16,

    /* An end that moves by no more than this many point errors keeps its path. */
    SLIGHT_MOVE = 4
};

typedef struct end_search {
    const qv_query *query;
    qv_point end;      /* as it was rounded */
    qv_near_line line; /* from the target, along the window or the last leg */
    int lit_side;      /* of that line */
    qv_point outward;  /* from the target to the end */
    double distance;   /* the length of that */
    double last_digit; /* about how far apart the doubles are, and how far the end may be off */

    /* The point judged last, and the path to it if that was needed: else its root is QV_NONE. */
    qv_point found;
    qv_arrival path_to_found;
} end_search;

static qv_point last_bend_of(const qv_query *query) {
    return query->last_leg ? query->last_leg->bend.at : query->source->node[query->best.root].at;
}

/* ---- Judging a point ------------------------------------------------------------------------- */

static bool is_behind_window_wall(const qv_query *query, qv_point point) {
    const qv_point *corners = query->sight->point;
    return qv_is_in_edge(query->wall) &&
           qv_orient(corners[query->wall.right], corners[query->wall.left], point) < 0;
}

/* For a point that is not behind the window's wall: whether it lies exactly on the part of the
 * window that its search found to be clear. */
static bool is_on_clear_window(const end_search *search, qv_point point) {
    const qv_query *query = search->query;
    if (qv_is_ray_end(query->wall)) return false;
    if (qv_orient(query->target, search->line.through, point) != 0) return false;

    if (qv_is_in_edge(query->wall)) return qv_between(query->target, search->line.through, point);
    return qv_between(query->target, point, query->sight->point[query->wall.left]);
}

static bool is_in_lit_cone(const qv_query *query, qv_point point) {
    const qv_point *corners = query->sight->point;
    return query->lit.exit != QV_NONE &&
           qv_orient(query->target, corners[query->lit.right], point) > 0 &&
           qv_orient(query->target, corners[query->lit.left], point) < 0;
}

/* The cone is clear up to its exit, so only what lies beyond that needs a ray. */
static bool is_seen_within_lit_cone(const qv_query *query, qv_point point) {
    const qv_map *map = query->sight;
    qv_id exit = query->lit.exit;
    if (qv_orient(qv_tail(map, exit), qv_head(map, exit), point) >= 0) return true;
    if (qv_is_wall(map, exit)) return false;

    qv_ray rest = {.map = map,
                   .counts = query->work->counts,
                   .origin = query->target,
                   .toward = point,
                   .bounded = true};
    qv_ray_cast_through(&rest, exit);
    return rest.arrived;
}

/* What the query has learnt of the window mostly spares a ray all the way from the target. */
static bool is_end_in_sight(const end_search *search, qv_point point) {
    const qv_query *query = search->query;
    if (is_behind_window_wall(query, point)) return false;
    if (is_on_clear_window(search, point)) return true;
    if (is_in_lit_cone(query, point)) return is_seen_within_lit_cone(query, point);
    return qv_target_sees(query, point);
}

static qv_arrival find_path_to_end(const qv_query *query, qv_point point) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;
    qv_arrival path = QV_NO_ARRIVAL;
    qv_arrive_at(source, qv_locate(source->map, point, counts), point, &path, counts);
    return path;
}

/* For a walk that was found backward. */
static bool last_leg_leads_to(const qv_query *query, qv_point point) {
    const qv_last_leg *leg = query->last_leg;
    qv_location location;
    if (leg->triangle != QV_NONE)
        return qv_locate_from(query->map, leg->triangle, point, &location);
    if (qv_same(leg->bend.at, point)) return true;

    qv_ray ray = {.map = query->map,
                  .counts = query->work->counts,
                  .origin = leg->bend.at,
                  .toward = point,
                  .bounded = true};
    qv_ray_cast_from_origin(&ray, &leg->bend);
    return ray.arrived;
}

/* Both sides of a thin wall can be in sight: edge on, at the range, or through a sight map. The
 * path to the far side is longer, and into an obstacle there is none. */
static bool is_on_walkers_side(end_search *search, qv_point point) {
    const qv_query *query = search->query;
    if (query->last_leg) return last_leg_leads_to(query, point);
    if (qv_stretch_holds(query->map, query->first_triangle, query->last_triangle, point))
        return true;

    search->path_to_found = find_path_to_end(query, point);
    return search->path_to_found.length <= query->best.length + query->map->tolerance;
}

/* The one test that the end of a walk must pass. It is a qv_accept_fn. */
static bool accept_end(void *context, qv_point point) {
    end_search *search = context;
    const qv_query *query = search->query;
    double tolerance = query->map->tolerance;
    qv_admit(&point);
    search->found = point;
    search->path_to_found.root = QV_NONE;

    if (!(qv_distance(point, search->end) <= END_LEEWAY * tolerance)) return false;
    if (qv_distance(point, query->target) > query->range) return false;
    if (!is_end_in_sight(search, point)) return false;

    return is_on_walkers_side(search, point);
}

/* ---- The strategies -------------------------------------------------------------------------- */

static double near_leeway(const end_search *search) {
    return NEAR_LEEWAY * search->query->map->tolerance;
}

/* The point this much further from the target than the end, or nearer if it is negative. It never
 * passes the target. */
static qv_point slide_end(const end_search *search, double by) {
    return qv_step(search->end, search->outward, qv_max(-1, by / search->distance));
}

/* The lit side is tried first, but a line of sight of no width has none. */
static bool try_doubles_near_line(end_search *search, qv_point start, double leeway) {
    return qv_search_near_line(&search->line, start, search->lit_side, leeway) ||
           qv_search_near_line(&search->line, start, qv_other_side(search->lit_side), leeway);
}

/* Half the time, the end was rounded toward the light. */
static bool try_end_as_it_is(end_search *search) {
    double offset = qv_orient(search->line.origin, search->line.through, search->end);
    return qv_sign_of(search->lit_side) * offset >= 0 && accept_end(search, search->end);
}

static bool try_nudge_into_light(end_search *search) {
    qv_point left = {-search->outward.y, search->outward.x};
    double back = NUDGE_BACK * search->last_digit;
    double aside = NUDGE_ASIDE * qv_sign_of(search->lit_side) * search->last_digit;

    qv_point point = qv_step(search->end, search->outward, -back / search->distance);
    return accept_end(search, qv_step(point, left, aside / search->distance));
}

/* A walk may end within rounding of its last bend, which is a double. */
static bool try_last_bend(end_search *search) {
    qv_point bend = last_bend_of(search->query);
    return qv_distance(bend, search->end) <= near_leeway(search) && accept_end(search, bend);
}

/* Where the circle of the range cuts a wall, the room between the two may be a thin sliver. This
 * goes a little off the wall, and then along it into the circle. */
static bool try_along_range_wall(end_search *search, double radius) {
    const qv_query *query = search->query;
    const qv_map *map = query->map;
    if (query->window != QV_NONE || query->range_wall == QV_NONE) return false;

    qv_point along =
        qv_unit(qv_sub(qv_head(map, query->range_wall), qv_tail(map, query->range_wall)));
    qv_point free_side = {-along.y, along.x};
    qv_point off_wall = qv_step(search->end, free_side, NUDGE_ASIDE * search->last_digit);
    bool leads_into_range = qv_dot(along, qv_sub(query->target, search->end)) > 0;
    return accept_end(search, qv_step(off_wall, along, leads_into_range ? radius : -radius));
}

/* With a sight map, the walk may end on a wall that sight crosses. Free space then lies further
 * along the window, or to one side of it. */
static bool try_beyond_and_round(end_search *search, double radius) {
    if (!qv_has_sight_map(search->query)) return false;

    qv_point beyond = qv_step(search->end, qv_unit(search->outward), radius);
    if (try_doubles_near_line(search, beyond, radius)) return true;

    for (int i = 0; i < RING_DIRECTIONS; i++) {
        double angle = 2 * QV_HALF_TURN * i / RING_DIRECTIONS;
        qv_point direction = qv_unit_at(angle);
        if (accept_end(search, qv_step(search->end, direction, radius))) return true;
    }
    return false;
}

/* Searches ever further from the end. Where the window meets a wall at a sharp angle, the light
 * holds no double until some way back, so the search along the line starts back by its radius. */
static bool try_widening_search(end_search *search) {
    double widest = near_leeway(search);
    double radius = qv_min(widest, FIRST_RADIUS * search->last_digit);

    for (;;) {
        if (try_doubles_near_line(search, slide_end(search, -radius), radius) ||
            try_along_range_wall(search, radius) || try_beyond_and_round(search, radius))
            return true;

        if (radius == widest) return false;
        radius = qv_min(widest, RADIUS_GROWTH * radius);
    }
}

/* A search near a line moves along it in a direction that cannot be chosen. So the whole leeway is
 * searched from its middle, and then from each of its ends. */
static bool try_whole_leeway(end_search *search) {
    double leeway = END_LEEWAY * search->query->map->tolerance;
    return try_doubles_near_line(search, search->end, leeway) ||
           try_doubles_near_line(search, slide_end(search, -leeway), 2 * leeway) ||
           try_doubles_near_line(search, slide_end(search, leeway), 2 * leeway);
}

/* With a sight map, a sliver of light may run beside a wall that only sight crosses, so that few of
 * its doubles are free. Many short searches offer more of them than one long one. */
static bool try_many_starts(end_search *search) {
    if (!qv_has_sight_map(search->query)) return false;

    double leeway = END_LEEWAY * search->query->map->tolerance;
    qv_point along = qv_unit(search->outward);
    for (int i = -STARTS_EACH_WAY; i <= STARTS_EACH_WAY; i++) {
        qv_point start = qv_step(search->end, along, leeway * i / STARTS_EACH_WAY);
        if (try_doubles_near_line(search, start, leeway / LEEWAY_PARTS)) return true;
    }
    return false;
}

static bool find_end_in_sight(end_search *search) {
    /* An end at the target itself has no line to search along. */
    if (search->distance == 0) return try_end_as_it_is(search) || try_last_bend(search);

    if (try_end_as_it_is(search)) return true;
    if (try_nudge_into_light(search)) return true;
    if (try_last_bend(search)) return true;
    if (try_widening_search(search)) return true;
    if (try_whole_leeway(search)) return true;
    return try_many_starts(search);
}

/* ---- Rounding the end ------------------------------------------------------------------------ */

/* A second point of the line from the target on which the end should lie. */
static qv_point point_in_line_with_end(const qv_query *query) {
    if (query->window != QV_NONE) return query->sight->point[query->window];

    bool heads_for_target =
        query->last_leg ? query->last_leg->triangle == QV_NONE
                        : qv_same(query->best.at, qv_come_within_range(query, query->best.root).at);
    return heads_for_target ? last_bend_of(query) : query->best.at;
}

/* The light is on the side away from the walls of the window's corner. One of those may lie along
 * the window. Without a window, either side will do. */
static int lit_side_of_window(const qv_query *query) {
    const qv_map *map = query->sight;
    qv_id corner = query->window;
    if (corner == QV_NONE) return QV_LEFT;

    qv_point at = map->point[corner];
    double walls = qv_orient(query->target, at, map->point[qv_corner_before(map, corner)]);
    if (walls == 0) walls = qv_orient(query->target, at, map->point[qv_corner_after(map, corner)]);
    return walls > 0 ? QV_RIGHT : QV_LEFT;
}

/* After more than a slight move, the last leg might cut a corner that it grazed. So the walk
 * becomes the shortest path to the new end, unless that is another walk altogether. */
static void move_end_of_walk(qv_query *query, const end_search *search) {
    const qv_map *map = query->map;
    query->best.at = search->found;
    if (query->last_leg) return;
    if (qv_distance(search->found, search->end) <= SLIGHT_MOVE * map->point_error) return;

    qv_arrival path = search->path_to_found;
    if (path.root == QV_NONE) path = find_path_to_end(query, search->found);
    if (fabs(path.length - query->best.length) <= map->tolerance / 2) query->best = path;
}

static void keep_backward_end_free(qv_query *query) {
    qv_location location;
    qv_id triangle = query->last_leg->triangle;
    if (triangle == QV_NONE || !qv_nudge_into(query->map, triangle, &query->best.at, &location))
        qv_nearest(query->map, query->work, query->best.at, &query->best.at);
}

void qv_round_end(qv_query *query) {
    qv_point end = query->best.at;
    qv_point through = point_in_line_with_end(query);

    /* A window's corner is a double, and in sight. It may be a rounding out of range. */
    if (query->window != QV_NONE && qv_same(end, through) && !qv_has_sight_map(query) &&
        (query->range == INFINITY || qv_distance(end, query->target) <= query->range))
        return;

    end_search search;
    search.query = query;
    search.end = end;
    search.line = (qv_near_line){
        .origin = query->target, .through = through, .accept = accept_end, .context = &search};
    search.lit_side = lit_side_of_window(query);
    search.outward = qv_sub(end, query->target);
    search.distance = qv_norm(search.outward);
    search.last_digit = DBL_EPSILON * (search.distance + fabs(end.x) + fabs(end.y));

    if (find_end_in_sight(&search)) {
        move_end_of_walk(query, &search);
        return;
    }

    query->work->counts[QV_COUNTER_UNSEEN_ENDS]++;
    if (query->last_leg)
        keep_backward_end_free(query);
    else
        qv_keep_end_free(query->source, &query->best, query->work->counts);
}
