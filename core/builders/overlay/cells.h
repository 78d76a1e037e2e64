/* From rows of cells to polygons, in one pass that holds two rows at a time.
 *
 * Only the places where the boundary turns become vertices. Two cells that meet at a corner end up
 * in rings that touch there, which a map lets nothing pass through. */
#ifndef QV_CELLS_H
#define QV_CELLS_H

#include "builders/overlay/assemble.h"

/* The cell in column c and row r covers [c, c+1] x [r, r+1]. Sizes are under 2^32. */
typedef struct qv_tracer {
    size_t width, height;
    bool from_top; /* the last row comes first */
    bool inverted; /* the polygons are to hold the cells that are 0, and not the others */
    qv_job *job;

    uint32_t rows;           /* added so far */
    uint8_t *before, *after; /* 1 if in the polygons, with a 0 at each end */
    uint32_t *starts;        /* the row of the last turn in each column of corners */
    qv_directed_edges edges;
} qv_tracer;

/* Set the first five members, and zero the rest. It is to be freed even after a failure. */
bool qv_tracer_begin(qv_tracer *tracer);
void qv_tracer_free(qv_tracer *tracer);

/* The last row appends the polygons, which are valid. */
bool qv_tracer_add_row(qv_tracer *tracer, const uint8_t *cells, qv_shapes *polygons);

/* Where the cells lie in the world. */
typedef struct qv_placement {
    qv_point origin;
    double size;
    qv_point heading; /* of a row; of length 1 */
} qv_placement;

/* The largest coordinate that a traced corner could get. */
double qv_placement_reach(qv_placement placement, const qv_tracer *tracer);

/* Whether all corners stay within QV_COORDINATE_MAX, and too far apart for rounding to matter. */
bool qv_can_place(qv_placement placement, const qv_tracer *tracer);

void qv_place_traced(qv_placement placement, qv_shapes *polygons);

#endif
