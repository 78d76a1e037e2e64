/* An SVG picture of part of the plane, with a caption, a scale and a legend.
 *
 * Whatever is drawn with one pen becomes one group, and earns the pen a place in the legend. The
 * picture brings its own paper, so it reads the same on light and dark pages. Detail under half a
 * pixel is dropped, which bounds the file's size for finely drawn maps. */
#ifndef PROGRAM_CANVAS_H
#define PROGRAM_CANVAS_H

#include "base/buffer.h"
#include "base/plane.h"

#include <quickvis_formats.h>

typedef struct pen {
    const char *name;          /* the group's id, for style sheets and editors */
    const char *label;         /* in the legend; NULL to stay out of it */
    const char *fill, *stroke; /* NULL for none */
    double width;
    double transparency; /* of the fill */
    double dot;          /* the radius of its dots; the legend shows one if this is set */
    const char *dashes;
} pen;

typedef struct canvas {
    box shown;
    bool y_down;
    double scale;
    qv_point corner, size; /* of the map's part of the page, in pixels */
    buffer body;
    pen current;
    const char *tint;
    bool in_group, in_path;
    size_t path_start;
    pen *legend;
    size_t legend_count, legend_capacity;
} canvas;

void canvas_begin(canvas *page, box shown, bool y_down);

/* Appends the whole document to `svg`, and frees the canvas. */
void canvas_finish(canvas *page, const char *caption, const char *unit, buffer *svg);

void canvas_pen(canvas *page, pen next);

/* Another colour for the fill and stroke of the rings that follow, until the next pen. */
void canvas_tint(canvas *page, const char *colour);

void canvas_line(canvas *page, const qv_point *points, size_t count);
void canvas_segment(canvas *page, qv_point a, qv_point b);

/* Rings drawn in a row fill by the even-odd rule, until canvas_end_path or anything else is drawn.
 */
void canvas_ring(canvas *page, const qv_point *points, size_t count);
void canvas_box(canvas *page, box outline);
void canvas_end_path(canvas *page);

/* The closed rings of a shape, or else its lines. */
void canvas_rings(canvas *page, const qv_ring *rings, size_t count, bool closed);

void canvas_dot(canvas *page, qv_point at);

/* The pen's stroke goes under the letters, as a halo. */
void canvas_label(canvas *page, qv_point at, const char *text);

/* A dot of the pen's that is stretched to hold the text. */
void canvas_badge(canvas *page, qv_point at, const char *text);

/* `heading` is in degrees in the plane, and `length` in pixels. */
void canvas_arrow(canvas *page, qv_point from, double heading, double length);

/* It is embedded, as a PNG, so that the picture stays one file. */
void canvas_image(canvas *page, const qv_image *image);

#endif
