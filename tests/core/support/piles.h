/* Piles of obstacles and thin walls that overlap, cross, share edges and stick out of their room.
 */
#ifndef TEST_PILES_H
#define TEST_PILES_H

#include "drawing.h"

enum {
    PILE_MAX = 40, /* obstacles */
    PILE_SIDE = 16 /* of the room, before it is moved */
};

typedef enum pile_kind {
    PILE_ON_GRID,     /* whole numbers, so most things touch or run along others */
    PILE_OFF_GRID,    /* any doubles */
    PILE_TURNED_GRID, /* what touched on the grid now misses or crosses by a rounding */
    PILE_KINDS
} pile_kind;

/* Obstacle 0 is a door that shuts a doorway, so no walk leads from the west to the east. The door
 * is thick or thin, and overlaps its jambs or just reaches them. The other obstacles are boxes,
 * some with a hole, triangles and bent walls. Each is valid by itself. */
typedef struct pile {
    drawing room, obstacles;
    size_t count, first_ring[PILE_MAX + 1];
    motion placed;
} pile;

pile draw_pile(uint64_t seed);

/* The same pile, before it is turned and moved. */
pile draw_upright_pile(uint64_t seed);
void pile_free(pile *p);

/* Its handle is its index. */
qv_obstacle pile_obstacle(const pile *p, size_t index);

/* A random place in that half of the room, which may be in an obstacle. */
qv_point pile_place(const pile *p, dice *random, bool east);

#endif
