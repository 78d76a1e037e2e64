/* The edges that a sweep line cuts, from the lowest to the highest.
 *
 * They are both a linked list, for neighbours in constant time, and a treap, for finding a point's
 * place in expected logarithmic time. Slots are numbered from 1. Slot 0 closes the list into a
 * circle: the lowest edge is above it, and the highest below it. */
#ifndef QV_EDGE_STACK_H
#define QV_EDGE_STACK_H

#include "builders/shapes/shapes.h"

typedef struct qv_swept_edge {
    qv_point left, right; /* in the order of qv_compare_points */
    uint32_t ring, edge;
    bool forward; /* the ring runs from left to right here */
    bool inside_above;
} qv_swept_edge;

typedef struct qv_stack_slot {
    qv_swept_edge cut;
    uint32_t below, above;
    uint32_t parent, child[2], priority;
} qv_stack_slot;

typedef struct qv_edge_stack {
    QV_ARRAY(qv_stack_slot) slots;
    uint32_t root, spare, random;
} qv_edge_stack;

/* QV_DISCARD(stack->slots) releases it. */
bool qv_stack_init(qv_edge_stack *stack, qv_pool *pool);

/* The highest slot whose edge passes strictly below the point, or 0. */
uint32_t qv_stack_find(const qv_edge_stack *stack, qv_point point);

/* Returns a new slot just above the given one, or 0 if memory ran out. */
uint32_t qv_stack_insert(qv_edge_stack *stack, uint32_t below);

void qv_stack_remove(qv_edge_stack *stack, uint32_t slot);

#endif
