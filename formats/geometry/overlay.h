/* Union and difference of valid polygons, by GEOS.
 *
 * GEOS is given only what needs it: polygons that meet. The rest are copied, so a city of separate
 * footprints costs little more than its reading, and they keep every bit of their coordinates. */
#ifndef QVF_OVERLAY_H
#define QVF_OVERLAY_H

#include "geometry/geos.h"

/* Each polygon is valid, but they may overlap. Replaces them with their union. */
bool qvf_unite(qvf_geos geos, qvf_shapes *polygons);

/* Both are valid as a whole. */
bool qvf_subtract(qvf_geos geos, qvf_shapes *area, const qvf_shapes *obstacles);

#endif
