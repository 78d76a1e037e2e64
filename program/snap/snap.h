/* --snap: moves a point or a line that lies just outside free space onto it.
 *
 * A point moves in a straight line. It may leave the obstacle that it starts in, and then crosses
 * no other, nor a thin wall. Of the places that this allows, it takes the nearest that is of use to
 * the query, or else the nearest:
 *
 *     #########
 *     ##  ##p##    room, where     p goes right, into the room, though the speck of free space on
 *     #########    the source is   its left may be nearer
 */
#ifndef PROGRAM_SNAP_H
#define PROGRAM_SNAP_H

#include "snap/edge_tree.h"

typedef struct free_space {
    const qv_map *map;
    const edge_tree *edges; /* of the map's rings */
} free_space;

/* Whether the query has an answer at this free point. */
typedef bool usefulness_test(const void *context, qv_workspace *work, qv_point at);

typedef struct snapper {
    free_space onto;  /* where things must land */
    free_space walls; /* the same, or the map as it was before the walker's radius shrank it */
    double distance;  /* the farthest that anything moves; may be INFINITY */
    qv_workspace *work;

    /* Without a test, any place will do but a speck: a small part of the map, which is no wider
     * than twice the distance. */
    usefulness_test *is_useful;
    const void *context;
} snapper;

/* Where a point that is not free goes, or NOWHERE. */
qv_point snap_point(const snapper *rules, qv_point from);

/* Free segments and points, two ends for each. A zeroed list is empty. */
typedef struct segment_list {
    qv_point *ends;
    size_t count, capacity; /* of ends */
} segment_list;

/* Adds where the points of a segment go, unless all are free. Those inside obstacles, as opposed to
 * too near one, move only with `from_obstacles`. */
void snap_segment(const snapper *rules, qv_point a, qv_point b, bool from_obstacles,
                  segment_list *moved);

/* Whether the segment's middle is within the distance of a wall that is nearly parallel to it. */
bool runs_along_a_wall(const snapper *rules, qv_point a, qv_point b);

#endif
