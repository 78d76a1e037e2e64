/* An RGB image to draw on, with smooth strokes and a small alphabet made of them. The letters are
 * built in so that a picture needs no fonts, and is the same on every machine. */
#ifndef PROGRAM_RASTER_H
#define PROGRAM_RASTER_H

#include "base/output.h"
#include "base/plane.h"

typedef struct colour {
    uint8_t red, green, blue;
} colour;

/* Pixel (0, 0) is at the top left, and its centre is the point (0.5, 0.5). */
typedef struct raster {
    size_t width, height;
    colour *pixels;
} raster;

enum {
    LETTER_HEIGHT = 11,
    LETTER_ADVANCE = 10
};

raster raster_create(size_t width, size_t height, colour paper);

/* Whatever falls outside the image is left out. */
void raster_rectangle(raster *image, size_t left, size_t top, size_t width, size_t height,
                      colour fill);
void raster_stroke(raster *image, qv_point a, qv_point b, double width, colour ink);

/* Digits, letters (all as capitals) and ".,+-()". `at` is the text's top left corner. */
void raster_text(raster *image, qv_point at, const char *text, colour ink);

bool raster_write_png(const raster *image, output *out);

#endif
