#include "pictures/raster.h"

#include "base/message.h"

#include <ctype.h>
#include <png.h>
#include <string.h>

/* Each glyph is strokes on a grid 4 wide and 8 high, from the top left: pairs of digits x and y,
 * with a space where the pen is lifted. */
static const char GLYPH_NAMES[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ.,+-()";
static const char *const GLYPHS[] = {"103041473818070110",
                                     "122028 0848",
                                     "01103041430848",
                                     "01103041433424 344547381807",
                                     "38300646",
                                     "40000413334447381807",
                                     "3010010718384744331304",
                                     "004018",
                                     "14030110304143341405071838474534",
                                     "1838474130100104153544",
                                     "082048 1535",
                                     "00083847453404 3443413000",
                                     "4130100107183847",
                                     "00083846423000",
                                     "40000848 0434",
                                     "400008 0434",
                                     "41301001071838474424",
                                     "0008 4048 0444",
                                     "1030 2028 1838",
                                     "4047381807",
                                     "0008 4005 1448",
                                     "000848",
                                     "0800254048",
                                     "08004840",
                                     "103041473818070110",
                                     "08003041443505",
                                     "103041473818070110 2649",
                                     "08003041433404 2448",
                                     "413010010314344547381807",
                                     "0040 2028",
                                     "000718384740",
                                     "002840",
                                     "0018233840",
                                     "0048 4008",
                                     "002440 2428",
                                     "00400848",
                                     "2828",
                                     "2719",
                                     "0444 2226",
                                     "1434",
                                     "30121638",
                                     "10323618"};

raster raster_create(size_t width, size_t height, colour paper) {
    raster image = {width, height, reallocate(NULL, width * height, sizeof(colour))};
    raster_rectangle(&image, 0, 0, width, height, paper);
    return image;
}

void raster_rectangle(raster *image, size_t left, size_t top, size_t width, size_t height,
                      colour fill) {
    for (size_t y = top; y < top + height && y < image->height; y++)
        for (size_t x = left; x < left + width && x < image->width; x++)
            image->pixels[y * image->width + x] = fill;
}

static uint8_t mix(uint8_t under, uint8_t over, double cover) {
    return (uint8_t)lround(under + (over - under) * cover);
}

static size_t within(double place, size_t limit) {
    return (size_t)fmax(0, fmin((double)limit, place));
}

void raster_stroke(raster *image, qv_point a, qv_point b, double width, colour ink) {
    double reach = width / 2 + 0.5;
    size_t bottom = within(ceil(fmax(a.y, b.y) + reach), image->height);
    for (size_t y = within(fmin(a.y, b.y) - reach, image->height); y < bottom; y++) {
        /* Only the part of the stroke near this row matters, which keeps long diagonals cheap. */
        double middle = (double)y + 0.5, from = a.x, to = b.x;
        if (a.y != b.y) {
            from = a.x + (b.x - a.x) * fmax(0, fmin(1, (middle - reach - a.y) / (b.y - a.y)));
            to = a.x + (b.x - a.x) * fmax(0, fmin(1, (middle + reach - a.y) / (b.y - a.y)));
        }

        size_t right = within(ceil(fmax(from, to) + reach), image->width);
        for (size_t x = within(fmin(from, to) - reach, image->width); x < right; x++) {
            double gap = distance_to_segment((qv_point){(double)x + 0.5, middle}, a, b);
            double cover = fmax(0, fmin(1, reach - gap));
            colour *pixel = &image->pixels[y * image->width + x];
            *pixel = (colour){mix(pixel->red, ink.red, cover), mix(pixel->green, ink.green, cover),
                              mix(pixel->blue, ink.blue, cover)};
        }
    }
}

static qv_point glyph_point(qv_point corner, const char *pair) {
    return (qv_point){corner.x + 1.5 + (pair[0] - '0') * 1.5,
                      corner.y + 0.5 + (pair[1] - '0') * (LETTER_HEIGHT - 1) / 8.0};
}

void raster_text(raster *image, qv_point at, const char *text, colour ink) {
    at = (qv_point){round(at.x), round(at.y)};
    for (; *text; text++) {
        const char *name = strchr(GLYPH_NAMES, toupper((unsigned char)*text));
        for (const char *pair = name ? GLYPHS[name - GLYPH_NAMES] : "00"; pair[2];) {
            bool lifted = pair[2] == ' ';
            if (!lifted)
                raster_stroke(image, glyph_point(at, pair), glyph_point(at, pair + 2),
                              *text == '.' ? 2.2 : 1.2, ink);
            pair += lifted ? 3 : 2;
        }
        at.x += LETTER_ADVANCE;
    }
}

bool raster_write_png(const raster *image, output *out) {
    _Static_assert(sizeof(colour) == 3, "pixels are handed to libpng as they are");
    FILE *stream = output_stream(out);
    if (!stream) return false;
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    bool encoded = png_image_write_to_stdio(&png, stream, 0, image->pixels, 0, NULL);
    if (!encoded && !ferror(stream)) note("cannot encode the picture: %s", png.message);
    return output_stream_close(out, stream) && encoded;
}
