/* An image as the text of a URL, for an SVG to hold. */
#ifndef PROGRAM_DATA_URL_H
#define PROGRAM_DATA_URL_H

#include "base/buffer.h"

#include <quickvis_formats.h>

/* "data:image/png;base64," and then the image. */
void put_png_url(buffer *text, const qv_image *image);

#endif
