/* An order for targets in which neighbours follow each other, so that each query finds the last
 * one's part of the index in the cache. It is a counting sort along a Z-order curve, over a grid
 * with about a cell for each target: linear time. */
#ifndef PROGRAM_CURVE_H
#define PROGRAM_CURVE_H

#include "targets/targets.h"

typedef struct curve_stop {
    qv_point at;
    uint32_t index; /* in the list */
} curve_stop;

/* A zeroed curve is empty. */
typedef struct curve {
    curve_stop *stops;
    uint32_t *cells, *starts;
    size_t stop_capacity, cell_capacity, start_capacity;
} curve;

/* Fills `stops` with every target of the list. */
void curve_through(curve *order, const target_list *list, box around);
void curve_free(curve *order);

#endif
