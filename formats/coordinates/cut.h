/* Cutting shapes, for writing in degrees, at the antimeridian as RFC 7946 asks. */
#ifndef QVF_CUT_H
#define QVF_CUT_H

#include "coordinates/projection.h"

/* Takes valid polygons, or walls, from the plane to longitudes within 180. */
bool qvf_unproject_shapes(const qvf_projection *projection, qv_shapes *shapes, qvf_report *report);

#endif
