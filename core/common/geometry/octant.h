/* Rough directions: the eighths of a turn. */
#ifndef QV_OCTANT_H
#define QV_OCTANT_H

#include "common/base/compiler.h"
#include "common/geometry/vector.h"

/* The test of an edge against a diagonal rounds a few times, by 1e-16 of the edge's size each. A
 * direction within this share of the edge's own counts as crossing it both ways. Any value well
 * above those roundings is safe; a larger one only weakens the bounds. */
#define QV_OCTANT_MARGIN 1e-14

enum {
    QV_OCTANTS = 8,
    QV_HALF_TURN_OCTANTS = QV_OCTANTS / 2
};

/* The eighth of a turn that a direction lies in, counterclockwise from the x axis. Its three bits
 * say which half of the turn, which quarter of that, and which half of the quarter. It is found
 * without a branch, since none could be predicted.
 *
 *        \ 2 | 1 /
 *       3  \ | /  0
 *      ------+------
 *       4  / | \  7
 *        / 5 | 6 \                                                                              */
static inline unsigned qv_octant(qv_point direction) {
    bool in_second_half = direction.y < 0;
    bool in_second_quarter = (direction.x < 0) != in_second_half;
    bool in_second_eighth = (fabs(direction.y) > fabs(direction.x)) != in_second_quarter;
    return (in_second_half ? 4u : 0u) + (in_second_quarter ? 2u : 0u) +
           (in_second_eighth ? 1u : 0u);
}

/* Bit k is for octant k. */
typedef uint8_t qv_octant_set;

static inline qv_octant_set qv_opposite_octants(qv_octant_set octants) {
    return (qv_octant_set)(octants << QV_HALF_TURN_OCTANTS | octants >> QV_HALF_TURN_OCTANTS);
}

/* The octants in which a line can cross an edge from its right to its left.
 * Boundary k is the direction at the start of octant k, and at the end of the octant
 * before. An octant holds a direction that crosses if either of its boundaries does. */
QV_INLINE qv_octant_set qv_octants_crossing(qv_point along) {
    double margin = QV_OCTANT_MARGIN * (fabs(along.x) + fabs(along.y));

    /* The edge's cross products with the first four boundaries: (1, 0), (1, 1), (0, 1) and (-1, 1).
     * The other four are the opposites of these. */
    const double inwardness[QV_HALF_TURN_OCTANTS] = {-along.y, along.x - along.y, along.x,
                                                     along.x + along.y};
    unsigned boundaries = 0;
    for (unsigned k = 0; k < QV_HALF_TURN_OCTANTS; k++) {
        boundaries |= (unsigned)(inwardness[k] >= -margin) << k;
        boundaries |= (unsigned)(inwardness[k] <= margin) << (k + QV_HALF_TURN_OCTANTS);
    }
    return (qv_octant_set)(boundaries | boundaries >> 1 | boundaries << (QV_OCTANTS - 1));
}

#endif
