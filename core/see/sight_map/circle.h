/* The circle of the range, where sight has a map of its own.
 *
 * A walk comes to the circle in one of three ways:
 *
 *     - it heads straight for the target from its last bend;
 *     - it is kept from that by a wall that sight crosses, and ends where the circle cuts the wall;
 *     - it ends at a corner that the circle just passes through.
 *
 * These tell whether each such end is lit. Points of the circle are no doubles, and the light there
 * may be thinner than a rounding. So sight is decided along an exact line, or for an implicit point
 * on the wall, and only distances are rounded. */
#ifndef QV_CIRCLE_H
#define QV_CIRCLE_H

#include "common/visibility/flood.h"
#include "see/sight_map/sight_map.h"

/* Whether a walk that goes straight for the target, from a bend beyond the range, gets as far as
 * the circle and sees it from there. */
bool qv_heads_into_sight(const qv_query *query, const qv_origin *bend);

/* Lists the fractions of the way along a wall of the walkable map at which the circle cuts it,
 * strictly between its corners and with the target behind it. Returns how many there are. */
int qv_circle_cuts_wall(const qv_query *query, qv_id wall, double fractions[2]);
bool qv_is_wall_point_lit(const qv_query *query, const qv_implicit_point *point);

/* These two are about the corner that a wall starts at. */
bool qv_circle_passes_corner(const qv_query *query, qv_id wall);
bool qv_is_wall_corner_lit(const qv_query *query, qv_id wall);

/* The next free triangle that the circle's disc touches, in a flood from the target; or QV_NONE. */
qv_id qv_next_triangle_in_range(const qv_query *query, const qv_flood *flood);

#endif
