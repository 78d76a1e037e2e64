/* From a boundary in pieces to polygons that every GIS calls valid.
 *
 * Edges are linked so that each walk hugs one piece of the area, and a walk that returns to a
 * vertex is cut there into simple rings. A sweep then finds each hole its outer ring. Coordinates
 * are only copied, and the cost is n log n.
 *
 *     +---+              +-----+
 *     |   |              |  /\ |
 *     +---+---+          | /  \|    a walk round the area meets the right side twice,
 *         |   |          | \  /|    and is cut into an outer ring and a hole
 *         +---+          |  \/ |
 *     two outer rings    +-----+
 */
#ifndef QV_ASSEMBLE_H
#define QV_ASSEMBLE_H

#include "builders/overlay/sweep.h"

/* The area is on its left. */
typedef struct qv_directed_edge {
    qv_point from, to;
} qv_directed_edge;

typedef QV_ARRAY(qv_directed_edge) qv_directed_edges;

/* Appends the polygons that the edges bound. If they bound none, `sound` is false and nothing is
 * appended. No vertex may lie within an edge. */
bool qv_assemble(const qv_directed_edges *edges, qv_shapes *polygons, bool *sound, qv_job *job);

/* Turns rings that a sweep found sound into valid polygons, and uses the survey up. */
bool qv_regroup(qv_shapes *shapes, qv_ring_survey *survey, qv_job *job);

/* Sweeps, and regroups the rings if they are sound. */
bool qv_try_regroup(qv_shapes *shapes, bool *sound, qv_job *job);

#endif
