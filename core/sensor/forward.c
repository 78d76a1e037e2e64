/* A source's walk into a zone. */
#include "common/map/nudge.h"
#include "common/source/segment.h"
#include "sensor/walks.h"

typedef struct zone_walk {
    const qv_source *source;
    const qv_zone *zone;
    qv_workspace *work;
    qv_arrival best;
    qv_id curve, triangle; /* that it ends on, and in */
} zone_walk;

static void take_zone_arrival(zone_walk *query, qv_arrival arrival, qv_id curve, qv_id triangle) {
    query->best = arrival;
    query->curve = curve;
    query->triangle = triangle;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

/* A segment query on the whole line is much cheaper than finding what of it is in the zone. */
static bool could_line_be_better(const zone_walk *query, const qv_curve *line) {
    qv_arrival trial = query->best;
    qv_segment_search search;
    qv_segment_search_init(&search, query->source, line->origin, line->toward, &trial,
                           query->work->counts);
    search.start = qv_start_of_line(query->zone, line);
    if (query->zone->is_exact) search.limit = line->to;

    qv_cast_along_fence(query->zone, query->work, line, &search.ray);
    qv_segment_search_finish(&search);
    return trial.length < query->best.length;
}

/* `ends` are those of the panel's stretch, and must outlive the point. */
static qv_implicit_point point_of_panel(const qv_panel *panel, const qv_implicit_point ends[2],
                                        double position) {
    if (position <= panel->enters) return ends[0];
    if (position >= panel->leaves) return ends[1];
    return qv_implicit_between(&ends[0], &ends[1],
                               (position - panel->enters) / (panel->leaves - panel->enters));
}

static void try_panel(qv_segment_search *search, const qv_panel *panel) {
    const qv_implicit_point whole[2] = {qv_stretch_end(search, &panel->stretch, QV_STRETCH_FROM),
                                        qv_stretch_end(search, &panel->stretch, QV_STRETCH_TO)};
    const qv_implicit_point part[2] = {point_of_panel(panel, whole, panel->from),
                                       point_of_panel(panel, whole, panel->to)};
    qv_search_between(search, &panel->stretch, part);
}

static void try_fence_line(zone_walk *query, qv_id curve) {
    const qv_curve *line = &query->zone->fence.at[curve];
    if (query->best.root != QV_NONE && !could_line_be_better(query, line)) return;

    qv_laid_line laid = qv_lay_line(query->zone, query->work, curve);
    qv_arrival best = query->best;
    qv_segment_search search;
    qv_segment_search_init(&search, query->source, laid.ray.origin, laid.ray.toward, &best,
                           query->work->counts);
    search.start = qv_start_of_line(query->zone, line);

    for (size_t i = 0; i < laid.count; i++) try_panel(&search, &laid.panel[i]);
    if (search.best_first != QV_NONE) take_zone_arrival(query, best, curve, search.best_first);
}

/* ---- Arcs ------------------------------------------------------------------------------------ */

static qv_arrival arrive_straight_from(const qv_source *source, qv_id node, qv_point at) {
    return qv_arrive(qv_tree_of(source), node, at);
}

/* The best walk so far, if the one to the spot is no shorter. */
static qv_arrival arrive_at_spot(const zone_walk *query, const qv_spot *spot) {
    const qv_source *source = query->source;
    qv_arrival arrival = query->best;
    if (spot->bend == QV_NONE) {
        qv_point at = spot->at;
        qv_location location;
        if (qv_nudge_into(source->map, spot->triangle, &at, &location)) {
            qv_implicit_point point = qv_implicit_at(at);
            qv_arrive_in(source, qv_triangle_of(location.edge), &point, &arrival,
                         query->work->counts);
        }
    } else if (source->best_node[spot->bend] != QV_NONE) {
        arrival = arrive_straight_from(source, source->best_node[spot->bend], spot->at);
    }
    return arrival;
}

static void try_fence_arc(zone_walk *query, qv_id curve) {
    const qv_source *source = query->source;
    qv_workspace *work = query->work;
    qv_spot spot;
    for (qv_id i = 0; i < source->origin_count; i++)
        if (qv_walks_straight_to_arc(query->zone, work, curve, &source->origin[i],
                                     query->best.length, &spot))
            take_zone_arrival(query, arrive_straight_from(source, source->origin_node[i], spot.at),
                              curve, spot.triangle);

    size_t count = qv_list_spots(query->zone, work, curve);
    for (size_t i = 0; i < count; i++) {
        spot = work->spots[i];
        qv_arrival arrival = arrive_at_spot(query, &spot);
        if (arrival.length >= query->best.length ||
            !qv_confirm_spot(query->zone, work, curve, &spot))
            continue;
        arrival.at = spot.at;
        take_zone_arrival(query, arrival, curve, spot.triangle);
    }
}

/* ---- The query ------------------------------------------------------------------------------- */

static bool try_origins_in_zone(zone_walk *query) {
    const qv_source *source = query->source;
    for (qv_id i = 0; i < source->origin_count; i++) {
        if (!qv_zone_holds(query->zone, query->work, source->origin[i].at)) continue;
        query->best = arrive_straight_from(source, source->origin_node[i], source->origin[i].at);
        return true;
    }

    for (qv_id i = 0; i < source->origin_count; i++) {
        qv_point end;
        if (!qv_steps_into_zone(query->zone, query->work, &source->origin[i], &end)) continue;
        query->best = arrive_straight_from(source, source->origin_node[i], end);
        return true;
    }
    return false;
}

static void try_whole_fence(zone_walk *query) {
    const qv_curves *fence = &query->zone->fence;
    const qv_source *source = query->source;
    qv_workspace *work = query->work;
    qv_heap *queue = &work->fence_queue;

    queue->count = 0;
    for (qv_id i = 0; i < fence->count; i++) {
        double bound = qv_distance_to_curve(&fence->at[i], source->at) - source->radius;
        qv_heap_push(&work->pool, queue, qv_max(0, bound), i);
    }

    while (qv_heap_has_less(queue, query->best.length) && !work->pool.failed) {
        qv_id curve = qv_heap_pop(queue);
        if (fence->at[curve].kind == QV_LINE)
            try_fence_line(query, curve);
        else
            try_fence_arc(query, curve);
    }
    work->counts[QV_COUNTER_WINDOWS] += fence->count;
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += queue->count;
}

qv_status qv_walk_into_zone(const qv_source *source, qv_workspace *work, qv_zone_plan plan,
                            qv_walk *walk) {
    qv_zone *zone;
    qv_status status = qv_zone_start(work, plan, &zone);
    if (status != QV_OK) return status;

    zone_walk query = {.source = source, .zone = zone, .work = work, .best = QV_NO_ARRIVAL};
    if (!try_origins_in_zone(&query) && qv_zone_fence(zone, work)) {
        try_whole_fence(&query);
        if (query.best.root != QV_NONE)
            qv_settle(zone, work, query.curve, query.triangle, &query.best.at);
    }
    return qv_workspace_status(work, qv_report(query.best, walk));
}
