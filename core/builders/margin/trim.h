/* Cutting away the parts of a curve that come too near to any edge of a map.
 *
 * What is too near to one edge is convex, so it covers one interval of a segment. In a noisy map
 * most segments are covered whole, and mostly by the same edges as the segment before. Those are
 * tried first, and the tree is searched only for what they leave. */
#ifndef QV_TRIM_H
#define QV_TRIM_H

#include "builders/shapes/edge_tree.h"

typedef struct qv_ruler_range {
    double from, to;
} qv_ruler_range;

enum {
    QV_RECENT_EDGES = 4 /* edges remembered */
};

/* Set the first two and the pool, and zero the rest. QV_DISCARD(trimmer.covered) releases it. */
typedef struct qv_trimmer {
    const qv_edge_tree *edges;
    double clearance;
    const qv_ring_edge *recent[QV_RECENT_EDGES];
    QV_ARRAY(qv_ruler_range) covered;
} qv_trimmer;

/* Appends, as walls, the parts of the segment from a to b that keep the clearance. A part that
 * starts where the last wall ends continues it. */
bool qv_add_trimmed(qv_shapes *out, qv_trimmer *trimmer, qv_point a, qv_point b);

/* Whether no point of the other segment is within the distance of this one. */
bool qv_keeps_clear(const qv_ring_edge *segment, const qv_ring_edge *other, double distance);

#endif
