/* How half-edges are numbered.
 *
 * Every edge of a triangulation is two half-edges, one in each triangle beside it. A half-edge has
 * its triangle on its left. Triangle t owns the numbers 4t, 4t + 1 and 4t + 2, counterclockwise, so
 * going round a triangle, or from an edge to its triangle, reads no memory.
 *
 *                opposite
 *                 /    ^
 *    previous(e) /      \ next(e)          A line that enters the triangle across e has e's
 *               v        \                 start on its left and e's end on its right. It leaves
 *            from --e--> to                by previous(e) if the opposite corner is on its right,
 *                   ^                      and by next(e) if that is on its left.
 *                   | entering
 *
 * The number 4t + 3 is no edge. It is the triangle's own slot: an array that is indexed by
 * half-edge keeps there what it knows of the triangle as a whole. */
#ifndef QV_HALF_EDGE_H
#define QV_HALF_EDGE_H

#include "common/base/memory.h"

enum {
    QV_SLOTS_PER_TRIANGLE = 4,
    QV_OWN_SLOT = 3
};

/* The length of an array that is indexed by the half-edges of that many triangles. */
static inline size_t qv_slot_count(size_t triangles) {
    return QV_SLOTS_PER_TRIANGLE * triangles;
}

static inline qv_id qv_triangle_of(qv_id edge) {
    return edge / QV_SLOTS_PER_TRIANGLE;
}

/* Which of its triangle's half-edges this is: 0, 1, 2, or QV_OWN_SLOT. */
static inline qv_id qv_edge_index(qv_id edge) {
    return edge % QV_SLOTS_PER_TRIANGLE;
}

static inline qv_id qv_edge_of(qv_id triangle, qv_id index) {
    return QV_SLOTS_PER_TRIANGLE * triangle + index;
}

static inline qv_id qv_first_edge(qv_id triangle) {
    return qv_edge_of(triangle, 0);
}

static inline qv_id qv_own_slot(qv_id triangle) {
    return qv_edge_of(triangle, QV_OWN_SLOT);
}

static inline bool qv_is_own_slot(qv_id edge) {
    return qv_edge_index(edge) == QV_OWN_SLOT;
}

/* The half-edge after this one, counterclockwise round their triangle. The three answers are
 * packed into one constant, two bits each, which spares the innermost loops a branch. */
static inline qv_id qv_next(qv_id edge) {
    const qv_id next_index = 1u << 0 | 2u << 2 | 0u << 4;
    return qv_first_edge(qv_triangle_of(edge)) | (next_index >> 2 * qv_edge_index(edge) & 3);
}

static inline qv_id qv_previous(qv_id edge) {
    const qv_id previous_index = 2u << 0 | 0u << 2 | 1u << 4;
    return qv_first_edge(qv_triangle_of(edge)) | (previous_index >> 2 * qv_edge_index(edge) & 3);
}

/* Given two half-edges of one triangle, the other one. */
static inline qv_id qv_third_edge(qv_id one, qv_id other) {
    return qv_next(one) == other ? qv_previous(one) : qv_next(one);
}

#endif
