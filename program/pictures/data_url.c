#include "pictures/data_url.h"

#include <png.h>
#include <stdlib.h>

/* RFC 4648: three bytes become four digits of six bits, and = pads the last four. */
static void put_base64(buffer *text, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t first = 0; first < size; first += 3) {
        size_t count = size - first < 3 ? size - first : 3;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) group = group << 8 | (i < count ? bytes[first + i] : 0);

        char digits[] = "====";
        for (size_t i = 0; i <= count; i++) digits[i] = DIGITS[group >> (18 - 6 * i) & 63];
        put(text, digits);
    }
}

void put_png_url(buffer *text, const qv_image *image) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->columns,
                     .height = (png_uint_32)image->rows,
                     .format = PNG_FORMAT_GRAY};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    uint8_t *bytes = reallocate(NULL, size, 1);

    /* With room for the worst case, it can fail only for want of memory. */
    if (!png_image_write_to_memory(&png, bytes, &size, 0, image->greys, 0, NULL)) out_of_memory();
    put(text, "data:image/png;base64,");
    put_base64(text, bytes, size);
    free(bytes);
}
