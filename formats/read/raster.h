/* What the readers of grids and images share: they fill rows of cells, for the core to trace. */
#ifndef QVF_RASTER_H
#define QVF_RASTER_H

#include "builders/overlay/cells.h"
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
    qv_tracer tracer;
} qvf_raster;

/* Set the first five members, and zero the rest. It is to be freed even after a failure. */
bool qvf_raster_begin(qvf_raster *raster);
void qvf_raster_free(qvf_raster *raster);

/* Takes `cells`, and leaves them as they are. The last row sets the input's polygons. */
bool qvf_raster_add_row(qvf_raster *raster);

#endif
