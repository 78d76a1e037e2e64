/* Some of the half-edges of one triangle, a bit for each. The empty set is 0. */
#ifndef QV_EDGE_SET_H
#define QV_EDGE_SET_H

#include "common/triangulation/half_edge.h"

typedef uint8_t qv_edge_set;

/* The set of this half-edge alone. */
static inline qv_edge_set qv_edge_bit(qv_id edge) {
    return (qv_edge_set)(1u << qv_edge_index(edge));
}

static inline unsigned qv_edge_set_size(qv_edge_set set) {
    static const uint8_t size[] = {0, 1, 1, 2, 1, 2, 2, 3};
    return size[set];
}

/* These three work on an array that holds a set for each triangle. */
static inline bool qv_has_edge(const qv_edge_set *sets, qv_id edge) {
    return sets[qv_triangle_of(edge)] >> qv_edge_index(edge) & 1;
}

static inline void qv_add_edge(qv_edge_set *sets, qv_id edge) {
    sets[qv_triangle_of(edge)] |= qv_edge_bit(edge);
}

static inline void qv_remove_edge(qv_edge_set *sets, qv_id edge) {
    sets[qv_triangle_of(edge)] &= (qv_edge_set)~qv_edge_bit(edge);
}

#endif
