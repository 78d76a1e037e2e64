/* Union, difference and untangling, all by counting how often rings wind round a place.
 *
 * The rings are noded, so that no edges cross. A sweep then carries the count upward across each
 * edge, and keeps those that part the inside from the outside.
 *
 *     +---<---+
 *     | 1 +---|-<-+       Two squares that run counterclockwise. Their union is where the count is
 *     |   | 2 |   |       positive. So is their difference, once the second is turned round.
 *     +->-|---+ 1 |
 *      0  +--->---+
 *
 * Only crossings are computed, and all other vertices keep every bit. The cost is m log m for m
 * vertices and crossings. Every result is valid. */
#ifndef QVF_OVERLAY_H
#define QVF_OVERLAY_H

#include "geometry/shapes.h"

/* Each polygon is valid, but they may overlap. Replaces them with their union. */
bool qvf_unite(qvf_shapes *polygons, qvf_report *report);

/* Both are valid as a whole. */
bool qvf_subtract(qvf_shapes *area, const qvf_shapes *obstacles, qvf_report *report);

/* Appends all that one tidy ring winds round, be it ever so tangled. */
bool qvf_add_untangled(qvf_shapes *out, const qvf_shapes *ring, qvf_report *report);

#endif
