/* What a ring that crosses or retraces itself encloses: all that it winds round.
 *
 * GEOS cuts the plane into faces along the ring, a ray from within each face counts the ring's
 * turns round it, and the faces with any are united. GEOSMakeValid would be shorter, but one of its
 * methods drops what is wound round twice, and the other rests on a buffer that fails on some
 * nearly collinear rings. */
#ifndef QVF_UNTANGLE_H
#define QVF_UNTANGLE_H

#include "geometry/geos.h"

/* Appends valid polygons. The ring is tidy. */
bool qvf_add_untangled(qvf_geos geos, const qv_point *points, size_t count, qvf_shapes *out);

#endif
