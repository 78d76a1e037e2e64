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

#include "common/triangulation/edge_set.h"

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
