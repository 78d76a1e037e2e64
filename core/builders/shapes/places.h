/* Sorting points from left to right, which is most of the cost of a sweep.
 *
 * They are dealt into upright slabs of equal width, and each slab is merge-sorted within the cache.
 * That is about linear when they are spread out, and n log n at worst. */
#ifndef QV_PLACES_H
#define QV_PLACES_H

#include "builders/shapes/shapes.h"

/* A vertex of a ring, or an end of an edge. */
typedef struct qv_vertex_place {
    qv_point point;
    uint32_t owner, index;
} qv_vertex_place;

/* Into the order of qv_compare_points. Places at one point keep their order. */
bool qv_sort_places(qv_vertex_place *places, size_t count, qv_pool *pool);

/* All the vertices, sorted, each with its ring and its index there. NULL if memory runs out. */
qv_vertex_place *qv_sorted_vertices(const qv_shapes *shapes, size_t *count, qv_pool *pool);

#endif
