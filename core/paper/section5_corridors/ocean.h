/* The extended corridor structure (Section 5 of the paper), of the source's part of the map.
 *
 * With the dead ends peeled off, the triangles that are left form junctions and the corridors
 * between them; the source's own triangles always count as junctions. Pulling a corridor's two
 * sides taut gives its hourglass, which is closed if they touch. Junctions, open hourglasses and
 * the funnels of closed ones make the ocean; what the sides cut off are bays, and the middle of a
 * closed hourglass is a canal. It is built in O(n) time, for users to read. Queries cross the same
 * corridors by the map's own hourglasses, which serve every source. */
#ifndef QV_OCEAN_H
#define QV_OCEAN_H

#include "common/source/source.h"

typedef struct qv_shore {
    size_t begin, end; /* of its points */
    bool is_canal;
} qv_shore;

typedef struct qv_ocean {
    qv_point *point;
    qv_shore *inlet;
    size_t point_count, inlet_count;
    size_t junction_count, corridor_count, canal_count;
} qv_ocean;

bool qv_ocean_build(qv_build *build, qv_source *source);

#endif
