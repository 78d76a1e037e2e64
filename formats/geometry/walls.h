/* Giving thin walls a shared vertex wherever they cross each other or a ring, as the core asks.
 *
 * A crossing point is rounded, and so bends both edges a little. That must not open a gap where
 * something only touched them, so such places become vertices first. It may also make new
 * crossings, so the search repeats until there are none, and crossings within 2^-44 of the largest
 * coordinate become one point, which ends the chase where many walls nearly meet. GEOS can node
 * lines too, but it returns them in pieces that no longer know their rings. */
#ifndef QVF_WALLS_H
#define QVF_WALLS_H

#include "geometry/geos.h"

/* The polygons are valid, and stay so. The walls are tidy. */
bool qvf_node_walls(qvf_geos geos, qvf_shapes *polygons, qvf_shapes *walls, qvf_report *report);

#endif
