/* Finds the place of a rounded point that belongs in a given triangle.
 *
 * A constructed point, such as the end of a window on its wall, may have been rounded out of its
 * triangle: across a portal, which does no harm, or into a wall. Locating it afresh could then find
 * an obstacle, or the far side of a thin wall. These steps cross only portals, so they stay on the
 * triangle's own side of every wall. */
#ifndef QV_NUDGE_H
#define QV_NUDGE_H

#include "common/map/locate.h"

/* Walks from a free triangle to a point that is close to it. Returns false if a wall is in the way.
 * Otherwise `location` has a half-edge of the triangle that the walk ends in. */
bool qv_locate_from(const qv_map *map, qv_id triangle, qv_point point, qv_location *location);

/* The same, but it moves the point off any wall that is in the way, by under a quarter of the
 * tolerance. Returns false, and leaves the point, if free space there is too thin for a double. */
bool qv_nudge_into(const qv_map *map, qv_id triangle, qv_point *point, qv_location *location);

#endif
