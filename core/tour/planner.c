/* The planner's dealings with the rest of the library: its router, its sources, and its caller. */
#include "tour/planner.h"

/* Preparing a router costs some thirty sources. With fewer targets it does not pay. */
#define LEAST_TARGETS_TO_PREPARE 12

/* ---- Progress -------------------------------------------------------------------------------- */

static bool report_planner_stage(const qv_planner *planner) {
    const qv_options *options = &planner->build->options;
    return !options->progress ||
           options->progress(options->progress_context, planner->stage, planner->done);
}

bool qv_planner_goes_on(qv_planner *planner, double done) {
    if (planner->pool->failed || planner->build->error.status != QV_OK) return false;

    planner->done = qv_min(done, 1);
    return report_planner_stage(planner) ||
           qv_build_fail(planner->build, QV_CANCELLED, "the tour was cancelled");
}

/* The builds inside a tour can be cancelled, but their stages are none of the caller's business. */
static bool report_inner_build(void *planner, const char *stage, double done) {
    (void)stage;
    (void)done;
    return report_planner_stage(planner);
}

uint64_t qv_effort_spent(const qv_planner *planner) {
    const uint64_t *counts = planner->work.counts;
    return planner->steps + counts[QV_COUNTER_TRIANGLES] + counts[QV_COUNTER_HOURGLASSES];
}

/* ---- The router and the sources -------------------------------------------------------------- */

static qv_options inner_options(qv_planner *planner, const qv_map *sight, unsigned uses) {
    qv_options options = planner->build->options;
    options.size = sizeof options;
    options.progress = report_inner_build;
    options.progress_context = planner;
    options.sight = sight;
    options.engine = QV_ENGINE_AUTO;
    options.uses = uses;
    return options;
}

static bool add_terminal(qv_planner *planner, qv_point at, const char *name) {
    qv_location location;
    qv_status status = qv_locate_free(planner->map, &at, &location, planner->work.counts);
    if (status == QV_OK) {
        qv_add_place(planner, at, at, QV_NONE);
        return !planner->pool->failed;
    }

    planner->build->error.where = at;
    return qv_build_fail(planner->build, status, "the tour's %s (%.15g, %.15g) is not %s", name,
                         at.x, at.y, status == QV_OUTSIDE ? "in free space" : "a point");
}

static bool check_end_is_reachable(qv_planner *planner) {
    qv_point end = planner->place[QV_END_PLACE].at;
    if (qv_start_leads_to(planner, end)) return true;

    planner->build->error.where = end;
    return qv_build_fail(planner->build, QV_UNREACHABLE,
                         "no walk leads from the tour's start to its end (%.15g, %.15g)", end.x,
                         end.y);
}

bool qv_planner_start(qv_planner *planner, qv_build *build, const qv_map *map,
                      const qv_tour_request *request) {
    *planner = (qv_planner){.build = build,
                            .pool = &build->scratch,
                            .request = *request,
                            .map = map,
                            .sight = request->stand_on_targets ? map : qv_sight_of(build, map),
                            .work = {.pool = qv_pool_like(&build->scratch)},
                            .stage = "finding viewpoints"};
    if (!add_terminal(planner, request->from, "start") ||
        !add_terminal(planner, request->end ? *request->end : request->from, "end"))
        return false;

    unsigned uses = request->count >= LEAST_TARGETS_TO_PREPARE ? QV_FOR_MANY_PAIRS : 0;
    qv_options options = inner_options(planner, planner->sight, uses);
    if (qv_router_create(map, &options, &planner->router, &build->error) != QV_OK) return false;

    planner->from_start = qv_planner_source(planner, request->from);
    return planner->from_start && check_end_is_reachable(planner);
}

void qv_planner_finish(qv_planner *planner) {
    qv_source_destroy(planner->from_start);
    qv_router_destroy(planner->router);
    qv_pool_release(&planner->work.pool);
}

qv_source *qv_planner_source(qv_planner *planner, qv_point at) {
    qv_options options = inner_options(planner, NULL, 0);
    qv_source *source;
    qv_source_create(planner->map, at, &options, &source, &planner->build->error);
    return source;
}

bool qv_planner_got(qv_planner *planner, qv_status status) {
    if (status == QV_NO_MEMORY) planner->pool->failed = true;
    return status == QV_OK;
}

/* ---- Walks ----------------------------------------------------------------------------------- */

/* Adds a shortest walk to the end of a line, or of none. Returns its length, or infinity. */
static double extend_polyline(qv_planner *planner, qv_point from, qv_point to, qv_polyline *line) {
    qv_walk walk;
    if (!qv_planner_got(planner, qv_router_path(planner->router, &planner->work, from, to, &walk)))
        return INFINITY;
    if (!line) return walk.length;

    size_t first = line->count > 0 ? line->count - 1 : 0;
    size_t count = qv_last_walk_points(&planner->work, NULL, 0);
    if (QV_RESERVE(planner->pool, line->point, first + count))
        line->count = first + qv_last_walk_points(&planner->work, line->point + first, count);
    return walk.length;
}

double qv_walk_between(qv_planner *planner, qv_point from, qv_point to, qv_polyline *line) {
    if (line) line->count = 0;
    double length = extend_polyline(planner, from, to, line);
    if (length < INFINITY) return length;

    qv_point start = planner->place[QV_START_PLACE].at;
    length = extend_polyline(planner, from, start, line);
    length += extend_polyline(planner, start, to, line);
    return planner->pool->failed ? 0 : length;
}

double qv_walk_leg(qv_planner *planner, qv_id from, qv_id to, qv_polyline *line) {
    if (qv_is_open_end(planner, to)) to = from;
    if (qv_is_open_end(planner, from)) from = to;
    return qv_walk_between(planner, planner->place[from].footing, planner->place[to].footing, line);
}

/* ---- Cuts ------------------------------------------------------------------------------------ */

size_t qv_add_cut(qv_planner *planner, size_t count, double position) {
    if (!QV_RESERVE(planner->pool, planner->cuts, count + 1)) return count;

    size_t i = count;
    for (; i > 0 && planner->cuts[i - 1] > position; i--) planner->cuts[i] = planner->cuts[i - 1];
    planner->cuts[i] = position;
    return count + 1;
}
