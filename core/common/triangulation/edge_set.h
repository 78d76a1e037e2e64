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

/* The lowest and the highest of a set of a triangle's half-edges; for the empty set, its first. */
static inline qv_id qv_first_edge_in(qv_edge_set set, qv_id triangle) {
    static const uint8_t index[] = {0, 0, 1, 0, 2, 0, 1, 0};
    return qv_edge_of(triangle, index[set]);
}

static inline qv_id qv_last_edge_in(qv_edge_set set, qv_id triangle) {
    static const uint8_t index[] = {0, 0, 1, 1, 2, 2, 2, 2};
    return qv_edge_of(triangle, index[set]);
}

/* The same set, once its triangle has been renumbered so that `first` is half-edge 0. */
static inline qv_edge_set qv_edge_set_from(qv_edge_set set, qv_id first) {
    const unsigned all = 7, twice_round = (unsigned)(set | set << 3);
    return (qv_edge_set)(twice_round >> qv_edge_index(first) & all);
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
