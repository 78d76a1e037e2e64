/* From rows of cells to polygons, in one pass that holds two rows at a time.
 *
 * Only the places where the boundary turns become vertices. Two cells that meet at a corner end up
 * in rings that touch there, which the core lets nothing pass through. */
#ifndef QVF_RASTER_H
#define QVF_RASTER_H

#include "geometry/assemble.h"
#include "read/input.h"

/* Refuses a size that a header claims, if it is not from 1 to QV_PIXELS_MAX cells. */
bool qvf_check_raster_size(int64_t width, int64_t height, qvf_report *report);

/* The cell in column c and row r covers [c, c+1] x [r, r+1]. */
typedef struct qvf_raster {
    size_t width, height;
    bool from_top;    /* the last row comes first */
    qvf_input *input; /* gets the free cells, or if it is of obstacles, the blocked ones */
    qvf_report *report;

    unsigned char *cells; /* the next row, for the reader to fill: 1 if free, and else 0 */

    uint32_t rows;                 /* added so far */
    unsigned char *before, *after; /* 1 if in the polygons, with a 0 at each end */
    uint32_t *starts;              /* the row of the last turn in each column of corners */
    qvf_edges edges;
} qvf_raster;

/* Set the first five members, and zero the rest. It is to be freed even after a failure. */
bool qvf_raster_begin(qvf_raster *raster);
void qvf_raster_free(qvf_raster *raster);

/* Takes `cells`, and leaves them as they are. The last row sets the input's polygons. */
bool qvf_raster_add_row(qvf_raster *raster);

#endif
