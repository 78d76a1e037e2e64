/* Lays the window of a candidate as a spoke of the star, leaping what is known to be clear. */
#include "paper/section5_corridors/candidates.h"

#include "paper/section4_bundles/star.h"
#include "see/straight_line.h"

enum {
    /* A window is followed through this many junctions before it leaps to its far end. One would
     * show that it runs in the ocean. But most end soon, and a leap makes their search dearer. */
    JUNCTIONS_BEFORE_LEAP = 4
};

typedef struct window_laying {
    const qv_ocean *ocean;
    qv_track *track;
    qv_clear_part clear;
    unsigned junctions;
    qv_id landing; /* the portal to leap to, or QV_NONE */
} window_laying;

/* A window may go straight into a bay or a canal at its own corner, and the sweep knows nothing of
 * the walls in there. But such a window never comes out again, and so meets no junction. */
static bool lay_until_leap(void *context, const qv_stretch *stretch) {
    window_laying *laying = context;
    if (!qv_track_lay(laying->track, stretch)) return false;
    if (!qv_is_junction(laying->ocean, stretch->last) || !qv_is_in_edge(stretch->to)) return true;

    const qv_track *track = laying->track;
    if (track->work->track_stretches[track->end - 1].from < laying->clear.from) return true;
    if (++laying->junctions != JUNCTIONS_BEFORE_LEAP) return true;

    laying->landing = qv_track_find_landing(track, laying->clear.to);
    return laying->landing == QV_NONE;
}

/* After a hand-over the best walk so far is a good one, and rules out most windows by two bounds.
 * No walk to a window is shorter than the straight line, nor than the path to its corner less its
 * own length. The paper's engine uses neither. */
static bool is_too_far_from_source(const qv_query *query, qv_id corner) {
    if (query->source->engine != QV_ENGINE_AUTO) return false;
    return qv_straight_bound_of_window(query, corner) >=
           qv_bound_above(query->map, query->best.length);
}

static bool is_too_short_to_help(const qv_query *query, const qv_spoke *spoke) {
    const qv_source *source = query->source;
    const qv_track *track = &spoke->track;
    qv_id node = source->best_node[spoke->corner];
    if (source->engine != QV_ENGINE_AUTO || node == QV_NONE || track->begin == track->end)
        return false;

    const qv_track_stretch *laid = query->work->track_stretches;
    double length = laid[track->end - 1].to - laid[track->begin].from;
    return source->node[node].length - length > query->best.length + query->map->tolerance;
}

void qv_offer_candidate(qv_query *query, qv_id corner, qv_clear_part clear) {
    if (corner == query->first) return;
    query->work->counts[QV_COUNTER_WINDOWS]++;
    if (!qv_take_window_in_range(query, corner)) return;
    if (is_too_far_from_source(query, corner)) {
        query->work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }

    qv_spoke *spoke = qv_star_begin_window(query->star, corner, query->range);
    if (!spoke) return;

    window_laying laying = {
        .ocean = query->source->ocean, .track = &spoke->track, .clear = clear, .landing = QV_NONE};
    qv_ray *ray = &spoke->track.sweep.ray;
    ray->visit = lay_until_leap;
    ray->context = &laying;
    qv_ray_cast_from_corner(ray, corner);
    if (laying.landing != QV_NONE) qv_track_leap(&spoke->track, laying.landing);
    if (is_too_short_to_help(query, spoke)) qv_star_drop_last(query->star);
}
