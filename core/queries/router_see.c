/* qv_router_see: a one-off walk until a target is in sight.
 *
 *     1. If the walker has a clear line to the target, that is the answer.
 *     2. Search toward the walker from the endings: the places where a walk can come into sight
 *        (one_off/windows.h).
 *     3. Round the end of the walk to a double that is in sight.
 *
 * A sensor with more limits than a range takes another way: sensor/walks.h. */
#include "one_off/windows.h"
#include "sensor/walks.h"

typedef struct router_sight {
    qv_query query;
    qv_ending best_ending; /* a copy, since each side of the walker has a list of its own */
} router_sight;

static void search_for_sight(qv_search *search, void *context) {
    router_sight *sight = context;
    double length_before = search->best.length;
    qv_search_from_endings(search, &sight->query);
    if (search->best.length < length_before)
        sight->best_ending = search->work->endings[qv_end_of_search(search).tag];
}

qv_status qv_router_see(const qv_router *router, qv_workspace *work, qv_point from, qv_point target,
                        const qv_sensor *sensor, qv_walk *walk) {
    if (!router || !work || !walk) return QV_BAD_ARGUMENT;
    work->last_walk.is_known = false;
    if (qv_sensor_fault(sensor)) return QV_BAD_ARGUMENT;
    if (!qv_is_plain(sensor)) {
        qv_zone_plan plan = {router->map, router->sight, QV_TO_SEE, &target, sensor, 1};
        return qv_route_into_zone(router, work, from, plan, walk);
    }

    double range = qv_range_of(sensor);
    router_sight sight = {.query = qv_query_of(router->map, router->sight, work, target, range)};
    qv_query *query = &sight.query;
    qv_location start;
    qv_status status = qv_locate_free(router->map, &from, &start, work->counts);
    if (status == QV_OK)
        status = qv_locate_free(query->sight, &query->target, &query->location, work->counts);
    if (status != QV_OK) return status;

    qv_origin walker = qv_origin_at(from, start, 0);
    if (qv_try_straight_walk(query, &walker, walk)) return qv_workspace_status(work, QV_OK);

    qv_search *search = qv_search_toward(router, work, from, start, search_for_sight, &sight);
    status = search ? qv_search_status(search) : qv_workspace_status(work, QV_NO_MEMORY);
    if (status != QV_OK) return status;

    qv_point end = qv_round_backward_end(query, &sight.best_ending, qv_end_of_search(search));
    return qv_workspace_status(work, qv_search_report(search, end, walk));
}
