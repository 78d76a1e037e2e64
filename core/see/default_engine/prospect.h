/* What a cone of sight can hope to find beyond a portal.
 *
 * A walk that ends on a window comes up to it from the hidden side, so it enters the strip of
 * triangles under the window by one of the strip's side edges. For each portal and each of eight
 * bearings, the prospect is the least inflow at the side of any strip that a line of that bearing
 * could follow from there. It is infinite into a dead end, and large away from the source.
 * It is built in O(n) time. */
#ifndef QV_PROSPECT_H
#define QV_PROSPECT_H

#include "common/source/source.h"

enum {
    QV_OCTANTS = 8,
    QV_HOPELESS = UINT16_MAX
};

typedef struct qv_prospect {
    uint16_t (*beyond)[QV_OCTANTS]; /* by the half-edge entered; rounded down */
    double per_length;
    bool *quiet; /* by hourglass: no walk comes into it from the side */
} qv_prospect;

bool qv_prospect_build(qv_build *build, qv_source *source);

/* The eighth of a turn that a direction lies in, counterclockwise from the x axis. */
static inline unsigned qv_octant(qv_point v) {
    unsigned below = v.y < 0, backward = (v.x < 0) != below;
    return 4 * below + 2 * backward + ((fabs(v.y) > fabs(v.x)) != backward);
}

/* Nothing with a prospect of this or more is shorter than `length`. */
static inline unsigned qv_prospect_ceiling(const qv_prospect *prospect, double length) {
    return (unsigned)qv_max(0, qv_min(QV_HOPELESS, length * prospect->per_length + 1));
}

#endif
