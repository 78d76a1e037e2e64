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

/* The room that a curve through that many targets needs. */
size_t curve_bytes(size_t count);

/* Returns a stop for every target of the list, within `room`. */
const curve_stop *curve_through(void *room, const target_list *list, box around);

#endif
