/* The strip that a walker of some radius keeps out of: all that is near a wall, or near a ring that
 * offset.h cannot move whole.
 *
 * It is the union of GEOS buffers of short stretches. One buffer of the whole map would be
 * simpler, but GEOS first smooths away any dent under 1% of the distance, twice the error allowed
 * here, and its cost grows as the square of the number of rings. So stretches are cut wherever GEOS
 * would smooth. In units of the radius, the width of the strip is
 *
 *     1.004                  the distance asked of GEOS
 *     + or - 0.0008          from simplifying, which keeps finely drawn curves cheap
 *     - up to 0.0028         from chords in place of arcs
 *
 * and so lies between 1 and 1.005. */
#ifndef QVF_MARGIN_H
#define QVF_MARGIN_H

#include "geometry/geos.h"

/* Appends valid polygons, which overlap, and together cover the strip along these tidy rings. */
bool qvf_add_margin(qvf_geos geos, const qvf_shapes *shapes, double radius, qvf_shapes *margin);

#endif
