/* The edges that a sweep line cuts, from the lowest to the highest.
 *
 * They are both a linked list, for neighbours in constant time, and a treap, for finding a point's
 * place in expected logarithmic time. Slots are numbered from 1. Slot 0 closes the list into a
 * circle: the lowest edge is above it, and the highest below it. */
#ifndef QVF_STACK_H
#define QVF_STACK_H

#include "geometry/shapes.h"

typedef struct qvf_cut {
    qv_point left, right; /* in the order of qvf_compare */
    uint32_t ring, edge;
    bool forward; /* the ring runs from left to right here */
    bool inside_above;
} qvf_cut;

typedef struct qvf_slot {
    qvf_cut cut;
    uint32_t below, above;
    uint32_t parent, child[2], priority;
} qvf_slot;

typedef struct qvf_stack {
    QVF_ARRAY(qvf_slot) slots;
    uint32_t root, spare, random;
} qvf_stack;

/* free(stack->slots.items) releases it. */
bool qvf_stack_init(qvf_stack *stack);

/* The highest slot whose edge passes strictly below the point, or 0. */
uint32_t qvf_stack_find(const qvf_stack *stack, qv_point point);

/* Returns a new slot just above the given one, or 0 if memory ran out. */
uint32_t qvf_stack_insert(qvf_stack *stack, uint32_t below);

void qvf_stack_remove(qvf_stack *stack, uint32_t slot);

#endif
