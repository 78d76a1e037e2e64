/* One map file, of whatever format, as tidy polygons and walls in the file's own coordinates. */
#ifndef QVF_INPUT_H
#define QVF_INPUT_H

#include "base/cursor.h"
#include "geometry/shapes.h"

typedef enum qvf_datum {
    QVF_PLANAR,
    QVF_LONLAT,
    QVF_UNSTATED /* lon/lat if the range allows */
} qvf_datum;

typedef struct qvf_input {
    const char *path, *format;
    qvf_shapes polygons, walls;
    bool valid; /* the polygons are known to need no repair */
    qvf_datum datum;
    char *crs; /* as JSON, if the file names a planar one */
} qvf_input;

/* With `obstacles`, a format that can only hold free space is refused. Messages name `path` from
 * here on. The input is to be freed even after a failure. */
bool qvf_read_input(const char *path, bool obstacles, qvf_input *input, qvf_report *report);
void qvf_input_free(qvf_input *input);

/* Sorts rings as read into the input's polygons and walls. Drops points, and rings too short to
 * enclose anything. Unless these are obstacles, a lone closed line becomes a polygon. */
bool qvf_tidy(const qvf_shapes *raw, bool obstacles, qvf_input *input, qvf_report *report);

/* Each takes the whole text of a file. */
bool qvf_read_mesh(qvf_cursor *cursor, qvf_input *input);
bool qvf_read_grid(qvf_cursor *cursor, qvf_input *input);
bool qvf_read_ros(qvf_cursor *cursor, qvf_input *input);

#endif
