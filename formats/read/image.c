#include "read/image.h"

#include <png.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "read/raster.h"

enum {
    DEFLATE_RATIO_MAX = 1032
};

static size_t row_size(const qvf_image *image) {
    return image->width * image->channels * (image->white > UINT8_MAX ? 2 : 1);
}

static bool cut_short(const qvf_image *image, qvf_report *report) {
    return QVF_FAIL(
        report, 0,
        "the file does not hold the %zu by %zu pixels that its header says; it may have "
        "been cut short",
        image->width, image->height);
}

/* `least` is the fewest bytes that could hold the image. */
static bool allocate(qvf_image *image, uint64_t least, uint64_t file_size, qvf_report *report) {
    if (least > file_size) return cut_short(image, report);
    image->samples = calloc(image->height, row_size(image));
    return image->samples != NULL;
}

/* ---- PGM and PPM ----------------------------------------------------------------------------- */

/* A comment reads as the line end that closes it. */
static int next_byte(FILE *file) {
    int c = getc_unlocked(file);
    if (c != '#') return c;
    while (c != '\n' && c != '\r' && c != EOF) c = getc_unlocked(file);
    return c;
}

/* Takes one byte after the digits, which is all that may come between header and raw samples. */
static bool read_decimal(FILE *file, int64_t *value) {
    int c = next_byte(file);
    while (c != EOF && c <= ' ') c = next_byte(file);
    if (c < '0' || c > '9') return false;
    for (*value = 0; c >= '0' && c <= '9'; c = next_byte(file))
        if (*value < INT64_MAX / 100) *value = *value * 10 + (c - '0');
    return c <= ' ';
}

static bool read_plain_samples(FILE *file, qvf_image *image, qvf_report *report) {
    unsigned char *out = image->samples;
    for (size_t i = 0; i < image->width * image->height * image->channels; i++) {
        int64_t sample = 0;
        bool found = read_decimal(file, &sample);
        if (!found && feof(file)) return cut_short(image, report);
        if (!found || sample > image->white)
            return QVF_FAIL(report, 0, "pixel %zu is not a whole number from 0 to %u",
                            i / image->channels + 1, image->white);
        if (image->white > UINT8_MAX) *out++ = (unsigned char)(sample >> 8);
        *out++ = (unsigned char)sample;
    }
    return true;
}

static bool read_netpbm(FILE *file, int kind, uint64_t file_size, qvf_image *image,
                        qvf_report *report) {
    int64_t width, height, white;
    if (!read_decimal(file, &width) || !read_decimal(file, &height) ||
        !read_decimal(file, &white) || white < 1 || white > UINT16_MAX)
        return QVF_FAIL(report, 0,
                        "the header needs a width, a height, and a largest value from 1 to 65535");
    if (!qvf_check_raster_size(width, height, report)) return false;
    *image = (qvf_image){(size_t)width, (size_t)height, kind == '3' || kind == '6' ? 3 : 1,
                         (unsigned)white, NULL};
    if (!allocate(image, (uint64_t)image->height * row_size(image), file_size, report))
        return false;
    if (kind < '5') return read_plain_samples(file, image, report);
    return fread(image->samples, row_size(image), image->height, file) == image->height ||
           cut_short(image, report);
}

/* ---- PNG ------------------------------------------------------------------------------------- */

static void on_png_error(png_structp png, png_const_charp message) {
    qvf_set_fault(png_get_error_ptr(png), QV_BAD_MAP, 0,
                  "the PNG image is damaged or cut short (%s); save it again", message);
    png_longjmp(png, 1);
}

static void on_png_warning(png_structp png, png_const_charp message) {
    (void)png; /* they are about chunks that a map does not use */
    (void)message;
}

static bool decode_png(png_structp png, png_infop info, uint64_t file_size, qvf_image *image) {
    qvf_report *report = png_get_error_ptr(png);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* ours give a better message */
    png_read_info(png, info);
    image->width = png_get_image_width(png, info);
    image->height = png_get_image_height(png, info);
    if (!qvf_check_raster_size((int64_t)image->width, (int64_t)image->height, report)) return false;
    uint64_t least = (uint64_t)png_get_rowbytes(png, info) * image->height / DEFLATE_RATIO_MAX;
    if (least > file_size) return cut_short(image, report); /* before libpng allocates a row */

    png_set_expand(png); /* palettes, depths under 8, and a transparent colour */
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    image->channels = png_get_channels(png, info);
    image->white = png_get_bit_depth(png, info) > 8 ? UINT16_MAX : UINT8_MAX;
    if (!allocate(image, least, file_size, report)) return false;
    for (int pass = 0; pass < passes; pass++)
        for (size_t row = 0; row < image->height; row++)
            png_read_row(png, image->samples + row * row_size(image), NULL);
    return true;
}

static bool catch_png(png_structp png, png_infop info, uint64_t file_size, qvf_image *image) {
    if (setjmp(png_jmpbuf(png))) return false;
    return decode_png(png, info, file_size, image);
}

static bool read_png(FILE *file, uint64_t file_size, qvf_image *image, qvf_report *report) {
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, report, on_png_error, on_png_warning);
    if (!png) return false;
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_sig_bytes(png, 2);
    bool done = info && catch_png(png, info, file_size, image);
    png_destroy_read_struct(&png, &info, NULL);
    return done;
}

bool qvf_read_image(FILE *file, qvf_image *image, qvf_report *report) {
    *image = (qvf_image){0};
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0) return qvf_fail_system(report, "read", "it");
    int first = getc(file), second = getc(file);
    if (first == 0x89 && second == 'P')
        return read_png(file, (uint64_t)facts.st_size, image, report);
    if (first == 'P' && (second == '2' || second == '3' || second == '5' || second == '6'))
        return read_netpbm(file, second, (uint64_t)facts.st_size, image, report);
    return QVF_FAIL(report, 0, "this is not a PGM or PNG image; save it as one of those");
}
