/* What follows from where the source stands, whatever the obstacles.
 *
 * No walk is shorter than the straight line, so the straight distance from the source to a window,
 * or to a cone, is a lower bound on every walk that ends there. Each bound costs O(1).
 *
 * Nothing else under see/ reads the source's position. For a source of many points, each bound here
 * must become the least over those points, and each test must hold for any one of them. */
#ifndef QV_STRAIGHT_LINE_H
#define QV_STRAIGHT_LINE_H

#include "common/source/segment.h"
#include "see/query.h"

/* ---- The source itself ----------------------------------------------------------------------- */

static inline double qv_straight_distance(const qv_source *source, qv_point point) {
    return qv_distance(source->at, point);
}

/* Whether the source is in sight of the target, at any distance. It takes one ray. */
static inline bool qv_target_sees_source(const qv_query *query) {
    return qv_sees(query->sight, query->location, query->target, query->source->at,
                   query->work->counts);
}

/* Whether the source lies on a line of sight, or to the given side of it. This is exact. */
QV_INLINE bool qv_is_source_beside(const qv_source *source, qv_eye eye, qv_sightline line,
                                   int side) {
    return qv_sign_of(side) * qv_sightline_side(eye, line, source->at) >= 0;
}

/* ---- Bounds as lengths ----------------------------------------------------------------------- */

double qv_straight_distance_to_segment(const qv_source *source, qv_point a, qv_point b);

/* Whether all of a search's ray, from a crossing on, is further from the source than the best walk
 * is long. The crossing must not be the ray's own start. */
bool qv_has_drawn_away(const qv_segment_search *search, qv_crossing crossing);

/* ---- Bounds in the unit of inflows (see qv_bound_below) -------------------------------------- */

/* For the window that a corner casts, as if no wall ended it. */
float qv_straight_bound_of_window(const qv_query *query, qv_id corner);

/* For all of a cone from the target, as if no wall ended it. */
float qv_straight_bound_of_cone(const qv_query *query, qv_cone cone);

/* For the part of the cone that lies beyond its exit. It is 0 where the cone has not yet passed the
 * source, since the bound is then seldom better than that of the whole cone. */
float qv_straight_bound_beyond_exit(const qv_query *query, qv_cone cone);

#endif
