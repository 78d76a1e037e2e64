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
#include "see/default_engine/prospect_vector.h"

typedef struct qv_prospect {
    qv_prospects *beyond; /* by the exit from a triangle, rounded down; hopeless at a wall */
    double per_length;    /* their units in one unit of length */
    bool *quiet;          /* by hourglass: no walk starts in it, or comes into it from the side */
} qv_prospect;

/* Sets source->prospect from the source's inflows. */
bool qv_prospect_build(qv_build *build, qv_source *source);

/* A length as a prospect, rounded up: no walk with a prospect of this or more is shorter. */
static inline int16_t qv_prospect_ceiling(const qv_prospect *prospect, double length) {
    return (int16_t)qv_max(0, qv_min(QV_HOPELESS, length * prospect->per_length + 1));
}

#endif
