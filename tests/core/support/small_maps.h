/* Seeded maps on small whole numbers, for the brute-force solver. All but the last kind are as
 * degenerate as they can be made: corners line up, obstacles touch and paths tie. */
#ifndef TEST_SMALL_MAPS_H
#define TEST_SMALL_MAPS_H

#include "drawing.h"

typedef enum small_kind {
    SMALL_CELLS,      /* a grid of free and blocked squares */
    SMALL_HALF_CELLS, /* some are cut along a diagonal */
    SMALL_MIRRORED,   /* the same, symmetric about the source */
    SMALL_WALLS,      /* thin walls on the lattice, in an empty room */
    SMALL_MIXED,      /* half cells and thin walls */
    SMALL_COLONNADE,  /* a row of squares between two long walls, which get Steiner points */
    SMALL_SCATTERED,  /* triangles and long thin walls at random */
    SMALL_KINDS
} small_kind;

typedef struct small_map {
    drawing walk;
    drawing sight; /* the same with some obstacles left out */
    int size;      /* coordinates run from 0 to this */
    qv_point axis; /* a point on the line of symmetry, if there is one */
    int headroom;  /* y stops short of the size by this much */
} small_map;

small_map small_map_make(small_kind kind, dice *random);

enum {
    LATTICE_SIDE_MAX = 40
};

/* One of the kinds up to SMALL_MIXED, of any size. So many cells in a hundred are free. */
small_map lattice_map_make(small_kind kind, dice *random, int side, int free_percent);
void small_map_free(small_map *map);

/* A point on whole numbers, free or not; often a corner, or on a wall. */
qv_point small_map_point(const small_map *map, dice *random);

#endif
