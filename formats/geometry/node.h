/* Giving thin walls a shared vertex wherever they cross each other or a ring, as the core asks.
 *
 * A crossing point is rounded, and so bends both edges a little. That must not open a gap where
 * something only touched them, so such places become vertices first. It may also make new
 * crossings, so the search repeats until there are none, and crossings within 2^-44 of the largest
 * coordinate become one point, which ends the chase where many walls nearly meet. Walls that
 * nearly run along each other would breed crossings without end, so they get none: each is bent
 * through the other's ends that are as near to it as that.
 *
 * GEOS can node lines too, but it misses some nearly collinear crossings, and returns pieces that
 * no longer know their rings. */
#ifndef QVF_NODE_H
#define QVF_NODE_H

#include "geometry/geos.h"

typedef struct qvf_noding {
    bool finished;   /* no crossing is left */
    bool too_many;   /* the crossings would pass QV_VERTICES_MAX */
    bool rings_bent; /* so that the polygons may need repair */
    qv_point last_crossing;
} qvf_noding;

/* The polygons are valid, and the walls are tidy. */
bool qvf_node(qvf_geos geos, qvf_shapes *polygons, qvf_shapes *walls, qvf_noding *outcome);

/* Bends edges through those of the other's vertices that lie on them but for rounding. Two maps
 * that shared a stretch then still do, after one of them gained crossings on it. */
bool qvf_adopt_vertices(qvf_geos geos, qvf_shapes *shapes, const qvf_shapes *other);

#endif
