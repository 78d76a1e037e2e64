/* Maps that are built to make a source or a query slow, each with a source and a place for its
 * targets. */
#ifndef TEST_WORST_CASES_H
#define TEST_WORST_CASES_H

#include "support/drawing.h"

typedef struct worst_case {
    drawing rings;
    qv_point from;
    drawing origins;    /* if it is not empty, its points are the source instead */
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

/* ---- Many thin cells across many thin triangles (thin_cells.c) ------------------------------- */

/* A row of piles across a channel whose banks are finely drawn. */
worst_case_fn draw_weir;

/* Long racks side by side, at an angle to the axes. The paths up the aisles nearly tie all along
 * the street at their far end. */
worst_case_fn draw_aisles;

/* A row of posts before a finely drawn bay. */
worst_case_fn draw_fence;

/* Thin wedges all round the source. */
worst_case_fn draw_wedges;

/* Two fences that cross, so that the strips behind one run into the other. */
worst_case_fn draw_crossed_fences;

/* Three fences, one behind another, each with its own pitch. */
worst_case_fn draw_palisades;

/* A ring of posts in a round hall. The source is outside the ring, so that paths pass through it
 * twice, and glance off its two sides. */
worst_case_fn draw_henge;

/* A fence before a bay, with half as many origins as posts scattered before it. */
worst_case_fn draw_crowd_at_fence;

/* A tiny fence in an empty room, so that one triangle reaches from it to the far wall. */
worst_case_fn draw_grating;

/* ---- Many beams side by side (crowded_beams.c) ----------------------------------------------- */

/* An avenue with a third of the posts, and a wood with the rest behind a wall. Most portals are in
 * the wood, where lines do not crowd. */
worst_case_fn draw_avenue_by_wood;

/* An avenue behind two fences, which are in line as the one target sees them. Each window grazes a
 * post of both. */
worst_case_fn draw_avenue_in_line;

/* The same with the second fence far down the avenue. */
worst_case_fn draw_avenue_in_line_far_apart;

/* The paper's method takes one origin, so there is nothing to hand over to. */
worst_case_fn draw_avenue_with_two_origins;

/* ---- Parts ----------------------------------------------------------------------------------- */

/* A small triangle, whose leftmost corner is at x,y. */
void draw_post(drawing *d, double x, double y, double size);

#endif
