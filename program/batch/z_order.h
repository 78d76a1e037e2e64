/* An order for targets in which neighbours follow each other, so that each query finds the last
 * one's part of the index in the cache. It is a counting sort along a Z-order curve, over a grid
 * with about a bucket for each target: linear time. */
#ifndef PROGRAM_Z_ORDER_H
#define PROGRAM_Z_ORDER_H

#include "targets/list.h"

typedef struct sorted_target {
    qv_point at;
    uint32_t index; /* in the list */
} sorted_target;

/* The room that sorting that many targets needs. */
size_t z_order_bytes(size_t count);

/* Returns the targets of the list in order, within `room`. With `by_start` they are sorted by
 * their own sources, and `at` is that of the source. */
const sorted_target *z_order_sort(void *room, const target_list *list, bool by_start, box around);

#endif
