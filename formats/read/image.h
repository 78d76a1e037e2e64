/* The samples of a PNG, PGM or PPM image, as stored: Nav2 applies no gamma either. */
#ifndef QVF_IMAGE_H
#define QVF_IMAGE_H

#include "base/report.h"

typedef struct qvf_image {
    size_t width, height;
    size_t channels;        /* grey, grey and alpha, RGB, or RGB and alpha */
    unsigned white;         /* the largest sample; above 255 each takes two bytes, high one first */
    unsigned char *samples; /* row by row from the top; free() releases it, even after a failure */
} qvf_image;

/* The file's size is checked against the header before the samples are allocated. */
bool qvf_read_image(FILE *file, qvf_image *image, qvf_report *report);

static inline unsigned qvf_sample(const qvf_image *image, size_t index) {
    if (image->white <= UINT8_MAX) return image->samples[index];
    return (unsigned)image->samples[2 * index] << 8 | image->samples[2 * index + 1];
}

#endif
