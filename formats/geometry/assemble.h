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
#ifndef QVF_ASSEMBLE_H
#define QVF_ASSEMBLE_H

#include "geometry/sweep.h"

/* The area is on its left. */
typedef struct qvf_edge {
    qv_point from, to;
} qvf_edge;

typedef QVF_ARRAY(qvf_edge) qvf_edges;

/* Appends those of a tidy ring with these points, as it runs or else backward. */
bool qvf_add_edges(qvf_edges *edges, const qv_point *points, const qvf_ring *ring, bool forward);

/* Appends the polygons that the edges bound. If they bound none, `sound` is false and nothing is
 * appended. No vertex may lie within an edge. */
bool qvf_assemble(const qvf_edges *edges, qvf_shapes *polygons, bool *sound, qvf_report *report);

/* The same, together with some finished rings. The edges are appended to those, as rings. */
bool qvf_assemble_with(qvf_shapes *rings, const qvf_edges *edges, qvf_shapes *polygons, bool *sound,
                       qvf_report *report);

/* Turns rings that a sweep found sound into valid polygons, and uses the survey up. */
bool qvf_regroup(qvf_shapes *shapes, qvf_survey *survey, qvf_report *report);

/* Sweeps, and regroups the rings if they are sound. It cannot be cancelled. */
bool qvf_try_regroup(qvf_shapes *shapes, bool *sound);

#endif
