/* The rows of a PNG, PGM or PPM image, one at a time, as stored: Nav2 applies no gamma either. Only
 * an interlaced PNG is held whole. */
#ifndef QVF_IMAGE_H
#define QVF_IMAGE_H

#include "base/report.h"

#define QVF_FULL 65535U /* white, or opaque */
#define QVF_STEP 257U   /* from one value of eight bits to the next */

typedef struct qvf_colour {
    unsigned red, green, blue, opacity; /* from 0 to QVF_FULL */
} qvf_colour;

typedef struct qvf_image {
    size_t width, height;
    size_t channels; /* grey or an index, grey and opacity, RGB, or RGB and opacity */
    unsigned white;  /* the largest sample; above 255 each takes two bytes, high one first */
    bool has_opacity, has_palette;
    qvf_colour palette[UINT8_MAX + 1];
} qvf_image;

/* In bytes. */
size_t qvf_pixel_size(const qvf_image *image);

/* A sample above `white` means nothing, so its pixel is grey and transparent. */
qvf_colour qvf_colour_of(const qvf_image *image, const unsigned char *pixel);

/* Is given each row, from the top. Returning false ends the reading. */
typedef bool qvf_row_fn(void *context, const qvf_image *image, const unsigned char *row);

/* The file's size is checked against the header before anything is allocated on its word. */
bool qvf_read_image(FILE *file, qvf_row_fn *take_row, void *context, qvf_report *report);

#endif
