/* A field as a picture: under a title and over a labelled scale. */
#include "pictures/field.h"
#include "pictures/tints.h"

#include <stdlib.h>

enum {
    MARGIN = 20,
    TITLE_HEIGHT = 40,
    LEGEND_HEIGHT = 96,
    WIDTH_MIN = 640,
    BAR_WIDTH_MAX = 960,
    BAR_HEIGHT = 14,
    SOURCE_DOT = 10, /* its diameter, and what the white round it adds to that */
    SOURCE_HALO = 4,
    LARGE_SOURCES_MAX = 100,
    SHADES = 256
};

static const colour PAPER = {255, 255, 255}, INK = {31, 41, 51}, OBSTACLE = {195, 203, 212};
static const colour UNREACHABLE = {214, 140, 170}, NO_WALK = {255, 253, 235};
static const colour SOURCE = {213, 94, 0};

static uint8_t encode_srgb(double linear) {
    linear = fmax(0, fmin(1, linear));
    return (uint8_t)lround(
        255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055));
}

/* A helix in Björn Ottosson's Oklab, where distance is perceived difference: lightness falls and
 * hue turns at constant rates, from yellow through green and blue to violet. The chroma is low
 * enough to stay within sRGB nearly all the way. */
static colour shade_at(double t) {
    double light = 0.93 - 0.64 * t, hue = (100 + 210 * t) * DEGREE, chroma = 0.1;
    double a = chroma * cos(hue), b = chroma * sin(hue);
    double l = pow(light + 0.3963377774 * a + 0.2158037573 * b, 3);
    double m = pow(light - 0.1055613458 * a - 0.0638541728 * b, 3);
    double s = pow(light - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (colour){encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                    encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                    encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

typedef struct chart {
    const scene *run;
    const field *grid;
    raster image;
    size_t left;
    colour shades[SHADES];
    double longest;
    bool any_unreachable;
} chart;

static colour colour_of(const chart *drawing, size_t pixel) {
    const field *grid = drawing->grid;
    double value = grid->values[pixel];
    if (isnan(value)) return OBSTACLE;
    if (isinf(value)) return UNREACHABLE;

    double share = value > 0 ? value / drawing->longest : 0;
    if (grid->nearest) return source_tint((size_t)grid->nearest[pixel] - 1, share);
    return value == 0 ? NO_WALK : drawing->shades[lround(share * (SHADES - 1))];
}

static qv_point pixel_of(const chart *drawing, qv_point at) {
    const field *grid = drawing->grid;
    double up = (at.y - grid->low.y) / grid->pixel_size;
    return (qv_point){(double)drawing->left + (at.x - grid->low.x) / grid->pixel_size,
                      TITLE_HEIGHT +
                          (scene_runs_downward(drawing->run) ? up : (double)grid->rows - up)};
}

static void draw_dot(raster *image, qv_point at, double size, colour ink) {
    raster_stroke(image, at, at, size + SOURCE_HALO, PAPER);
    raster_stroke(image, at, at, size, ink);
}

static void draw_outline(chart *drawing, const qv_ring *ring, double width, colour ink) {
    size_t edges = ring->kind == QV_RING_WALL ? ring->count - 1 : ring->count;
    for (size_t i = 0; i < edges; i++)
        raster_stroke(&drawing->image, pixel_of(drawing, ring->points[i]),
                      pixel_of(drawing, ring->points[(i + 1) % ring->count]), width, ink);
}

/* The sources, or the watchers: a field has only one kind. */
static void draw_sources(chart *drawing) {
    const scene *run = drawing->run;
    const target_list *sources = run->given->all ? &run->watchers.targets : &run->sources;
    double size = sources->count > LARGE_SOURCES_MAX ? SOURCE_DOT / 3.0 : SOURCE_DOT;
    for (size_t i = 0; i < sources->count; i++) {
        qv_ring lone;
        shape source = target_shape(sources, i, &lone);
        colour ink = drawing->grid->nearest ? source_tint(i, 1) : SOURCE;
        for (const qv_ring *ring = source.rings; ring < source.rings + source.count; ring++) {
            if (ring->count == 1)
                draw_dot(&drawing->image, pixel_of(drawing, ring->points[0]), size, ink);
            else
                draw_outline(drawing, ring, size / 2, ink);
        }
    }
}

static void draw_values(chart *drawing) {
    const field *grid = drawing->grid;
    bool downward = scene_runs_downward(drawing->run);
    for (size_t row = 0; row < grid->rows; row++) {
        size_t y = TITLE_HEIGHT + (downward ? row : grid->rows - 1 - row);
        for (size_t column = 0; column < grid->columns; column++)
            drawing->image.pixels[y * drawing->image.width + drawing->left + column] =
                colour_of(drawing, row * grid->columns + column);
    }

    /* No pixel's centre falls in a thin wall, so it would not show by itself. */
    size_t count;
    const qv_ring *rings = qv_plan_rings(drawing->run->plan, QV_LAYER_MAP, &count);
    for (size_t r = 0; r < count; r++)
        if (rings[r].kind == QV_RING_WALL && rings[r].count > 0)
            draw_outline(drawing, &rings[r], 1.5, OBSTACLE);
}

static void draw_scale(chart *drawing, size_t top) {
    size_t width = drawing->image.width - (size_t)2 * MARGIN;
    if (width > BAR_WIDTH_MAX) width = BAR_WIDTH_MAX;
    for (size_t x = 0; x < width; x++)
        raster_rectangle(&drawing->image, MARGIN + x, top, 1, BAR_HEIGHT,
                         drawing->shades[x * SHADES / width]);

    double step = round_step(drawing->longest / 4), taken = 0;
    for (int tick = 0; tick * step <= drawing->longest; tick++) {
        char label[32];
        double label_width = LETTER_ADVANCE * snprintf(label, sizeof label, "%g", tick * step);
        double x = MARGIN + round(tick * step / drawing->longest * (double)(width - 1)) + 0.5;
        double y = (double)(top + BAR_HEIGHT), start = x - label_width / 2;
        raster_stroke(&drawing->image, (qv_point){x, y}, (qv_point){x, y + 4}, 1, INK);
        if (start < taken || start + label_width > (double)drawing->image.width) continue;
        raster_text(&drawing->image, (qv_point){start, y + 9}, label, INK);
        taken = start + label_width + LETTER_ADVANCE;
    }
}

/* Returns where the next key starts. Without a colour it is the source's. */
static size_t draw_key(raster *image, size_t left, size_t top, const colour *fill,
                       const char *label) {
    if (fill) {
        raster_rectangle(image, left, top, 20, 15, INK);
        raster_rectangle(image, left + 1, top + 1, 18, 13, *fill);
    } else {
        draw_dot(image, (qv_point){(double)left + 12, (double)top + 7.5}, SOURCE_DOT, SOURCE);
    }
    raster_text(image, (qv_point){(double)left + 26, (double)top + 2}, label, INK);
    return left + 44 + LETTER_ADVANCE * strlen(label);
}

typedef struct legend_words {
    const char *title;
    const char *nothing; /* for a value of 0; NULL if that needs no key */
    const char *unreachable;
} legend_words;

static legend_words words_for(const options *given) {
    switch (given->query) {
    case COMMAND_SEE:
        return (legend_words){"walk needed to see each point", "in sight now", "unreachable"};
    case COMMAND_VIEW:
        return (legend_words){"area in sight from each point", NULL, "no view"};
    case COMMAND_HIDE:
        return (legend_words){given->all ? "walk to cover from each point"
                                         : "walk needed to hide from each point",
                              "hidden now", "no cover"};
    default:
        return (legend_words){"walk needed to reach each point", NULL, "unreachable"};
    }
}

static void draw_title(chart *drawing, const char *subject) {
    const scene *run = drawing->run;
    const char *unit = run->units.plural;
    bool is_square = *unit && run->given->query == COMMAND_VIEW && strcmp(unit, "cells") != 0;
    char title[2 * UNIT_NAME_MAX];
    snprintf(title, sizeof title, "%s%s%s%s", subject, *unit ? ", in " : "",
             is_square ? "square " : "", unit);
    raster_text(&drawing->image, (qv_point){MARGIN, (TITLE_HEIGHT - LETTER_HEIGHT) / 2.0}, title,
                INK);
}

static void draw_legend(chart *drawing) {
    const options *given = drawing->run->given;
    raster *image = &drawing->image;
    legend_words words = words_for(given);
    draw_title(drawing, words.title);

    size_t top = TITLE_HEIGHT + drawing->grid->rows + 16, keys = top + 48, left = MARGIN;
    if (drawing->longest > 0) draw_scale(drawing, top);

    colour first = source_tint(0, 1);
    if (given->nearest)
        left = draw_key(image, left, keys, &first, "a colour for each source");
    else if (given->all || options_have_sources(given))
        left = draw_key(image, left, keys, NULL, given->all ? "watcher" : "source");
    if (words.nothing && !given->nearest)
        left = draw_key(image, left, keys, &NO_WALK, words.nothing);
    left = draw_key(image, left, keys, &OBSTACLE, "obstacle");
    if (drawing->any_unreachable) draw_key(image, left, keys, &UNREACHABLE, words.unreachable);
}

bool field_write_png(const scene *run, const field *grid, output *out) {
    size_t width = grid->columns + (size_t)2 * MARGIN;
    if (width < WIDTH_MIN) width = WIDTH_MIN;
    chart drawing = {.run = run, .grid = grid, .left = (width - grid->columns) / 2};
    drawing.image = raster_create(width, TITLE_HEIGHT + grid->rows + LEGEND_HEIGHT, PAPER);

    for (int i = 0; i < SHADES; i++) {
        double share = i / (SHADES - 1.0);
        drawing.shades[i] = grid->nearest ? source_tint(0, share) : shade_at(share);
    }
    for (size_t i = 0; i < grid->columns * grid->rows; i++) {
        if (isinf(grid->values[i]))
            drawing.any_unreachable = true;
        else if (grid->values[i] > drawing.longest)
            drawing.longest = grid->values[i];
    }

    draw_values(&drawing);
    draw_sources(&drawing);
    draw_legend(&drawing);

    progress_announce("writing the picture");
    bool written = raster_write_png(&drawing.image, out);
    free(drawing.image.pixels);
    return written;
}
