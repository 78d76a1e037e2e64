/* Maps that are built to make a query slow, each with a source and a place for its targets. */
#ifndef TEST_WORST_CASES_H
#define TEST_WORST_CASES_H

#include "support/drawing.h"

typedef struct worst_case {
    drawing rings;
    qv_point from;
    qv_point low, high; /* targets are in this box, which may have no height or width */
} worst_case;

/* Each takes the number of its posts or teeth. */
typedef worst_case worst_case_fn(int count);

/* The targets look through a fine fence and then down an avenue, so that each of many beams passes
 * many posts. The source is behind a screen at the far end. */
worst_case_fn draw_avenue;

/* No hole. The targets are level with the tips of a row of square teeth. */
worst_case_fn draw_comb;

/* The same with teeth above as well, whose tips are on the same line. The line of sight has no
 * width, and runs along the portals between one row's tips and the other's. */
worst_case_fn draw_zip;

/* The same with a row of diamonds that touch each other, as the cells of a turned grid do. */
worst_case_fn draw_saw;

/* A row of posts with the source on one side. The one target, on the other, is barely in the shadow
 * of a post, so that its path bends too little to show in its length. */
worst_case_fn draw_penumbra;

/* No hole. The path to the one target zigzags between y = 1 and y = 9, in a room from 0 to 10. */
worst_case_fn draw_slalom;

#endif
