/* Peels the dead ends off a triangulation.
 *
 * A triangle with one open portal is a leaf of a dead end. Peeling it closes that portal, which
 * may make a leaf of the triangle beyond, its parent. What remains when no leaf is left are the
 * ways round the holes and between the kept triangles: corridors, whose triangles have two open
 * portals, and junctions, which have three. Of a part with no hole and no kept triangle, there
 * remains one triangle with none.
 *
 *      o--o--o--o--o--o            o--o--o
 *      |     |     |        to     |     |          Each o is a triangle, and each line
 *      o--o--o     o               o--o--o          an open portal.
 *
 * It takes O(n) time and allocates nothing. */
#ifndef QV_DEAD_ENDS_H
#define QV_DEAD_ENDS_H

#include "common/triangulation/half_edge.h"

/* Some of the half-edges of one triangle, a bit for each. The empty set is 0. */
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

typedef qv_id qv_twin_fn(const void *triangulation, qv_id edge);

typedef struct qv_peeling {
    const void *triangulation;
    qv_twin_fn *twin; /* asked only about open portals */
    qv_id triangle_count;

    /* By triangle: its open portals. A half-edge is open if and only if its twin is. Peeling closes
     * both sides of every portal that leads into a dead end. */
    qv_edge_set *open;

    /* By triangle: whether it must not be peeled. May be NULL. */
    const bool *keep;

    /* Receives, for each peeled triangle, the half-edge of its own that faces its parent. Children
     * come before their parents. It needs room for every triangle, or may be NULL. */
    qv_id *order;
} qv_peeling;

/* Returns how many triangles were peeled. */
qv_id qv_peel_dead_ends(const qv_peeling *peeling);

#endif
