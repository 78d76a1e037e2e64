/* Point location by the chain method (Lee and Preparata, "Location of a Point in a Planar
 * Subdivision and Its Applications", 1977).
 *
 * The triangles are ranked so that each comes after all those below it. Separator k is the chain of
 * edges, from west to east, between the ranks under k and the rest. One binary search along a
 * separator tells whether a point is above or below it, and one over the separators finds its rank.
 *
 *      +----------+
 *      | `-.   4  |
 *      |  3  `-._ |
 *      +==========+        Separator 3 has ranks 1 and 2 below it, and 3 and 4 above.
 *      | `-.   2  |
 *      |  1  `-._ |
 *      +----------+
 *
 * An edge belongs to every separator between the ranks on its two sides. It is stored only in the
 * one that the search meets first, which never needs to ask about it again. So the memory is O(n),
 * as is the time to build; a search takes O(log^2 n).
 *
 * West and east are by qv_precedes, as if the plane were sheared a little: no edge is vertical. */
#ifndef QV_SEPARATORS_H
#define QV_SEPARATORS_H

#include "common/map/map.h"

/* An edge of a separator. */
typedef struct qv_separator_edge {
    qv_id west; /* the corner at that end */
    qv_id edge; /* the half-edge that runs east or, on top of the frame, the only one */
} qv_separator_edge;

/* Ranks start at 1. Rank 0 is below the frame, and the one after the last is above it. */
typedef struct qv_separators {
    qv_separator_edge *edges; /* separator by separator, each from west to east */
    qv_id *start;             /* by separator, and one more: an index into `edges` */
    qv_id *triangle;          /* by rank */
    qv_id *rank;              /* by triangle */
} qv_separators;

/* `by_x` lists the vertices in the order of qv_precedes. The arrays go in the map's pool. */
bool qv_separators_build(qv_build *build, qv_map *map, const qv_id *by_x,
                         qv_separators *separators);

/* A triangle that holds a point inside the frame, perhaps on its boundary. */
qv_id qv_separators_search(const qv_separators *separators, const qv_map *map, qv_point point);

#endif
