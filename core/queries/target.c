/* A target: one index for a whole crowd that must come to see one point.
 *
 * It is a source whose origins are all the places where a walk can come into sight of the point
 * (see/backward/endings.h). Each walker is then a `path` query, read backward. For a sensor
 * with more limits than a range, the origins are the fence of a zone (sensor/zone.h). */
#include "common/lines/line_source.h"
#include "see/backward/endings.h"
#include "sensor/walks.h"

struct qv_target {
    qv_source source; /* its pool holds the target too */
    qv_query query;   /* the question, without a workspace */
    qv_ending *ending;
    qv_zone *zone; /* in place of the endings, or NULL */
};

/* ---- The build ------------------------------------------------------------------------------- */

/* The endings are listed as a query lists them, in a workspace that lives on the build's memory. */
static bool emit_all_endings(qv_build *build, qv_target *target, qv_workspace *work) {
    qv_source *source = &target->source;
    qv_query query = target->query;
    query.work = work;
    qv_list_endings(&query);

    qv_collector collector;
    if (work->pool.failed || !qv_collector_start(&collector, build, source)) return false;
    for (qv_id i = 0; i < work->ending_count; i++) {
        if (!qv_build_tick(build, "laying out windows", i, work->ending_count)) return false;
        qv_emit_ending(&query, &collector.emitter, i);
    }
    if (!qv_collector_finish(&collector)) return false;

    if (!QV_NEW(&source->pool, target->ending, work->ending_count)) return false;
    for (qv_id i = 0; i < work->ending_count; i++) target->ending[i] = work->endings[i];
    return true;
}

static bool emit_whole_fence(qv_build *build, qv_target *target, qv_workspace *work,
                             const qv_sensor *sensor) {
    qv_source *source = &target->source;
    qv_zone_plan plan = {source->map, source->sight, QV_TO_SEE, &target->query.target, sensor, 1};
    qv_zone *zone;
    qv_collector collector;
    if (qv_zone_start(work, plan, &zone) != QV_OK || !qv_zone_fence(zone, work) ||
        !qv_collector_start(&collector, build, source))
        return false;

    for (qv_id i = 0; i < zone->fence.count; i++) {
        if (!qv_build_tick(build, "laying out windows", i, zone->fence.count)) return false;
        qv_emit_fence(zone, work, &collector.emitter, i);
    }
    return !work->pool.failed && qv_collector_finish(&collector) &&
           QV_NEW(&source->pool, target->zone, 1) &&
           qv_zone_copy(target->zone, &source->pool, zone);
}

static bool build_target(qv_build *build, qv_target *target, const qv_sensor *sensor) {
    qv_query *query = &target->query;
    uint64_t counts[QV_COUNTERS] = {0};
    qv_status status = qv_locate_free(query->sight, &query->target, &query->location, counts);
    if (status != QV_OK) {
        build->error.where = query->target;
        return qv_build_fail(build, status, "the target (%.15g, %.15g) is not %s", query->target.x,
                             query->target.y, status == QV_OUTSIDE ? "in free space" : "a point");
    }
    if (qv_has_sight_map(query) && !qv_check_sight(build, query->map, query->sight)) return false;

    qv_workspace work = {.pool = qv_pool_like(&build->scratch)};
    bool emitted = qv_is_plain(sensor) ? emit_all_endings(build, target, &work)
                                       : emit_whole_fence(build, target, &work, sensor);
    qv_pool_release(&work.pool);
    return emitted && qv_source_index(build, &target->source, false);
}

qv_status qv_target_create(const qv_map *map, qv_point at, const qv_sensor *sensor,
                           const qv_options *options, qv_target **target, qv_error *error) {
    qv_build build;
    if (target) *target = NULL;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || !target) {
        qv_build_fail(&build, QV_BAD_ARGUMENT, "the map or the target is a null pointer");
        return qv_build_finish(&build, false, error);
    }
    if (qv_sensor_fault(sensor)) {
        qv_build_fail(&build, QV_BAD_ARGUMENT, "the sensor's %s", qv_sensor_fault(sensor));
        return qv_build_finish(&build, false, error);
    }

    qv_pool pool = qv_pool_like(&build.scratch);
    qv_target *made;
    if (!QV_NEW(&pool, made, 1)) return qv_build_finish(&build, false, error);
    const qv_map *sight = qv_sight_of(&build, map);
    *made = (qv_target){.source = {.pool = pool, .map = map, .sight = sight},
                        .query = qv_query_of(map, sight, NULL, at, qv_range_of(sensor))};

    bool built = build_target(&build, made, sensor);
    made->source.pool.allowance = NULL;
    if (built)
        *target = made;
    else
        qv_target_destroy(made);
    return qv_build_finish(&build, built, error);
}

void qv_target_destroy(qv_target *target) {
    if (!target) return;
    qv_pool pool = target->source.pool;
    qv_pool_release(&pool);
}

size_t qv_target_bytes(const qv_target *target) {
    return target ? target->source.pool.bytes : 0;
}

/* ---- One walker ------------------------------------------------------------------------------ */

static qv_walk_end end_of_walker(const qv_source *source, qv_point from, qv_id first_bend,
                                 qv_id band) {
    const qv_lines *lines = source->lines;
    if (band != QV_NONE)
        return qv_end_on_front(source->map, &lines->front[lines->band[band].front], lines->step,
                               from);

    const qv_origin *origin = &source->origin[qv_origin_of(source, first_bend)];
    return qv_end_at_origin(source->map, origin, lines ? lines->front : NULL,
                            lines ? lines->step : NULL);
}

qv_status qv_target_see(const qv_target *target, qv_workspace *work, qv_point from, qv_walk *walk) {
    if (!target || !work || !walk) return QV_BAD_ARGUMENT;
    const qv_source *source = &target->source;
    work->last_walk.is_known = false;

    qv_location location;
    qv_status status = qv_locate_free(source->map, &from, &location, work->counts);
    if (status != QV_OK) return status;

    qv_query query = target->query;
    query.work = work;
    qv_origin walker = qv_origin_at(from, location, 0);
    const qv_zone *zone = target->zone;
    if (zone && qv_zone_holds(zone, work, from))
        return qv_report_last_walk(work, qv_straight_walk(from, from), 0, walk);
    if (!zone && qv_try_straight_walk(&query, &walker, walk))
        return qv_workspace_status(work, QV_OK);

    qv_arrival by_funnels = QV_NO_ARRIVAL;
    qv_arrive_at(source, location, from, &by_funnels, work->counts);
    qv_band_arrival best = {by_funnels.length, QV_NONE};
    qv_arrive_by_bands_at(source, location, from, &best);
    if (zone && qv_try_straight_to_arcs(zone, work, &walker, best.length, walk))
        return qv_workspace_status(work, QV_OK);
    if (best.length == INFINITY) return QV_UNREACHABLE;

    qv_walk_end end = end_of_walker(source, from, by_funnels.root, best.band);
    if (zone)
        qv_settle(zone, work, end.tag, end.triangle, &end.at);
    else
        end.at = qv_round_backward_end(&query, &target->ending[end.tag], end);

    qv_last_walk last = {.from = from,
                         .end = end.at,
                         .node = source->node,
                         .corner = source->corner,
                         .first_bend = best.band == QV_NONE ? by_funnels.root : QV_NONE};
    return qv_workspace_status(work, qv_report_last_walk(work, last, best.length, walk));
}
