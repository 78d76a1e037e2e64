/* The walks that need no search, and the end of those that were found backward. */
#include "see/backward/endings.h"
#include "see/sight_map/circle.h"

/* Rounds the end of a walk whose last leg heads for the target. */
static qv_point round_end_at_range(qv_query *query, const qv_origin *bend) {
    qv_last_leg leg = {.bend = *bend, .triangle = QV_NONE};
    query->best.at = qv_point_at_range(query, bend->at);
    query->last_leg = &leg;
    qv_round_end(query);
    query->last_leg = NULL;
    return query->best.at;
}

/* The ray goes from the walker where it can, since a walker in shadow is mostly near its shade. */
static bool walker_sees_target(const qv_query *query, const qv_origin *walker) {
    if (qv_has_sight_map(query)) return qv_target_sees(query, walker->at);
    return qv_sees(query->map, walker->location, walker->at, query->target, query->work->counts);
}

/* This assumes that the sensor sees all round, and has no least range. */
bool qv_try_straight_walk(qv_query *query, const qv_origin *walker, qv_walk *walk) {
    qv_point end = walker->at;
    double length = 0;

    if (qv_is_within_range(query, walker->at)) {
        if (!walker_sees_target(query, walker)) return false;
        if (qv_distance(walker->at, query->target) > query->range) /* by a rounding */
            end = round_end_at_range(query, walker);
    } else {
        bool is_clear = qv_has_sight_map(query) ? qv_heads_into_sight(query, walker)
                                                : walker_sees_target(query, walker);
        if (!is_clear) return false;
        length = qv_distance(walker->at, query->target) - query->range;
        end = round_end_at_range(query, walker);
    }

    qv_report_last_walk(query->work, qv_straight_walk(walker->at, end), length, walk);
    return true;
}

qv_point qv_round_backward_end(qv_query *query, const qv_ending *ending, qv_walk_end end) {
    const qv_map *map = query->map;
    if (ending->kind == QV_HEADING_IN) {
        qv_origin bend = qv_origin_in_corner(map, ending->corner, end.at, 0);
        return round_end_at_range(query, &bend);
    }

    if (ending->kind == QV_ON_WINDOW) {
        query->window = ending->corner;
        query->wall = ending->stop;
        query->lit = ending->lit;
    }
    if (ending->kind == QV_ON_WALL_AT_RANGE) query->range_wall = ending->wall;

    qv_last_leg leg = {.bend = {.at = end.near}, .triangle = end.triangle};
    query->best.at = end.at;
    query->last_leg = &leg;
    qv_round_end(query);
    query->last_leg = NULL;
    return query->best.at;
}
