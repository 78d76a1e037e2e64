/* Rows of like obstacles, where paths tie everywhere. */
#ifndef TEST_TILINGS_H
#define TEST_TILINGS_H

#include "drawing.h"

/* Kept seeds depend on this order, and on the order in which the dice are rolled. */
typedef enum tile {
    TILE_SQUARE,
    TILE_WALL, /* upright or lying */
    TILE_TRIANGLE,
    TILE_BENT_WALL,
    TILE_BOX, /* of any size that fits */
    TILE_DIAMOND,
    TILE_KINDS /* this or more stands for a mixture */
} tile;

typedef struct tiling {
    int rows, pitch;
    int kind;      /* a tile */
    int gap_every; /* one tile in this many is left out */
} tiling;

/* The room runs from 0 to rows * pitch + 1. */
drawing draw_tiling(dice *random, tiling plan);

/* A passage between two rows of teeth, with a way round each. The tips of both rows are mostly
 * on the line y = 0, so that a line of sight of no width may graze them all. A few are a little
 * higher or lower, are thin walls, or touch one. x runs from -4 to 4 * teeth + 4. */
drawing draw_jaws(dice *random, int teeth);

qv_point random_corner(dice *random, const drawing *rings);

#endif
