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
#ifndef QV_OVERLAY_H
#define QV_OVERLAY_H

#include "builders/shapes/shapes.h"

/* Each polygon is valid, but they may overlap. Replaces them with their union. */
bool qv_unite(qv_shapes *polygons, qv_job *job);

/* Both are valid as a whole. */
bool qv_subtract(qv_shapes *area, const qv_shapes *obstacles, qv_job *job);

/* Appends all that one tidy ring winds round, be it ever so tangled. */
bool qv_add_untangled(qv_shapes *out, const qv_shapes *ring, qv_job *job);

#endif
