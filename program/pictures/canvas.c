#include "pictures/canvas.h"

#include "base/escape.h"
#include "pictures/data_url.h"

#include <stdlib.h>

/* In pixels. */
enum {
    MAP_WIDTH_MAX = 960,
    MAP_HEIGHT_MAX = 860,
    PAGE_WIDTH_MIN = 640,
    MARGIN = 16,
    CAPTION_HEIGHT = 44,
    LEGEND_ROW = 24,
    SWATCH = 22,
    SCALE_ROOM = 180,
    LABEL_OFFSET = 9,         /* from a dot to its label */
    BASELINE_DROP = 4,        /* from the middle of a line of text */
    LINES_BYTES_MAX = 1 << 16 /* in one path: some XML parsers refuse huge attributes */
};

static const double DETAIL = 0.5; /* pixels */
static const char INK[] = "#1f2933";

/* Estimates, for the widest of the usual sans-serif fonts at 13 pixels. */
static double letter_width(char letter) {
    if (strchr(" fijlrt.,", letter)) return 4.6;
    return strchr("mw", letter) ? 12 : 8;
}

static double text_width(const char *text) {
    double width = 0;
    for (; *text; text++) width += letter_width(*text);
    return ceil(width);
}

static double page_width(const canvas *page) {
    return fmax(PAGE_WIDTH_MIN, ceil(page->size.x) + 2 * MARGIN);
}

void canvas_begin(canvas *page, box shown, bool y_down) {
    qv_point extent = box_size(shown);
    double scale = fmin(MAP_WIDTH_MAX / extent.x, MAP_HEIGHT_MAX / extent.y);
    *page = (canvas){.shown = shown,
                     .y_down = y_down,
                     .scale = scale,
                     .size = {extent.x * scale, extent.y * scale}};
    page->corner = (qv_point){floor((page_width(page) - page->size.x) / 2), CAPTION_HEIGHT};
}

static qv_point pixel_of(const canvas *page, qv_point at) {
    double down = page->y_down ? at.y - page->shown.low.y : page->shown.high.y - at.y;
    return (qv_point){page->corner.x + (at.x - page->shown.low.x) * page->scale,
                      page->corner.y + down * page->scale};
}

static void put_style(buffer *text, const pen *with) {
    put_format(text, " fill=\"%s\"", with->fill ? with->fill : "none");
    if (with->transparency > 0) put_format(text, " fill-opacity=\"%g\"", 1 - with->transparency);
    if (with->stroke)
        put_format(text, " stroke=\"%s\" stroke-width=\"%g\"", with->stroke, with->width);
    if (with->dashes) put_format(text, " stroke-dasharray=\"%s\"", with->dashes);
}

/* ---- Drawing --------------------------------------------------------------------------------- */

void canvas_end_path(canvas *page) {
    if (page->in_path && page->tint)
        put_format(&page->body, "\" fill=\"%s\" stroke=\"%s", page->tint, page->tint);
    if (page->in_path) put(&page->body, "\"/>\n");
    page->in_path = false;
}

static void end_group(canvas *page) {
    canvas_end_path(page);
    if (page->in_group) put(&page->body, "</g>\n");
    page->in_group = false;
}

void canvas_pen(canvas *page, pen next) {
    end_group(page);
    page->current = next;
    page->tint = NULL;
}

void canvas_tint(canvas *page, const char *colour) {
    canvas_end_path(page);
    page->tint = colour == page->current.fill ? NULL : colour;
}

/* A pen that draws nothing leaves no trace, in the legend or elsewhere. */
static void begin_group(canvas *page) {
    if (page->in_group) return;
    page->in_group = true;
    put_format(&page->body, "<g id=\"%s\"", page->current.name);
    put_style(&page->body, &page->current);
    put(&page->body, ">\n");
    if (!page->current.label) return;
    page->legend =
        reserve(page->legend, &page->legend_capacity, page->legend_count + 1, sizeof(pen));
    page->legend[page->legend_count++] = page->current;
}

static void put_step(buffer *text, char step, qv_point pixel) {
    put_char(text, step);
    put_number(text, round(pixel.x * 10) / 10 + 0.0); /* adding zero turns -0 into 0 */
    put_char(text, ' ');
    put_number(text, round(pixel.y * 10) / 10 + 0.0);
}

static void trace(canvas *page, const qv_point *points, size_t count) {
    begin_group(page);
    if (!page->in_path) {
        page->in_path = true;
        page->path_start = page->body.length;
        put(&page->body, "<path d=\"");
    }

    qv_point last = pixel_of(page, points[0]);
    put_step(&page->body, 'M', last);
    for (size_t i = 1; i < count; i++) {
        qv_point pixel = pixel_of(page, points[i]);
        if (i + 1 < count && distance(pixel, last) < DETAIL) continue;
        put_step(&page->body, 'L', pixel);
        last = pixel;
    }
}

void canvas_line(canvas *page, const qv_point *points, size_t count) {
    if (count < 2) return;
    if (page->body.length - page->path_start > LINES_BYTES_MAX) canvas_end_path(page);
    trace(page, points, count);
}

void canvas_segment(canvas *page, qv_point a, qv_point b) {
    if (distance(a, b) * page->scale >= DETAIL) canvas_line(page, (qv_point[]){a, b}, 2);
}

void canvas_ring(canvas *page, const qv_point *points, size_t count) {
    if (count < 3) return;
    trace(page, points, count);
    put_char(&page->body, 'Z');
}

void canvas_box(canvas *page, box outline) {
    qv_point low = outline.low, high = outline.high;
    canvas_ring(page, (qv_point[]){low, {high.x, low.y}, high, {low.x, high.y}}, 4);
}

void canvas_rings(canvas *page, const qv_ring *rings, size_t count, bool closed) {
    for (size_t r = 0; r < count; r++) {
        if (closed && rings[r].kind != QV_RING_WALL)
            canvas_ring(page, rings[r].points, rings[r].count);
        if (!closed && rings[r].kind == QV_RING_WALL)
            canvas_line(page, rings[r].points, rings[r].count);
    }
    canvas_end_path(page);
}

void canvas_dot(canvas *page, qv_point at) {
    if (isnan(at.x)) return;
    qv_point pixel = pixel_of(page, at);
    begin_group(page);
    canvas_end_path(page);
    put_format(&page->body, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"/>\n", pixel.x, pixel.y,
               page->current.dot > 0 ? page->current.dot : 3);
}

void canvas_label(canvas *page, qv_point at, const char *text) {
    if (isnan(at.x)) return;
    qv_point pixel = pixel_of(page, at);
    bool leftward = pixel.x + LABEL_OFFSET + text_width(text) > page->corner.x + page->size.x;
    begin_group(page);
    canvas_end_path(page);
    put_format(&page->body, "<text x=\"%.1f\" y=\"%.1f\"%s%s>",
               pixel.x + (leftward ? -LABEL_OFFSET : LABEL_OFFSET), pixel.y + BASELINE_DROP,
               leftward ? " text-anchor=\"end\"" : "",
               page->current.stroke ? " paint-order=\"stroke\"" : "");
    put_xml_text(&page->body, text);
    put(&page->body, "</text>\n");
}

void canvas_badge(canvas *page, qv_point at, const char *text) {
    qv_point pixel = pixel_of(page, at);
    double radius = page->current.dot, half_width = fmax(radius, text_width(text) / 2 + 2);
    begin_group(page);
    canvas_end_path(page);
    put_format(&page->body, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%g\" height=\"%g\" rx=\"%g\"/>",
               pixel.x - half_width, pixel.y - radius, 2 * half_width, 2 * radius, radius);
    put_format(&page->body,
               "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\" font-size=\"11\" fill=\"%s\" "
               "stroke=\"none\">",
               pixel.x, pixel.y + BASELINE_DROP, INK);
    put_xml_text(&page->body, text);
    put(&page->body, "</text>\n");
}

static qv_point step_toward(qv_point from, double degrees, double length) {
    return (qv_point){from.x + length * cos(degrees * DEGREE),
                      from.y + length * sin(degrees * DEGREE)};
}

void canvas_arrow(canvas *page, qv_point from, double heading, double length) {
    const double BARB_TURN = 150, BARB_SHARE = 0.25;
    double shaft = length / page->scale, barb = BARB_SHARE * shaft;
    qv_point tip = step_toward(from, heading, shaft);
    canvas_segment(page, from, tip);
    canvas_line(page,
                (qv_point[]){step_toward(tip, heading + BARB_TURN, barb), tip,
                             step_toward(tip, heading - BARB_TURN, barb)},
                3);
}

/* The matrix takes the image's pixels, counted from its top left corner, to those of the page. */
void canvas_image(canvas *page, const qv_image *image) {
    qv_point top_left = {image->origin.x + image->up.x, image->origin.y + image->up.y};
    qv_point corner = pixel_of(page, top_left), bottom = pixel_of(page, image->origin);
    qv_point right =
        pixel_of(page, (qv_point){top_left.x + image->across.x, top_left.y + image->across.y});
    double columns = (double)image->columns, rows = (double)image->rows;

    end_group(page);
    put_format(&page->body,
               "<image id=\"image\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"%zu\" "
               "height=\"%zu\" "
               "image-rendering=\"optimizeSpeed\" transform=\"matrix(%.9g %.9g %.9g %.9g %.2f "
               "%.2f)\" xlink:href=\"",
               image->columns, image->rows, (right.x - corner.x) / columns,
               (right.y - corner.y) / columns, (bottom.x - corner.x) / rows,
               (bottom.y - corner.y) / rows, corner.x, corner.y);
    put_png_url(&page->body, image);
    put(&page->body, "\"/>\n");
}

/* ---- The page -------------------------------------------------------------------------------- */

static void put_swatch(buffer *text, const pen *with, qv_point at) {
    if (with->dot > 0)
        put_format(text, "<circle cx=\"%g\" cy=\"%g\" r=\"%g\"", at.x + SWATCH / 2.0, at.y,
                   with->dot);
    else if (with->fill)
        put_format(text, "<rect x=\"%g\" y=\"%g\" width=\"%d\" height=\"12\"", at.x, at.y - 6,
                   SWATCH);
    else
        put_format(text, "<path d=\"M%g %gh%d\"", at.x, at.y, SWATCH);
    put_style(text, with);
    put(text, "/>");
}

static void put_scale_bar(const canvas *page, const char *unit, double y, buffer *text) {
    double step = round_step(SCALE_ROOM / 2.0 / page->scale);
    double right = page_width(page) - MARGIN, left = right - step * page->scale;
    put_format(text,
               "<g id=\"scale\"><path d=\"M%.1f %gv5H%.1fv-5\" fill=\"none\" stroke=\"%s\"/>"
               "<text x=\"%.1f\" y=\"%g\" text-anchor=\"end\">%.10g",
               left, y - 2, right, INK, left - 6, y + BASELINE_DROP, step);
    put_xml_text(text, unit);
    put(text, "</text></g>\n");
}

/* Returns the height of the page. */
static double put_legend(const canvas *page, const char *unit, buffer *text) {
    qv_point at = {MARGIN, ceil(page->corner.y + page->size.y) + LEGEND_ROW};
    double room = page_width(page) - SCALE_ROOM;
    put_scale_bar(page, unit, at.y, text);

    put(text, "<g id=\"legend\">\n");
    for (size_t i = 0; i < page->legend_count; i++) {
        const pen *with = &page->legend[i];
        double width = SWATCH + 6 + text_width(with->label);
        if (at.x + width > room) {
            at = (qv_point){MARGIN, at.y + LEGEND_ROW};
            room = page_width(page) - MARGIN;
        }
        put_swatch(text, with, at);
        put_format(text, "<text x=\"%g\" y=\"%g\">%s</text>\n", at.x + SWATCH + 6,
                   at.y + BASELINE_DROP, with->label);
        at.x += width + 14;
    }
    put(text, "</g>\n");
    return at.y + LEGEND_ROW - 2;
}

void canvas_finish(canvas *page, const char *caption, const char *unit, buffer *svg) {
    end_group(page);
    buffer legend = {0};
    double width = page_width(page), height = put_legend(page, unit, &legend);

    put_format(svg,
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\" "
               "viewBox=\"0 0 %g %g\" font-family=\"Helvetica, Arial, sans-serif\" "
               "font-size=\"13\" fill=\"%s\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
               "<title>",
               width, height, width, height, INK);
    put_xml_text(svg, caption);

    double fitting = floor(13 * (width - 2 * MARGIN) / text_width(caption));
    put_format(svg,
               "</title>\n<rect width=\"%g\" height=\"%g\" rx=\"8\" fill=\"#fff\"/>\n"
               "<text x=\"%d\" y=\"29\" font-size=\"%g\">",
               width, height, MARGIN, fmax(9, fmin(16, fitting)));
    put_xml_text(svg, caption);

    /* Cut at whole pixels, or the layer underneath would show as a hairline along the edge. */
    put_format(svg,
               "</text>\n<clipPath id=\"shown\"><rect x=\"%g\" y=\"%g\" width=\"%.0f\" "
               "height=\"%.0f\"/></clipPath>\n"
               "<g clip-path=\"url(#shown)\" fill-rule=\"evenodd\">\n",
               page->corner.x, page->corner.y, page->size.x, page->size.y);
    put(&page->body, "</g>\n");
    put_bytes(svg, page->body.bytes, page->body.length);
    put_bytes(svg, legend.bytes, legend.length);
    put(svg, "</svg>\n");

    buffer_free(&legend);
    buffer_free(&page->body);
    free(page->legend);
}
