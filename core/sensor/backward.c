/* A router's walk into a zone, and what a target needs for one. */
#include "one_off/search.h"
#include "sensor/walks.h"

/* ---- Emitting -------------------------------------------------------------------------------- */

/* Walks set out only to the line's open sides, since one from the other side is in the zone. */
static void emit_fence_line(const qv_zone *zone, qv_workspace *work, qv_emitter *emitter,
                            qv_id curve) {
    const qv_curve *line = &zone->fence.at[curve];
    qv_laid_line laid = qv_lay_line(zone, work, curve);
    qv_line_emitter chords;
    qv_line_emitter_init(&chords, emitter, laid.ray.origin, laid.ray.toward, curve);
    work->counts[QV_COUNTER_SEGMENT_QUERIES]++;

    for (size_t i = 0; i < laid.count; i++) {
        const qv_panel *panel = &laid.panel[i];
        qv_stretch stretch = panel->stretch;
        if (!panel->continues) qv_line_emitter_finish(&chords);

        chords.start = qv_start_of_line(zone, line);
        if (panel->from > panel->enters) {
            chords.start = qv_point_on_line(line, panel->from);
            stretch.from = (qv_crossing){QV_NONE, QV_NONE};
        }
        chords.limit = panel->to < panel->leaves ? panel->to : INFINITY;
        chords.skips_side[QV_LEFT] = !line->is_open[QV_LEFT];
        chords.skips_side[QV_RIGHT] = !line->is_open[QV_RIGHT];
        qv_emit_stretch(&chords, &stretch);
    }
    qv_line_emitter_finish(&chords);
}

static void emit_fence_arc(const qv_zone *zone, qv_workspace *work, qv_emitter *emitter,
                           qv_id curve) {
    size_t count = qv_list_spots(zone, work, curve);
    for (size_t i = 0; i < count; i++) {
        qv_spot spot = work->spots[i];
        if (!qv_confirm_spot(zone, work, curve, &spot)) continue;
        if (spot.bend == QV_NONE) {
            qv_emit_point_in(emitter, spot.triangle, spot.at, curve);
            continue;
        }

        qv_origin origin = qv_origin_in_corner(zone->map, spot.bend, spot.at, curve);
        origin.start_triangle = spot.triangle;
        emitter->take_origin(emitter, &origin);
    }
}

void qv_emit_fence(const qv_zone *zone, qv_workspace *work, qv_emitter *emitter, qv_id curve) {
    if (zone->fence.at[curve].kind == QV_LINE)
        emit_fence_line(zone, work, emitter, curve);
    else
        emit_fence_arc(zone, work, emitter, curve);
}

bool qv_try_straight_to_arcs(const qv_zone *zone, qv_workspace *work, const qv_origin *walker,
                             double longest, qv_walk *walk) {
    qv_spot spot, best = {0};
    qv_id best_curve = QV_NONE;
    for (qv_id i = 0; i < zone->fence.count; i++) {
        if (zone->fence.at[i].kind != QV_ARC ||
            !qv_walks_straight_to_arc(zone, work, i, walker, longest, &spot))
            continue;
        best = spot;
        best_curve = i;
        longest = qv_distance(walker->at, spot.at);
    }
    if (best_curve == QV_NONE) return false;

    qv_settle(zone, work, best_curve, best.triangle, &best.at);
    qv_report_last_walk(work, qv_straight_walk(walker->at, best.at), longest, walk);
    return true;
}

/* ---- A router's query ------------------------------------------------------------------------ */

typedef struct zone_route {
    const qv_zone *zone;
    qv_origin walker;
} zone_route;

static void search_from_fence(qv_search *search, void *context) {
    const zone_route *route = context;
    const qv_zone *zone = route->zone;
    qv_workspace *work = search->work;
    for (qv_id i = 0; i < zone->fence.count; i++)
        qv_search_defer(search, qv_distance_to_curve(&zone->fence.at[i], search->goal), i);

    qv_id emitted = 0;
    for (qv_id due = qv_search_run(search); due != QV_NONE; due = qv_search_run(search)) {
        qv_spot spot;
        if (zone->fence.at[due].kind == QV_ARC &&
            qv_walks_straight_to_arc(zone, work, due, &route->walker, search->best.length, &spot))
            qv_emit_point_in(&search->emitter, spot.triangle, spot.at, due);
        qv_emit_fence(zone, work, &search->emitter, due);
        emitted++;
    }
    work->counts[QV_COUNTER_WINDOWS] += zone->fence.count;
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += zone->fence.count - emitted;
}

qv_status qv_route_into_zone(const qv_router *router, qv_workspace *work, qv_point from,
                             qv_zone_plan plan, qv_walk *walk) {
    qv_location start;
    qv_zone *zone;
    qv_status status = qv_zone_start(work, plan, &zone);
    if (status == QV_OK) status = qv_locate_free(router->map, &from, &start, work->counts);
    if (status != QV_OK) return status;

    zone_route route = {zone, qv_origin_at(from, start, 0)};
    qv_point end = from;
    if (qv_zone_holds(zone, work, from) || qv_steps_into_zone(zone, work, &route.walker, &end))
        return qv_report_last_walk(work, qv_straight_walk(from, end), qv_distance(from, end), walk);

    qv_search *search = qv_zone_fence(zone, work)
                            ? qv_search_toward(router, work, from, start, search_from_fence, &route)
                            : NULL;
    status = search ? qv_search_status(search) : qv_workspace_status(work, QV_NO_MEMORY);
    if (status != QV_OK) return status;

    qv_walk_end found = qv_end_of_search(search);
    qv_settle(zone, work, found.tag, found.triangle, &found.at);
    return qv_workspace_status(work, qv_search_report(search, found.at, walk));
}
