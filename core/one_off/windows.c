#include "one_off/windows.h"

/* The first horizon is this many times as far from the target as the walker is, and each later one
 * as many times as far as the nearest cone that was stopped. It affects only speed. */
#define HORIZON_GROWTH 3

/* The search's task 0 moves the horizon, and task i + 1 lays out ending i. */
enum {
    MOVE_HORIZON,
    FIRST_ENDING_TASK
};

/* What is known of one side of a cone. */
enum {
    SIDE_EXPOSED = 1, /* the walker could come up to it */
    SIDE_LISTED = 2
};

typedef struct qv_watched_cone {
    qv_cone cone;
    uint8_t side[2];
} qv_watched_cone;

typedef struct cone_watch {
    qv_search *search;
    const qv_query *query;
    qv_eye eye;
    size_t waiting;        /* in work->watched_cones */
    size_t parked;         /* in work->parked_cones: those that are at the horizon */
    double horizon;        /* its distance from the target */
    double nearest_parked; /* the least distance from the target to the portal of one of those */
} cone_watch;

/* ---- Following the cones --------------------------------------------------------------------- */

/* The right part goes on, and the left part waits. Returns false if there is no memory. */
static bool split_watched_cone(cone_watch *watch, qv_watched_cone *watched, qv_id entry) {
    qv_workspace *work = watch->query->work;
    if (!QV_RESERVE(&work->pool, work->watched_cones, watch->waiting + 1)) return false;

    qv_id corner = qv_opposite(watch->search->map, entry);
    qv_watched_cone *left_part = &work->watched_cones[watch->waiting++];
    *left_part = *watched;
    left_part->cone.exit = qv_previous(entry);
    left_part->cone.right = corner;
    left_part->side[QV_RIGHT] = 0;

    watched->cone.exit = qv_next(entry);
    watched->cone.left = corner;
    watched->side[QV_LEFT] = 0;
    return true;
}

/* A corner exactly on a side may start a line of sight of no width, which is open to walks from
 * either hand. */
QV_INLINE void pass_side_edge(qv_watched_cone *watched, int side, qv_edge_set ways, qv_id edge,
                              qv_cone_step step) {
    if (ways & qv_edge_bit(edge) || step.offset == 0) watched->side[side] |= SIDE_EXPOSED;
}

static void list_exposed_sides(const cone_watch *watch, qv_watched_cone *watched) {
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (watched->side[side] != SIDE_EXPOSED) continue;
        qv_add_ending_beside(watch->query, watched->cone, side);
        watched->side[side] |= SIDE_LISTED;
    }
}

/* Puts a cone aside if all of its portal is beyond the horizon, and returns whether it did. */
static bool park_at_horizon(cone_watch *watch, qv_watched_cone *watched) {
    const qv_map *map = watch->search->map;
    qv_point target = watch->query->target;
    qv_id exit = watched->cone.exit;
    double gap = qv_distance(target, qv_project(target, qv_tail(map, exit), qv_head(map, exit)));
    if (gap <= watch->horizon) return false;

    qv_workspace *work = watch->query->work;
    list_exposed_sides(watch, watched);
    if (QV_RESERVE(&work->pool, work->parked_cones, watch->parked + 1))
        work->parked_cones[watch->parked++] = *watched;
    watch->nearest_parked = qv_min(watch->nearest_parked, gap);
    return true;
}

static void follow_watched_cone(cone_watch *watch, qv_watched_cone *watched) {
    const qv_search *search = watch->search;
    const qv_map *map = search->map;
    qv_sightline right = qv_sightline_to(watch->eye, &map->point[watched->cone.right]);
    qv_sightline left = qv_sightline_to(watch->eye, &map->point[watched->cone.left]);
    qv_edge_set ways = qv_ways_from(search, qv_triangle_of(watched->cone.exit));

    while (ways & qv_edge_bit(watched->cone.exit) && !qv_is_over_budget(search)) {
        qv_id entry = qv_twin(map, watched->cone.exit);
        ways = qv_ways_from(search, qv_triangle_of(entry));
        search->work->counts[QV_COUNTER_TRIANGLES]++;
        if (qv_triangle_of(entry) == search->goal_triangle) {
            watched->side[QV_LEFT] |= SIDE_EXPOSED;
            watched->side[QV_RIGHT] |= SIDE_EXPOSED;
        }

        const qv_point *opposite = &map->point[qv_opposite(map, entry)];
        qv_cone_step step = qv_step_cone(watch->eye, right, left, *opposite);
        if (step.way == QV_CONE_GOES_LEFT) {
            pass_side_edge(watched, QV_RIGHT, ways, qv_next(entry), step);
            watched->cone.exit = qv_previous(entry);
        } else if (step.way == QV_CONE_GOES_RIGHT) {
            pass_side_edge(watched, QV_LEFT, ways, qv_previous(entry), step);
            watched->cone.exit = qv_next(entry);
        } else {
            if (!split_watched_cone(watch, watched, entry)) return;
            left = qv_sightline_to(watch->eye, opposite);
        }

        qv_point ahead = qv_sub(*opposite, watch->query->target);
        bool may_be_past = qv_dot(ahead, ahead) > watch->horizon * watch->horizon;
        if (may_be_past && ways & qv_edge_bit(watched->cone.exit) &&
            park_at_horizon(watch, watched))
            return;
    }
    list_exposed_sides(watch, watched);
}

static void follow_waiting_cones(cone_watch *watch) {
    while (watch->waiting > 0) {
        qv_watched_cone watched = watch->query->work->watched_cones[--watch->waiting];
        follow_watched_cone(watch, &watched);
    }
}

static void follow_first_cones(cone_watch *watch) {
    const qv_query *query = watch->query;
    watch->horizon = HORIZON_GROWTH * qv_distance(query->target, watch->search->goal);

    qv_first_cones cones = qv_first_cones_of(query->map, query->target, query->location);
    for (qv_cone first; qv_next_first_cone(&cones, &first);) {
        qv_watched_cone watched = {.cone = first};
        follow_watched_cone(watch, &watched);
        follow_waiting_cones(watch);
    }
}

static void move_horizon(cone_watch *watch) {
    qv_workspace *work = watch->query->work;
    if (!QV_RESERVE(&work->pool, work->watched_cones, watch->parked)) return;
    while (watch->parked > 0)
        work->watched_cones[watch->waiting++] = work->parked_cones[--watch->parked];

    watch->horizon = HORIZON_GROWTH * watch->nearest_parked;
    watch->nearest_parked = INFINITY;
    follow_waiting_cones(watch);
}

/* ---- The search ------------------------------------------------------------------------------ */

/* A walk to anything that a parked cone has still to list goes as far as that cone's portal. */
static void queue_endings_from(const cone_watch *watch, qv_id first) {
    qv_search *search = watch->search;
    const qv_query *query = watch->query;
    for (qv_id i = first; i < query->work->ending_count; i++) {
        double key = qv_straight_distance_to_ending(query, &query->work->endings[i], search->goal);
        qv_search_defer(search, key, FIRST_ENDING_TASK + i);
    }

    if (watch->parked > 0)
        qv_search_defer(search, watch->nearest_parked - qv_distance(query->target, search->goal),
                        MOVE_HORIZON);
}

/* A line of sight can be walked, so a target that no walk leads to is never seen. */
static bool is_target_in_goal_part(const qv_search *search, const qv_query *query) {
    qv_origin target = qv_origin_at(query->target, query->location, 0);
    return qv_can_lead_to_goal(search, &target);
}

void qv_search_from_endings(qv_search *search, const qv_query *query) {
    qv_workspace *work = query->work;
    cone_watch watch = {.search = search,
                        .query = query,
                        .eye = qv_eye_in(query->map, query->target),
                        .nearest_parked = INFINITY};

    work->ending_count = 0;
    if (qv_has_sight_map(query))
        qv_list_endings(query);
    else if (is_target_in_goal_part(search, query))
        follow_first_cones(&watch);
    queue_endings_from(&watch, 0);

    qv_id laid_out = 0;
    for (qv_id task = qv_search_run(search); task != QV_NONE; task = qv_search_run(search)) {
        if (task == MOVE_HORIZON) {
            qv_id listed = work->ending_count;
            move_horizon(&watch);
            queue_endings_from(&watch, listed);
        } else {
            qv_emit_ending(query, &search->emitter, task - FIRST_ENDING_TASK);
            laid_out++;
        }
    }

    work->counts[QV_COUNTER_WINDOWS] += work->ending_count;
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += work->ending_count - laid_out;
}
