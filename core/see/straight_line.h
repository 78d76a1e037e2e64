/* What follows from where the source stands, whatever the obstacles.
 *
 * No walk is shorter than the straight line, so the straight distance from the source to a window,
 * or to a cone, is a lower bound on every walk that ends there. Each bound costs O(1).
 *
 * A source of many points is taken as a disc round its first point that holds them all. That bounds
 * well when they are close together, and hardly at all otherwise; inflows and prospects then do the
 * work alone. */
#ifndef QV_STRAIGHT_LINE_H
#define QV_STRAIGHT_LINE_H

#include "common/source/segment.h"
#include "see/query.h"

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
