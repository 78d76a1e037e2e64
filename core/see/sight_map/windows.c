/* A source's query under a sight map, and the search of its windows. */
#include "see/sight_map/lit_window.h"
#include "see/straight_line.h"

/* ---- One window ------------------------------------------------------------------------------ */

/* Tries the paths to a point of the walkable map, on those of its sides that are lit. */
static void arrive_on_lit_sides(qv_query *query, qv_location location, qv_point point) {
    const qv_map *map = query->map;
    qv_implicit_point implicit = qv_implicit_at(point);

    for (qv_id i = 0; i < qv_incident_count(map, location); i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        qv_id triangle = qv_triangle_of(edge);
        if (qv_is_free(map, edge) && qv_is_lit_side(query, point, triangle))
            qv_arrive_in(query->source, triangle, &implicit, &query->best, query->work->counts);
    }
}

static void search_sight_window(qv_query *query, qv_sight_window *window) {
    qv_segment_search segment;
    qv_segment_search_init(&segment, query->source, query->target, window->toward, &query->best,
                           query->work->counts);
    segment.start = window->start;
    segment.limit = query->range;

    qv_follow_sight_window(query, window, &segment.ray);
    if (window->location.kind == QV_ON_EDGE)
        arrive_on_lit_sides(query, window->location, window->start);
}

static void try_sight_window(qv_query *query, qv_id corner) {
    uint64_t *counts = query->work->counts;
    qv_sight_window window = qv_sight_window_at(query, corner);

    counts[QV_COUNTER_WINDOWS]++;
    double length_before = query->best.length;
    if (!qv_is_within_range(query, window.start) ||
        qv_straight_distance_to_segment(query->source, window.start, window.end) >= length_before) {
        counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }

    qv_note_searched(query->work, corner);
    search_sight_window(query, &window);
    if (query->best.length < length_before) {
        query->window = corner;
        query->wall = window.screen;
    }
}

/* ---- The query ------------------------------------------------------------------------------- */

void qv_see_with_sight_map(qv_query *query) {
    const qv_source *source = query->source;
    qv_workspace *work = query->work;

    /* The walk may have no need to move. This assumes that the sensor sees all round, and has no
     * least range. */
    for (qv_id i = 0; i < source->origin_count; i++) {
        qv_point at = source->origin[i].at;
        if (!qv_is_within_range(query, at) || !qv_target_sees(query, at)) continue;
        query->best = qv_come_within_range(query, source->origin_node[i]);
        return;
    }

    if (query->range < INFINITY) qv_try_circle(query);

    qv_list_windows(query->sight, work, query->target, query->location, qv_range_limit(query));
    for (size_t i = 0; i < work->window_count; i++) try_sight_window(query, work->windows[i]);
}
