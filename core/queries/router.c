/* Routers, and their one-off walks to a point or a shape. router_see.c has the rest. */
#include "common/map/nudge.h"
#include "common/map/shape.h"
#include "one_off/search.h"
#include "see/query.h"

static bool build_router(qv_build *build, qv_router *router) {
    if (router->sight != router->map && !qv_check_sight(build, router->map, router->sight))
        return false;
    if (!qv_router_find_ways(build, router)) return false;
    if (!(build->options.uses & QV_FOR_MANY_PAIRS)) return true;

    router->landmarks = qv_landmarks_build(build, &router->pool, router->map, router->part);
    return router->landmarks != NULL;
}

qv_status qv_router_create(const qv_map *map, const qv_options *options, qv_router **router,
                           qv_error *error) {
    qv_build build;
    if (router) *router = NULL;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || !router) {
        qv_build_fail(&build, QV_BAD_ARGUMENT, "the map or the router is a null pointer");
        return qv_build_finish(&build, false, error);
    }

    qv_pool pool = qv_pool_like(&build.scratch);
    qv_router *made;
    if (!QV_NEW(&pool, made, 1)) return qv_build_finish(&build, false, error);
    *made = (qv_router){.pool = pool, .map = map, .sight = qv_sight_of(&build, map)};

    bool built = build_router(&build, made);
    made->pool.allowance = NULL;
    if (built)
        *router = made;
    else
        qv_router_destroy(made);
    return qv_build_finish(&build, built, error);
}

void qv_router_destroy(qv_router *router) {
    if (!router) return;
    qv_pool pool = router->pool;
    qv_pool_release(&pool);
}

size_t qv_router_bytes(const qv_router *router) {
    return router ? router->pool.bytes : 0;
}

/* ---- To a point ------------------------------------------------------------------------------ */

static void search_from_point(qv_search *search, void *origin) {
    search->emitter.take_origin(&search->emitter, origin);
    qv_search_run(search);
}

qv_status qv_router_path(const qv_router *router, qv_workspace *work, qv_point from,
                         qv_point target, qv_walk *walk) {
    if (!router || !work || !walk) return QV_BAD_ARGUMENT;
    work->last_walk.is_known = false;

    qv_location start, end;
    qv_status status = qv_locate_free(router->map, &from, &start, work->counts);
    if (status == QV_OK) status = qv_locate_free(router->map, &target, &end, work->counts);
    if (status != QV_OK) return status;

    qv_origin origin = qv_origin_at(target, end, 0);
    qv_search *search = qv_search_toward(router, work, from, start, search_from_point, &origin);
    status = search ? qv_search_status(search) : qv_workspace_status(work, QV_NO_MEMORY);
    return status == QV_OK ? qv_search_report(search, target, walk) : status;
}

/* ---- To a shape ------------------------------------------------------------------------------ */

typedef struct shape_to_reach {
    const qv_ring *rings;
    size_t count;
    bool has_free_outline;
} shape_to_reach;

static void search_from_shape(qv_search *search, void *context) {
    shape_to_reach *shape = context;
    shape->has_free_outline = qv_emit_shape(&search->emitter, shape->rings, shape->count);
    qv_search_run(search);
}

qv_status qv_router_reach(const qv_router *router, qv_workspace *work, qv_point from,
                          const qv_ring *rings, size_t count, qv_walk *walk) {
    if (!router || !work || !walk) return QV_BAD_ARGUMENT;
    work->last_walk.is_known = false;
    if (!qv_is_shape(rings, count)) return QV_BAD_ARGUMENT;

    qv_location start;
    qv_status status = qv_locate_free(router->map, &from, &start, work->counts);
    if (status != QV_OK) return status;
    if (qv_shape_covers(rings, count, from))
        return qv_report_last_walk(work, qv_straight_walk(from, from), 0, walk);

    shape_to_reach shape = {rings, count, false};
    qv_search *search = qv_search_toward(router, work, from, start, search_from_shape, &shape);
    status = search ? qv_search_status(search) : qv_workspace_status(work, QV_NO_MEMORY);
    if (status == QV_UNREACHABLE && !shape.has_free_outline &&
        !qv_shape_covers_a_part(router->map, rings, count))
        return QV_OUTSIDE;
    if (status != QV_OK) return status;

    qv_walk_end end = qv_end_of_search(search);
    qv_location location;
    qv_nudge_into(router->map, end.triangle, &end.at, &location);
    return qv_search_report(search, end.at, walk);
}
