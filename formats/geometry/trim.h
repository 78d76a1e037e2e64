/* Cutting away the parts of a curve that come too near to any edge of a map.
 *
 * What is too near to one edge is convex, so it covers one interval of a segment. In a noisy map
 * most segments are covered whole, and mostly by the same edges as the segment before. Those are
 * tried first, and the tree is searched only for what they leave. */
#ifndef QVF_TRIM_H
#define QVF_TRIM_H

#include "geometry/tree.h"

typedef struct qvf_interval {
    double from, to;
} qvf_interval;

enum {
    QVF_RECENT = 4 /* edges remembered */
};

/* Set the first two, and zero the rest. free(trimmer.covered.items) releases it. */
typedef struct qvf_trimmer {
    const qvf_tree *edges;
    double clearance;
    const qvf_segment *recent[QVF_RECENT];
    QVF_ARRAY(qvf_interval) covered;
} qvf_trimmer;

/* Appends, as walls, the parts of the segment from a to b that keep the clearance. A part that
 * starts where the last wall ends continues it. */
bool qvf_add_trimmed(qvf_shapes *out, qvf_trimmer *trimmer, qv_point a, qv_point b);

/* Whether no point of the other segment is within the distance of this one. */
bool qvf_keeps_clear(const qvf_segment *segment, const qvf_segment *other, double distance);

#endif
