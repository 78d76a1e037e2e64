/* From free and blocked cells to polygons, in one pass over the corners of the cells.
 *
 * Only the places where the boundary turns become vertices. Two free cells that meet at a corner
 * end up in rings that touch there, which the core lets nothing pass through. */
#ifndef QVF_RASTER_H
#define QVF_RASTER_H

#include "read/input.h"

typedef struct qvf_raster {
    size_t width, height;
    unsigned char *cells; /* 1 if free, with a blocked border one cell wide; free() releases it */
} qvf_raster;

/* Refuses a size that a header claims, if it is not from 1 to QV_PIXELS_MAX cells. */
bool qvf_check_raster_size(int64_t width, int64_t height, qvf_report *report);

/* All blocked. */
bool qvf_raster_create(qvf_raster *raster, size_t width, size_t height);

static inline unsigned char *qvf_raster_row(const qvf_raster *raster, size_t row) {
    return raster->cells + (row + 1) * (raster->width + 2) + 1;
}

/* Sets the input's polygons. The cell in column c and row r covers [c, c+1] x [r, r+1]. */
bool qvf_trace(const qvf_raster *raster, qvf_input *input, qvf_report *report);

#endif
