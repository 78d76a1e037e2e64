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
 * The ocean's boundary is O(h) convex chains, its shores. Nothing sees through a canal, so sight in
 * the ocean goes from junction to junction until it meets a shore. It is built in O(n) time.
 *
 *     ocean.c        finds the junctions, and follows the corridors
 *     inlets.c       pulls a corridor taut, and outlines what that cuts off, for users to read
 *     shores.c       records the taut sides
 *     candidates.h   finds from all this the windows that a target needs */
#ifndef QV_OCEAN_H
#define QV_OCEAN_H

#include "common/source/source.h"
#include "common/triangulation/edge_set.h"

typedef struct qv_inlet_record {
    size_t begin, end; /* of its outline in qv_ocean.point, counterclockwise */
    bool is_canal;     /* otherwise it is a bay */
} qv_inlet_record;

enum {
    QV_EAST,
    QV_NORTH,
    QV_WEST,
    QV_SOUTH
};

/* A chain of walls and gates that has the ocean on its left, and turns only to the right. All its
 * edges head within an eighth of a turn of one of the four directions, so it cannot curl back. */
typedef struct qv_shore {
    qv_id first, last; /* its corners, in qv_ocean.shore_corner */
    int heading;
} qv_shore;

/* The ocean beyond one edge of a junction: an open hourglass, a funnel of a closed one, or just the
 * edge, if that is a wall or a gate. */
typedef struct qv_channel {
    qv_id first_shore, end_shore;
    qv_id far_entry; /* of an open hourglass, into the junction at its other end; else QV_NONE */
    qv_id apex;      /* of a funnel: the corner at which the canal starts; else QV_NONE */
} qv_channel;

typedef struct qv_ocean {
    /* By triangle: the edges that lead toward a junction, and the own slot if it is one. That is
     * one edge in a dead end, two in a corridor, and in a junction those of its corridors. */
    qv_edge_set *ways;

    /* By triangle, and one more: how many forks have lower numbers. A fork is a junction, or a
     * triangle in which a corridor leaves its sleeve, as it may on the way to the source. */
    qv_id *forks_before;

    qv_channel *channel; /* three for each fork */
    qv_shore *shore;
    qv_id *shore_corner;
    qv_id shore_count, shore_corner_count;

    /* The inlets are outlined only for QV_FOR_STRUCTURE. */
    qv_point *point; /* the outlines, one after another */
    qv_inlet_record *inlet;
    size_t point_count, inlet_count;
    size_t junction_count, corridor_count, canal_count;
} qv_ocean;

/* Builds source->ocean. */
bool qv_ocean_build(qv_build *build, qv_source *source);

static inline bool qv_is_junction(const qv_ocean *ocean, qv_id triangle) {
    return qv_has_edge(ocean->ways, qv_own_slot(triangle));
}

/* For a half-edge of a junction. */
static inline qv_id qv_channel_index(const qv_ocean *ocean, qv_id edge) {
    return 3 * ocean->forks_before[qv_triangle_of(edge)] + qv_edge_index(edge);
}

static inline size_t qv_channel_count(const qv_map *map, const qv_ocean *ocean) {
    return 3 * (size_t)ocean->forks_before[map->free_count];
}

#endif
