/* One map file, of whatever format, as tidy polygons and walls in the file's own coordinates. */
#ifndef QVF_INPUT_H
#define QVF_INPUT_H

#include "base/cursor.h"
#include "builders/overlay/cells.h"
#include "gdal/dataset.h"

/* The image that a ROS map was traced from. */
typedef struct qvf_backdrop {
    char *path; /* NULL for other formats */
    qv_placement placement;
} qvf_backdrop;

typedef struct qvf_input {
    const char *path, *format;
    const char *unit; /* of lengths, if the format has one */
    bool obstacles;   /* it is read as obstacles, not as free space */
    qv_shapes polygons, walls;
    bool valid; /* the polygons are known to need no repair */
    qvf_claim claim;
    char *crs_member; /* of GeoJSON, as JSON, to be written again as it was */
    qvf_backdrop backdrop;
} qvf_input;

/* Messages name `path` from here on. The input is to be freed even after a failure. */
bool qvf_read_input(const char *path, bool obstacles, const qvf_selection *selection,
                    qvf_input *input, qvf_report *report);
void qvf_input_free(qvf_input *input);

/* Sorts rings as read into the input's polygons and walls. Drops points, and rings too short to
 * enclose anything. Unless these are obstacles, a lone closed line becomes a polygon. */
bool qvf_tidy(const qv_shapes *raw, bool obstacles, qvf_input *input, qvf_report *report);

/* Each takes the whole text of a file. */
bool qvf_read_mesh(qvf_cursor *cursor, qvf_input *input);
bool qvf_read_grid(qvf_cursor *cursor, qvf_input *input);
bool qvf_read_ros(qvf_cursor *cursor, qvf_input *input);

#endif
