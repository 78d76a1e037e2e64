/* Cutting a target in degrees down to the part of the Earth that its map is in.
 *
 * No projection serves the whole Earth: each tears somewhere on the far side. An area that holds
 * the tear comes out inside out, so that the other hemisphere would seem to cover the map. */
#ifndef QVF_SURROUNDINGS_H
#define QVF_SURROUNDINGS_H

#include "base/report.h"
#include "builders/shapes/shapes.h"

typedef struct qvf_surroundings {
    qv_point middle; /* of the map, in degrees */
    qv_box box;      /* in degrees, and clear of the map; over a turn wide if it holds a pole */
    qv_box tear;     /* where else the projection may tear; the antipode, unless the caller knows */
} qvf_surroundings;

/* `reach` is the angle from the middle to the farthest free point, in radians. Among obstacles it
 * is infinite. */
qvf_surroundings qvf_surroundings_of(qv_point middle, double reach);

/* The shapes have continuous longitudes, and need not be valid. A line or an area that misses the
 * surroundings shrinks to a stub on their rim. Fails if one still holds the middle's
 * antipode, or reaches the tear. */
bool qvf_keep_to_surroundings(const qvf_surroundings *around, qv_shapes *shapes,
                              qvf_report *report);

#endif
