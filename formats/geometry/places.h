/* Sorting points from left to right, which is most of the cost of a sweep.
 *
 * They are dealt into upright slabs of equal width, and each slab is merge-sorted within the cache.
 * That is about linear when they are spread out, and n log n at worst. */
#ifndef QVF_PLACES_H
#define QVF_PLACES_H

#include "geometry/shapes.h"

/* A vertex of a ring, or an end of an edge. */
typedef struct qvf_place {
    qv_point point;
    uint32_t owner, index;
} qvf_place;

/* Into the order of qvf_compare. Places at one point keep their order. */
bool qvf_sort_places(qvf_place *places, size_t count);

/* All the vertices, sorted, each with its ring and its index there. NULL if memory runs out. */
qvf_place *qvf_sorted_vertices(const qvf_shapes *shapes, size_t *count);

#endif
