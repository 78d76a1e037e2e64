/* Rough directions: the eighths of a turn. */
#ifndef QV_OCTANT_H
#define QV_OCTANT_H

#include "common/base/compiler.h"
#include "common/geometry/side.h"
#include "common/geometry/vector.h"

/* The test of an edge against a diagonal rounds a few times, by 1e-16 of the edge's size each. A
 * direction within this share of the edge's own counts as crossing it both ways. Any value well
 * above those roundings is safe; a larger one only weakens the bounds. */
#define QV_OCTANT_MARGIN 1e-14

enum {
    QV_OCTANTS = 8,
    QV_HALF_TURN_OCTANTS = QV_OCTANTS / 2
};

/* The eighth of a turn that a direction lies in, counterclockwise from the x axis. Three questions
 * tell it. They index a table, since no branch on them could be predicted.
 *
 *        \ 2 | 1 /
 *       3  \ | /  0
 *      ------+------
 *       4  / | \  7
 *        / 5 | 6 \                                                                              */
static inline unsigned qv_octant(qv_point direction) {
    static const uint8_t octant[2][2][2] = {{{0, 1}, {3, 2}}, {{7, 6}, {4, 5}}};
    bool is_down = direction.y < 0, is_left = direction.x < 0;
    bool is_steep = fabs(direction.y) > fabs(direction.x);
    return octant[is_down][is_left][is_steep];
}

/* Bit k is for octant k. */
typedef uint8_t qv_octant_set;

/* From one octant counterclockwise to another, both included. The difference has the bits between
 * them, and borrows one more if they wrap round past octant 7. */
static inline qv_octant_set qv_octants_from(unsigned first, unsigned last) {
    return (qv_octant_set)((2u << last) - (1u << first) - (last < first));
}

/* What is left of a set, of half a turn at most, on one side of an octant. That one always stays.
 * Rounding can put two directions by a diagonal in the wrong order, and either octant then serves
 * for both, but the set must not be left empty. */
static inline qv_octant_set qv_octants_beside(qv_octant_set octants, unsigned octant, int side) {
    const unsigned half_turn_twice = 0x1f1f; /* octants 0 to 4, in each of two bytes */
    unsigned first = side == QV_LEFT ? octant : (octant + QV_HALF_TURN_OCTANTS) % QV_OCTANTS;
    return (qv_octant_set)((octants & half_turn_twice >> (QV_OCTANTS - first)) | 1u << octant);
}

static inline qv_octant_set qv_opposite_octants(qv_octant_set octants) {
    return (qv_octant_set)(octants << QV_HALF_TURN_OCTANTS | octants >> QV_HALF_TURN_OCTANTS);
}

/* The octants in which a line can cross an edge from its right to its left. Boundary k is the
 * direction at the start of octant k, and at the end of the octant before. An octant holds a
 * direction that crosses if either of its boundaries does. */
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
