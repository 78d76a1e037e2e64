/* Giving invalid polygons their plain meaning.
 *
 * A ring encloses all that it winds round, a polygon is its outer ring less the union of its holes,
 * and a map is the union of its polygons. Only the polygons that a sweep finds fault with are
 * rebuilt, so the area of a valid map never changes. */
#ifndef QVF_REPAIR_H
#define QVF_REPAIR_H

#include "geometry/geos.h"

/* Makes tidy polygons valid, and notes what that took unless `report` is NULL. */
bool qvf_repair(qvf_geos geos, qvf_shapes *polygons, qvf_report *report);

#endif
