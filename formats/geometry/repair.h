/* Giving invalid polygons their plain meaning.
 *
 * A ring encloses all that it winds round, a polygon is its outer ring less the union of its holes,
 * and a map is the union of its polygons. Only the polygons that a sweep finds fault with are
 * rebuilt, so the area of a valid map never changes. */
#ifndef QVF_REPAIR_H
#define QVF_REPAIR_H

#include "geometry/shapes.h"

/* Makes tidy polygons valid, with one note for each kind of repair that this took. */
bool qvf_repair(qvf_shapes *polygons, qvf_report *report);

/* The same with no notes, for flaws that our own rounding has made. */
bool qvf_mend(qvf_shapes *polygons, qvf_report *report);

#endif
