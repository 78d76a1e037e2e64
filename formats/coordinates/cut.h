/* Cutting shapes: to a box, and for writing in degrees, at the antimeridian as RFC 7946 asks. */
#ifndef QVF_CUT_H
#define QVF_CUT_H

#include "coordinates/projection.h"

/* Appends what lies within the box, of valid polygons or of walls. */
bool qvf_add_clipped(const qvf_shapes *shapes, qvf_box box, qvf_shapes *out, qvf_report *report);

/* Appends a polygon with these corners. */
bool qvf_add_corners(qvf_shapes *shapes, const qv_point corners[4]);

/* Takes valid polygons, or walls, from the plane to longitudes within 180. */
bool qvf_unproject_shapes(const qvf_projection *projection, qvf_shapes *shapes, qvf_report *report);

#endif
