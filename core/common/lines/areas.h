/* Tells whether a point lies in one of a shape's areas, without reading all their outlines.
 *
 * The outlines' segments are sorted into horizontal slabs. Only those in the point's slab can cross
 * the ray that goes east from it. A slab holds a few segments for each time that the outlines cross
 * that height, and all the slabs together take O(m) memory for m segments. */
#ifndef QV_AREAS_H
#define QV_AREAS_H

#include "common/map/shape.h"

typedef struct qv_area_edge {
    qv_point a, b;
    qv_id ring;
    bool is_outer;
} qv_area_edge;

typedef struct qv_areas {
    double low, high;      /* the least and greatest y */
    double slabs_per_unit; /* of y */
    qv_id slab_count;
    size_t *slab_start;
    qv_area_edge *edge; /* within a slab, in the order of their rings */
} qv_areas;

/* For a valid shape that has an area. Returns NULL if there is no memory. */
qv_areas *qv_areas_build(qv_pool *pool, const qv_ring *rings, size_t count);

/* If more outer rings than holes surround the point, one of those outer rings; otherwise QV_NONE.
 * For a point on an outline, either is possible. */
qv_id qv_area_at(const qv_areas *areas, qv_point point);

#endif
