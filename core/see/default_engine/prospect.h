/* Prospects: what a line of sight can hope to find beyond a portal.
 *
 * A walk that ends on a window comes into the window's strip of triangles by an edge at the side
 * (see beam.h). For each portal and each of eight octants, the prospect is the least inflow at the
 * side of any strip that a line in that octant could follow from the portal on.
 *
 *              +---a---+---b---+
 *      portal  | \     | \     |          The prospect to the right is at most the least inflow
 *      ------> |   \   |   \   | ...      of a, b, c and d.
 *              +---c---+---d---+
 *
 * So it is infinite into a dead end, and large away from the source. It is only a lower bound: a
 * strip counts if each of its portals can be crossed in the octant, even if no one line crosses
 * them all.
 *
 * Prospects are built in O(n) time, and take 16 bytes for each half-edge. */
#ifndef QV_PROSPECT_H
#define QV_PROSPECT_H

#include "common/source/source.h"

enum {
    QV_OCTANTS = 8,
    QV_HOPELESS = UINT16_MAX /* the prospect where no walk comes in at all */
};

typedef struct qv_prospect {
    /* By the half-edge entered, and by octant. They are rounded down to 16 bits, so that a portal's
     * eight are read together. */
    uint16_t (*beyond)[QV_OCTANTS];
    double per_length; /* their units in one unit of length */
    bool *quiet;       /* by hourglass: no walk starts in it, or comes into it from the side */
} qv_prospect;

/* Sets source->prospect from the source's inflows. */
bool qv_prospect_build(qv_build *build, qv_source *source);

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

/* A length as a prospect, rounded up: no walk with a prospect of this or more is shorter. */
static inline unsigned qv_prospect_ceiling(const qv_prospect *prospect, double length) {
    return (unsigned)qv_max(0, qv_min(QV_HOPELESS, length * prospect->per_length + 1));
}

#endif
