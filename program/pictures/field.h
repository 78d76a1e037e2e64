/* A walk's length or a view's area for each pixel of a grid, measured at the pixel's centre. */
#ifndef PROGRAM_FIELD_H
#define PROGRAM_FIELD_H

#include "base/output.h"
#include "scene/scene.h"

typedef struct field {
    qv_point low; /* the corner with the least x and y */
    double pixel_size;
    size_t columns, rows;
    bool in_degrees; /* laid out in lon/lat, and not in the map's plane */
    double *values;  /* row by row from the least y; NaN outside, INFINITY if unreachable */
    double *nearest; /* likewise, for --nearest: the source's number, from 1, or NaN; else NULL */
} field;

/* Whether GDAL is there to write one, which is worth knowing before the grid is measured. */
bool field_can_write_geotiff(const scene *run);
bool field_write_geotiff(const scene *run, const field *grid, output *out);

/* If the map has a coordinate system and the output is a file, a .prj file goes beside it. */
bool field_write_asc(const scene *run, const field *grid, output *out);
bool field_write_png(const scene *run, const field *grid, output *out);

#endif
