/* The extended corridor structure (Section 5.1 of the paper), of the source's part of the map.
 *
 * With the dead ends peeled off, the triangles that are left form O(h) junctions and the corridors
 * between them. Pulling a corridor's two sides taut gives its hourglass, which is closed if they
 * touch. The junctions, the open hourglasses and the two funnels of each closed one make the ocean.
 * The rest is inlets: a bay is a pocket behind one edge of a taut side, its gate, and a canal is
 * the middle of a closed hourglass, with a gate at each end.
 *
 *        an open hourglass                          a closed hourglass
 *           _______                                _______________
 *          /  bay  \                              /               \###/-------o
 *     o---o . . . . o---o                 o------o .     canal     \#/        |
 *     |                 |                 |          ' x            y   ocean |
 *     |      ocean      |                 |  ocean    /#\             ' .     |
 *     o-----------------o                 o----------/###\________________o---o
 *
 * Dots are gates. Both sides of the closed hourglass, pulled taut, run from x to y.
 *
 * The paper makes the source an obstacle. Here the triangles that touch it count as junctions,
 * which also serves for a source on a wall.
 *
 * It is built in O(n) time, for users to read. No query consults it: they cross the same corridors
 * by the map's own hourglasses, which serve every source, and the paper's window set S(q) comes
 * from the default engine's beams.
 *
 *     ocean.c      finds the junctions, and follows the corridors
 *     inlets.c     pulls a corridor taut, and outlines what that cuts off */
#ifndef QV_OCEAN_H
#define QV_OCEAN_H

#include "common/source/source.h"

typedef struct qv_inlet_record {
    size_t begin, end; /* of its outline in qv_ocean.point, counterclockwise */
    bool is_canal;     /* otherwise it is a bay */
} qv_inlet_record;

typedef struct qv_ocean {
    qv_point *point; /* the outlines of all the inlets, one after another */
    qv_inlet_record *inlet;
    size_t point_count, inlet_count;
    size_t junction_count, corridor_count, canal_count;
} qv_ocean;

/* Builds source->ocean. */
bool qv_ocean_build(qv_build *build, qv_source *source);

#endif
