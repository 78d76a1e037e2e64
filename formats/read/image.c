#include "read/image.h"

#include <png.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "read/raster.h"

enum {
    DEFLATE_RATIO_MAX = 1032,
    PIXEL_SIZE_MAX = 8 /* four channels of two bytes */
};

size_t qvf_pixel_size(const qvf_image *image) {
    return image->channels * (image->white > UINT8_MAX ? 2 : 1);
}

static size_t row_size(const qvf_image *image) {
    return image->width * qvf_pixel_size(image);
}

static unsigned sample_of(const qvf_image *image, const unsigned char *pixel, size_t channel) {
    if (image->white <= UINT8_MAX) return pixel[channel];
    return (unsigned)pixel[2 * channel] << 8 | pixel[2 * channel + 1];
}

qvf_colour qvf_colour_of(const qvf_image *image, const unsigned char *pixel) {
    if (image->has_palette) return image->palette[*pixel];

    unsigned values[4] = {0};
    for (size_t i = 0; i < image->channels; i++) {
        unsigned sample = sample_of(image, pixel, i);
        if (sample > image->white) return (qvf_colour){QVF_FULL / 2, QVF_FULL / 2, QVF_FULL / 2, 0};
        values[i] = (sample * QVF_FULL + image->white / 2) / image->white;
    }
    unsigned opacity = image->has_opacity ? values[image->channels - 1] : QVF_FULL;
    if (image->channels < 3) return (qvf_colour){values[0], values[0], values[0], opacity};
    return (qvf_colour){values[0], values[1], values[2], opacity};
}

typedef struct reader {
    FILE *file;
    uint64_t file_size;
    qvf_row_fn *take_row;
    void *context;
    qvf_report *report;

    qvf_image image;
    unsigned char *samples; /* of one row, or of all if they are interlaced */
} reader;

static bool cut_short(const qvf_image *image, qvf_report *report) {
    return QVF_FAIL(
        report, 0,
        "the file does not hold the %zu by %zu pixels that its header says; it may have "
        "been cut short",
        image->width, image->height);
}

/* The decoder holds two more rows of its own. */
static bool afford_rows(const reader *r, size_t rows, double bytes_in_row) {
    bool whole = rows > 1;
    return qvf_afford(r->report, (double)(rows + 2) * bytes_in_row,
                      whole ? "its pixels" : "its rows",
                      whole ? "save it without interlacing" : "crop it");
}

static bool allocate(reader *r, size_t rows) {
    if (!afford_rows(r, rows, (double)r->image.width * (double)qvf_pixel_size(&r->image)))
        return false;
    r->samples = calloc(rows * r->image.width, qvf_pixel_size(&r->image));
    return r->samples != NULL;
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

static bool read_plain_row(reader *r, size_t row) {
    const qvf_image *image = &r->image;
    unsigned char *out = r->samples;
    for (size_t i = 0; i < image->width * image->channels; i++) {
        int64_t sample = 0;
        bool found = read_decimal(r->file, &sample);
        if (!found && feof(r->file)) return cut_short(image, r->report);
        if (!found || sample > image->white)
            return QVF_FAIL(r->report, 0, "pixel %zu is not a whole number from 0 to %u",
                            row * image->width + i / image->channels + 1, image->white);
        if (image->white > UINT8_MAX) *out++ = (unsigned char)(sample >> 8);
        *out++ = (unsigned char)sample;
    }
    return true;
}

static bool read_raw_row(reader *r) {
    return fread(r->samples, row_size(&r->image), 1, r->file) == 1 ||
           cut_short(&r->image, r->report);
}

/* `kind` is the digit after the P: 2 and 3 are plain, and 3 and 6 have colour. */
static bool read_netpbm(reader *r, int kind) {
    int64_t width, height, white;
    if (!read_decimal(r->file, &width) || !read_decimal(r->file, &height) ||
        !read_decimal(r->file, &white) || white < 1 || white > UINT16_MAX)
        return QVF_FAIL(r->report, 0,
                        "the header needs a width, a height, and a largest value from 1 to 65535");
    if (!qvf_check_raster_size(width, height, r->report)) return false;

    qvf_image *image = &r->image;
    image->width = (size_t)width;
    image->height = (size_t)height;
    image->channels = kind == '3' || kind == '6' ? 3 : 1;
    image->white = (unsigned)white;
    if ((uint64_t)(width * height) * qvf_pixel_size(image) > r->file_size)
        return cut_short(image, r->report);
    if (!allocate(r, 1)) return false;

    for (size_t row = 0; row < image->height; row++) {
        bool found = kind < '5' ? read_plain_row(r, row) : read_raw_row(r);
        if (!found || !r->take_row(r->context, image, r->samples)) return false;
    }
    return true;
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

/* An index that the palette lacks is black, as it is to libpng. */
static void read_palette(png_structp png, png_infop info, qvf_image *image) {
    png_colorp colours = NULL;
    png_bytep opacities = NULL;
    int colour_count = 0, opacity_count = 0;
    png_get_PLTE(png, info, &colours, &colour_count);
    png_get_tRNS(png, info, &opacities, &opacity_count, NULL);

    image->has_palette = true;
    image->has_opacity = opacity_count > 0;
    for (int i = 0; i <= UINT8_MAX; i++) {
        png_color c = i < colour_count ? colours[i] : (png_color){0};
        unsigned opacity = i < opacity_count ? opacities[i] : UINT8_MAX;
        image->palette[i] = (qvf_colour){c.red * QVF_STEP, c.green * QVF_STEP, c.blue * QVF_STEP,
                                         opacity * QVF_STEP};
    }
}

static bool read_png_header(reader *r, png_structp png, png_infop info) {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); /* ours give a better message */
    /* Texts and colour profiles are skipped unread, since each may unpack to megabytes. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);

    qvf_image *image = &r->image;
    image->width = png_get_image_width(png, info);
    image->height = png_get_image_height(png, info);
    if (!qvf_check_raster_size((int64_t)image->width, (int64_t)image->height, r->report))
        return false;
    uint64_t least = (uint64_t)png_get_rowbytes(png, info) * image->height / DEFLATE_RATIO_MAX;
    if (least > r->file_size) return cut_short(image, r->report);
    return afford_rows(r, 1, (double)image->width * PIXEL_SIZE_MAX); /* before libpng takes them */
}

/* Returns the number of passes over the image. */
static int choose_layout(qvf_image *image, png_structp png, png_infop info) {
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
        read_palette(png, info, image);
        png_set_packing(png); /* to a byte for each pixel */
    } else {
        png_set_expand(png); /* depths under 8, and a transparent colour */
    }
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);

    image->channels = png_get_channels(png, info);
    image->white = png_get_bit_depth(png, info) > 8 ? UINT16_MAX : UINT8_MAX;
    if (image->channels % 2 == 0) image->has_opacity = true;
    return passes;
}

static bool decode_png(reader *r, png_structp png, png_infop info) {
    if (!read_png_header(r, png, info)) return false;
    const qvf_image *image = &r->image;
    size_t passes = (size_t)choose_layout(&r->image, png, info);
    size_t held = passes > 1 ? image->height : 1;
    if (!allocate(r, held)) return false;

    for (size_t pass = 1; pass <= passes; pass++) {
        for (size_t row = 0; row < image->height; row++) {
            unsigned char *samples = r->samples + row % held * row_size(image);
            png_read_row(png, samples, NULL);
            bool done = pass == passes ? r->take_row(r->context, image, samples)
                                       : qvf_tick(r->report, "reading", 0, image->height);
            if (!done) return false;
        }
    }
    return true;
}

static bool catch_png(reader *r, png_structp png, png_infop info) {
    if (setjmp(png_jmpbuf(png))) return false;
    return decode_png(r, png, info);
}

static bool read_png(reader *r) {
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, r->report, on_png_error, on_png_warning);
    if (!png) return false;
    png_infop info = png_create_info_struct(png);
    png_init_io(png, r->file);
    png_set_sig_bytes(png, 2);
    bool done = info && catch_png(r, png, info);
    png_destroy_read_struct(&png, &info, NULL);
    return done;
}

static bool read_either(reader *r) {
    int first = getc(r->file), second = getc(r->file);
    if (first == 0x89 && second == 'P') return read_png(r);
    if (first == 'P' && (second == '2' || second == '3' || second == '5' || second == '6'))
        return read_netpbm(r, second);
    return QVF_FAIL(r->report, 0, "this is not a PGM or PNG image; save it as one of those");
}

bool qvf_read_image(FILE *file, qvf_row_fn *take_row, void *context, qvf_report *report) {
    struct stat facts;
    if (fstat(fileno(file), &facts) != 0) return qvf_fail_system(report, "read", "it");
    reader r = {file, (uint64_t)facts.st_size, take_row, context, .report = report};
    bool done = read_either(&r);
    free(r.samples);
    return done;
}
