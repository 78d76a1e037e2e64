/* One SVG file: a picture of a map, with a row of legend under it.
 *
 * Shapes are given in the map's coordinates. A `style` is one or more classes of the style sheet in
 * sheet.c, which holds every colour and line width. Texts are the tool's own, and may hold markup.
 */
#ifndef FIGURES_SHEET_H
#define FIGURES_SHEET_H

#include <stdio.h>

#include "quickvis.h"

typedef struct sheet {
    FILE *file;
    qv_point low, high; /* the part of the plane that is shown */
    double scale;       /* pixels for each unit of the map */
    double key_x;       /* where the next key of the legend starts, in pixels */
    bool pen_is_down;   /* the shape that is being drawn has a point to go on from */
} sheet;

/* A move on the page, in pixels: to the right, and down. */
typedef struct nudge {
    double right, down;
} nudge;

/* Ends the program with the message. */
[[noreturn]] void give_up(const char *message);

static inline void require(bool condition, const char *message) {
    if (!condition) give_up(message);
}

/* Starts FOLDER/NAME.svg, which shows the box from `low` to `high` with a margin round it. */
sheet sheet_open(const char *folder, const char *name, const char *title, qv_point low,
                 qv_point high);
void sheet_close(sheet *page);

/* A shape is begun, given its points, and ended. Closing a ring lets another one follow. */
void sheet_begin(sheet *page, const char *style);
void sheet_point(sheet *page, qv_point point);
void sheet_close_ring(sheet *page);
void sheet_end(sheet *page);

/* Adds the picture's whole outline to the shape, as a ring. */
void sheet_frame(sheet *page);

void sheet_segment(sheet *page, const char *style, qv_point from, qv_point to);
void sheet_polygon(sheet *page, const char *style, const qv_point *points, size_t count);
void sheet_dot(sheet *page, const char *style, qv_point at);

/* A short arrow whose middle is at a point. `direction` is a unit vector. */
void sheet_arrow(sheet *page, const char *style, qv_point at, qv_point direction);

/* The nudge that goes so many pixels along a unit vector of the map. */
nudge nudge_along(qv_point direction, double pixels);

/* Text that is centred at a nudge from a point. */
void sheet_label(sheet *page, const char *style, qv_point at, nudge by, const char *text);

/* The same for a length, to one decimal place, or the sign for infinity. */
void sheet_length(sheet *page, const char *style, qv_point at, nudge by, double length);

typedef enum key_shape {
    KEY_LINE,
    KEY_AREA,
    KEY_DOT,
    KEY_ARROW
} key_shape;

/* Adds a sample of a style to the legend, and what it stands for. */
void sheet_key(sheet *page, key_shape shape, const char *style, const char *text);

#endif
