/* Searches one window for the shortest walk that ends on it.
 *
 * A window is a ray from the target, cast on from its corner until a wall or the range ends it. Its
 * search is a segment query, as in `reach`, and the source's engine decides of which kind:
 *
 *     auto                 by the funnels, giving up once the rest of the window is hopeless
 *     windows              by the funnels, to the end
 *     bundles, corridors   by the paper's cells for the first window; the others go to a star */
#include "paper/section3_decomposition/track.h"
#include "paper/section4_bundles/star.h"
#include "see/default_engine/stopping.h"
#include "see/query.h"

/* Most windows are short, and end before a test of their bounds would pay. So the default engine
 * tests only every so many stretches. This affects only speed. */
enum {
    STRETCHES_BETWEEN_TESTS = 4
};

/* The walk is continuous in the node's distance from the target, so the comparison with the range
 * needs no allowance for rounding. */
qv_arrival qv_come_within_range(const qv_query *query, qv_id node) {
    const qv_node *bend = &query->source->node[node];
    double distance = qv_distance(bend->at, query->target);
    if (distance <= query->range) return (qv_arrival){bend->length, bend->at, node};

    return (qv_arrival){.length = bend->length + (distance - query->range),
                        .at = qv_point_at_range(query, bend->at),
                        .root = node};
}

/* `window` is the corner at the node, or QV_NONE at an origin. */
QV_INLINE void try_node_in_sight(qv_query *query, qv_id node, qv_id window) {
    if (query->source->node[node].length >= query->best.length) return;

    qv_arrival arrival = qv_come_within_range(query, node);
    if (arrival.length >= query->best.length) return;

    query->best = arrival;
    query->window = window;
    query->wall = (qv_crossing){QV_NONE, QV_NONE};
    query->first_triangle = QV_NONE;
}

void qv_try_corner(qv_query *query, qv_id corner) {
    qv_id node = query->source->best_node[corner];
    if (node != QV_NONE) try_node_in_sight(query, node, corner);
}

void qv_try_origin(qv_query *query, qv_id node) {
    try_node_in_sight(query, node, QV_NONE);
}

void qv_try_origins_in_sight(qv_query *query) {
    const qv_source *source = query->source;
    for (qv_id i = 0; i < source->origin_count; i++) {
        qv_id node = source->origin_node[i];
        if (qv_come_within_range(query, node).length < query->best.length &&
            qv_target_sees(query, source->origin[i].at))
            qv_try_origin(query, node);
    }
}

/* ---- By the funnels -------------------------------------------------------------------------- */

typedef struct window_search {
    qv_segment_search segment;
    unsigned stretches_until_test;
} window_search;

/* The default engine's visitor of a window's stretches. */
static bool search_while_hopeful(void *context, const qv_stretch *stretch) {
    window_search *search = context;
    search->stretches_until_test--;
    if (search->stretches_until_test > 0) return qv_search_stretch(&search->segment, stretch);

    /* Prospects belong to portals. At a corner only half the test is made, so it is soon redone. */
    search->stretches_until_test = qv_is_in_edge(stretch->from) ? STRETCHES_BETWEEN_TESTS : 1;
    if (!qv_is_window_hopeless(&search->segment, stretch))
        return qv_search_stretch(&search->segment, stretch);

    search->segment.ray.stop = stretch->from;
    return false;
}

/* This and the next improve the query's best walk, and return where the window's ray stopped. */
static qv_crossing search_window_by_funnels(qv_query *query, qv_id corner, qv_id portal) {
    window_search search;
    qv_segment_search *segment = &search.segment;
    qv_segment_search_init(segment, query->source, query->target, query->sight->point[corner],
                           &query->best, query->work->counts);
    segment->limit = query->range;
    segment->backlog = qv_backlog_of(query->work);

    if (query->source->engine == QV_ENGINE_AUTO) {
        search.stretches_until_test = STRETCHES_BETWEEN_TESTS;
        segment->ray.visit = search_while_hopeful;
        segment->ray.context = &search;
    }

    if (portal == QV_NONE)
        qv_ray_cast_from_corner(&segment->ray, corner);
    else
        qv_ray_cast_through(&segment->ray, portal);
    qv_segment_search_finish(segment);

    if (segment->best_first != QV_NONE) {
        query->first_triangle = segment->best_first;
        query->last_triangle = segment->best_last;
    }
    return segment->ray.stop;
}

/* ---- By the paper's cells -------------------------------------------------------------------- */

/* The ray only lays the window out as a track, which is then walked from cell to cell. */
static qv_crossing search_window_by_cells(qv_query *query, qv_id corner) {
    qv_track track;
    qv_track_init(&track, query->source, query->work, query->target, query->sight->point[corner],
                  &query->best);
    track.sweep.limit = query->range;
    qv_ray_cast_from_corner(&track.sweep.ray, corner);

    qv_track_walk(&track);
    query->work->track_stretch_count = track.begin;
    return track.sweep.ray.stop;
}

/* ---- The choice ------------------------------------------------------------------------------ */

static void search_window(qv_query *query, qv_id corner, qv_id portal) {
    qv_note_searched(query->work, corner);

    double length_before = query->best.length;
    qv_crossing stop = qv_uses_cells(query->source)
                           ? search_window_by_cells(query, corner)
                           : search_window_by_funnels(query, corner, portal);
    if (query->best.length < length_before) {
        query->window = corner;
        query->wall = stop;
    }
}

bool qv_take_window_in_range(qv_query *query, qv_id corner) {
    qv_point at = query->sight->point[corner];
    if (query->range == INFINITY || qv_distance(at, query->target) <= query->range) return true;

    /* If the corner is out of range, so is its whole window. A walk can still come into sight round
     * the corner, and go on toward the target. That walk needs no allowance either: see above. */
    qv_try_corner(query, corner);
    return false;
}

void qv_offer_window(qv_query *query, qv_id corner, qv_id portal) {
    if (!qv_take_window_in_range(query, corner)) return;

    if (query->star)
        qv_star_add_window(query->star, corner, query->range);
    else
        search_window(query, corner, portal);
}
