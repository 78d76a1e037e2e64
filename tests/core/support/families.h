/* Families of maps that come in any size. The numbered ones lie within the square from 0 to 100.
 *
 * The first three keep their obstacles and draw them ever more finely. The others gain obstacles.
 */
#ifndef TEST_FAMILIES_H
#define TEST_FAMILIES_H

#include "drawing.h"

typedef enum family {
    FAMILY_PILLARS, /* sixteen round pillars */
    FAMILY_GEARS,   /* nine wheels, with more and more teeth */
    FAMILY_SPIRAL,  /* one corridor of five turns */
    FAMILY_FOREST,  /* small squares, turned and shifted at random */
    FAMILY_LATTICE, /* small squares in rows, so corners line up and paths tie */
    FAMILY_COUNT
} family;

const char *family_name(family kind);

/* A map with about that many vertices. */
drawing family_draw(family kind, size_t vertices);

/* A point that is free at every size from 200 vertices up. */
qv_point family_source(family kind);

/* A square room from 0 to 1000 with long thin walls, 1/64 apart. Wall i runs from (1, 1 + i / 64)
 * to (999, 900 + i / 64). */
drawing draw_louvre(int walls);

#endif
