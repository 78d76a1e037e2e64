/* qv_router_see: a one-off walk until a target is in sight.
 *
 *     1. If the walker has a clear line to the target, that is the answer.
 *     2. List the endings: the places where a walk can come into sight (see/backward/endings.h).
 *     3. Search from them toward the walker. Each waits in the queue by its straight distance from
 *        the walker, so most are never laid out.
 *     4. Round the end of the walk to a double that is in sight. */
#include "one_off/windows.h"
#include "see/sensor.h"

typedef struct router_sight {
    qv_query query;
    qv_ending best_ending; /* a copy, since each side of the walker has a list of its own */
} router_sight;

/* A line of sight can be walked, so a target that no walk leads to is never seen. */
static bool is_target_in_goal_part(const qv_search *search, const qv_query *query) {
    qv_origin target = qv_origin_at(query->target, query->location, 0);
    return qv_can_lead_to_goal(search, &target);
}

static void search_from_endings(qv_search *search, void *context) {
    router_sight *sight = context;
    const qv_query *query = &sight->query;
    qv_workspace *work = query->work;
    if (qv_has_sight_map(query))
        qv_list_endings(query);
    else if (is_target_in_goal_part(search, query))
        qv_list_endings_toward_goal(search, query);
    else
        return;

    for (qv_id i = 0; i < work->ending_count; i++)
        qv_search_defer(search,
                        qv_straight_distance_to_ending(query, &work->endings[i], search->goal), i);

    double length_before = search->best.length;
    qv_id emitted = 0;
    for (qv_id due = qv_search_run(search); due != QV_NONE; due = qv_search_run(search)) {
        qv_emit_ending(query, &search->emitter, due);
        emitted++;
    }

    work->counts[QV_COUNTER_WINDOWS] += work->ending_count;
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += work->ending_count - emitted;
    if (search->best.length < length_before)
        sight->best_ending = work->endings[qv_end_of_search(search).tag];
}

qv_status qv_router_see(const qv_router *router, qv_workspace *work, qv_point from, qv_point target,
                        const qv_sensor *sensor, qv_walk *walk) {
    if (!router || !work || !walk) return QV_BAD_ARGUMENT;
    work->last_walk.is_known = false;
    double range = qv_plain_range(sensor);
    if (!(range >= 0)) return QV_BAD_ARGUMENT;

    router_sight sight = {.query = qv_query_of(router->map, router->sight, work, target, range)};
    qv_query *query = &sight.query;
    qv_location start;
    qv_status status = qv_locate_free(router->map, &from, &start, work->counts);
    if (status == QV_OK)
        status = qv_locate_free(query->sight, &query->target, &query->location, work->counts);
    if (status != QV_OK) return status;

    qv_origin walker = qv_origin_at(from, start, 0);
    if (qv_try_straight_walk(query, &walker, walk)) return qv_workspace_status(work, QV_OK);

    qv_search *search = qv_search_toward(router, work, from, start, search_from_endings, &sight);
    status = search ? qv_search_status(search) : qv_workspace_status(work, QV_NO_MEMORY);
    if (status != QV_OK) return status;

    qv_point end = qv_round_backward_end(query, &sight.best_ending, qv_end_of_search(search));
    return qv_workspace_status(work, qv_search_report(search, end, walk));
}
