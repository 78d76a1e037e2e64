#include "sheet.h"

#include <stdlib.h>
#include <string.h>

#include "common/geometry/predicates.h"

/* Sizes, in pixels. */
static const double PAGE_WIDTH = 840; /* about a column of text */
static const double MARGIN = 20;
static const double LEGEND_HEIGHT = 34;
static const double DOT_RADIUS = 4.5;
static const double ARROW_LENGTH = 24, ARROW_HEAD = 7;
static const double KEY_WIDTH = 24, KEY_HEIGHT = 12, KEY_GAP = 7;
static const double LETTER_WIDTH = 6.6; /* on average, in the widest of the usual fonts */
static const double BASELINE = 4.5;     /* below the middle of a line of text */

/* The hues are Okabe and Ito's, which stay apart for colour-blind readers. Sight is yellow, what
 * comes from the source is blue, the answer is vermilion, and a rival is purple. Lines of different
 * meaning differ in width or dashes too. */
static const char STYLE_SHEET[] =
    "path{fill:none;stroke-linejoin:round;stroke-linecap:round}\n"
    "circle{stroke:#fff;stroke-width:1.5}\n"
    "text{font:13px Helvetica,Arial,sans-serif;fill:#1f2933}\n"
    ".label{text-anchor:middle;font-size:14px;paint-order:stroke;stroke:#fff;stroke-width:3.5;"
    "stroke-linejoin:round}\n"
    ".name{font-size:18px;font-style:italic;font-weight:bold}\n"
    ".obstacle{fill:#d3d8de;fill-rule:evenodd}\n"
    ".wall{stroke:#4a5561;stroke-width:1.4}\n"
    ".portal{stroke:#b3bcc6;stroke-width:.8}\n"
    ".bold{stroke:#1f2933;stroke-width:3}\n"
    ".window{stroke:#b87800;stroke-width:2.2}\n"
    ".sight{stroke:#b87800;stroke-width:1.2;stroke-dasharray:1 4}\n"
    ".beam{stroke:#b87800;stroke-width:.6}\n"
    ".walk{stroke:#d55e00;stroke-width:3.2}\n"
    ".path{stroke:#0072b2;stroke-width:1.3}\n"
    ".chain{stroke:#0072b2;stroke-width:2.6}\n"
    ".rival{stroke:#a8487f;stroke-width:2.6}\n"
    ".pruned{stroke:#5f6b78;stroke-width:1.6;stroke-dasharray:2 4}.grey-ink{fill:#5f6b78}\n"
    ".dashed{stroke-dasharray:6 6}\n"
    ".yellow{fill:#fdf0bd}.gold{fill:#f8d878}.blue{fill:#d5e9f6}.purple{fill:#f3dfeb}\n"
    ".green{fill:#d6efe5}.sand{fill:#fbe6d2}.grey{fill:#f0f2f4}\n"
    ".ink{fill:#1f2933}.blue-ink{fill:#0072b2}.red-ink{fill:#c25400}.gold-ink{fill:#8f5d00}\n"
    ".purple-ink{fill:#a8487f}.hollow{fill:#fff;stroke:#0072b2;stroke-width:2}\n";

void give_up(const char *message) {
    (void)fprintf(stderr, "quickvis_figures: %s\n", message);
    exit(EXIT_FAILURE);
}

/* A failed write shows when the sheet is closed. */
#define WRITE(page, ...) (void)fprintf((page)->file, __VA_ARGS__)

/* ---- The page -------------------------------------------------------------------------------- */

/* On the page, y grows downward. */
static qv_point to_pixels(const sheet *page, qv_point point) {
    return (qv_point){MARGIN + (point.x - page->low.x) * page->scale,
                      MARGIN + (page->high.y - point.y) * page->scale};
}

static double picture_height(const sheet *page) {
    return round(to_pixels(page, page->low).y + MARGIN);
}

sheet sheet_open(const char *folder, const char *name, const char *title, qv_point low,
                 qv_point high) {
    char path[FILENAME_MAX];
    int length = snprintf(path, sizeof path, "%s/%s.svg", folder, name);
    require(length < (int)sizeof path, "the folder's name is too long");

    sheet page = {.file = fopen(path, "w"),
                  .low = low,
                  .high = high,
                  .scale = (PAGE_WIDTH - 2 * MARGIN) / (high.x - low.x),
                  .key_x = KEY_GAP};
    require(page.file != NULL, "cannot write in the folder for the figures");

    double height = picture_height(&page) + LEGEND_HEIGHT;
    WRITE(&page, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\"", PAGE_WIDTH,
          height);
    WRITE(&page, " viewBox=\"0 0 %g %g\">\n<title>%s</title>\n", PAGE_WIDTH, height, title);
    WRITE(&page, "<style>\n%s</style>\n", STYLE_SHEET);
    WRITE(&page, "<rect width=\"%g\" height=\"%g\" fill=\"#fff\"/>\n", PAGE_WIDTH, height);
    return page;
}

void sheet_close(sheet *page) {
    WRITE(page, "</svg>\n");
    require(!ferror(page->file) && fclose(page->file) == 0, "cannot write a figure");
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

void sheet_begin(sheet *page, const char *style) {
    WRITE(page, "<path class=\"%s\" d=\"", style);
    page->pen_is_down = false;
}

static void add_pixel(sheet *page, qv_point pixel) {
    WRITE(page, "%c%.1f %.1f", page->pen_is_down ? 'L' : 'M', pixel.x, pixel.y);
    page->pen_is_down = true;
}

void sheet_point(sheet *page, qv_point point) {
    add_pixel(page, to_pixels(page, point));
}

void sheet_close_ring(sheet *page) {
    WRITE(page, "Z");
    page->pen_is_down = false;
}

void sheet_end(sheet *page) {
    WRITE(page, "\"/>\n");
}

void sheet_frame(sheet *page) {
    double bottom = picture_height(page);
    WRITE(page, "M0 0H%gV%gH0", PAGE_WIDTH, bottom);
    sheet_close_ring(page);
}

void sheet_segment(sheet *page, const char *style, qv_point from, qv_point to) {
    sheet_begin(page, style);
    sheet_point(page, from);
    sheet_point(page, to);
    sheet_end(page);
}

void sheet_polygon(sheet *page, const char *style, const qv_point *points, size_t count) {
    sheet_begin(page, style);
    for (size_t i = 0; i < count; i++) sheet_point(page, points[i]);
    sheet_close_ring(page);
    sheet_end(page);
}

static void write_dot(sheet *page, const char *style, qv_point pixel) {
    WRITE(page, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"/>\n", style, pixel.x,
          pixel.y, DOT_RADIUS);
}

void sheet_dot(sheet *page, const char *style, qv_point at) {
    write_dot(page, style, to_pixels(page, at));
}

static void write_arrow(sheet *page, const char *style, qv_point middle, qv_point ahead) {
    qv_point across = {-ahead.y, ahead.x};
    qv_point tip = qv_step(middle, ahead, ARROW_LENGTH / 2);
    qv_point neck = qv_step(tip, ahead, -ARROW_HEAD);

    sheet_begin(page, style);
    add_pixel(page, qv_step(tip, ahead, -ARROW_LENGTH));
    add_pixel(page, tip);
    page->pen_is_down = false;
    add_pixel(page, qv_step(neck, across, ARROW_HEAD / 2));
    add_pixel(page, tip);
    add_pixel(page, qv_step(neck, across, -ARROW_HEAD / 2));
    sheet_end(page);
}

void sheet_arrow(sheet *page, const char *style, qv_point at, qv_point direction) {
    write_arrow(page, style, to_pixels(page, at), (qv_point){direction.x, -direction.y});
}

/* ---- Text ------------------------------------------------------------------------------------ */

nudge nudge_along(qv_point direction, double pixels) {
    return (nudge){direction.x * pixels, -direction.y * pixels};
}

void sheet_label(sheet *page, const char *style, qv_point at, nudge by, const char *text) {
    qv_point pixel = to_pixels(page, at);
    WRITE(page, "<text class=\"label %s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n", style,
          pixel.x + by.right, pixel.y + by.down + BASELINE, text);
}

void sheet_length(sheet *page, const char *style, qv_point at, nudge by, double length) {
    char text[32] = "&#8734;";
    if (length < INFINITY) (void)snprintf(text, sizeof text, "%.1f", length);
    sheet_label(page, style, at, by, text);
}

static void write_sample(sheet *page, key_shape shape, const char *style, qv_point middle) {
    double left = middle.x - KEY_WIDTH / 2;
    switch (shape) {
    case KEY_LINE:
        WRITE(page, "<path class=\"%s\" d=\"M%.1f %gh%g\"/>\n", style, left, middle.y, KEY_WIDTH);
        break;
    case KEY_AREA:
        WRITE(page, "<path class=\"%s\" d=\"M%.1f %gh%gv%gh%gZ\"/>\n", style, left,
              middle.y - KEY_HEIGHT / 2, KEY_WIDTH, KEY_HEIGHT, -KEY_WIDTH);
        break;
    case KEY_DOT:
        write_dot(page, style, (qv_point){middle.x + KEY_GAP, middle.y});
        break;
    case KEY_ARROW:
        write_arrow(page, style, middle, (qv_point){1, 0});
        break;
    }
}

void sheet_key(sheet *page, key_shape shape, const char *style, const char *text) {
    qv_point middle = {page->key_x + KEY_WIDTH / 2, picture_height(page) + LEGEND_HEIGHT / 2};
    write_sample(page, shape, style, middle);

    double text_x = page->key_x + KEY_WIDTH + KEY_GAP;
    WRITE(page, "<text x=\"%.1f\" y=\"%g\">%s</text>\n", text_x, middle.y + BASELINE, text);
    page->key_x = text_x + LETTER_WIDTH * (double)strlen(text) + 3 * KEY_GAP;
}
