#include "pictures/layers.h"

#include "options/command_sets.h"
#include "pictures/painters.h"

#include <stdlib.h>

enum {
    NEEDS_SOURCE = 1,
    NEEDS_TARGET = 2,
    NEEDS_STRUCTURE = 4 | NEEDS_SOURCE,
    NEEDS_SOURCES = 8 | NEEDS_SOURCE,
    USUAL = 16 /* drawn unless --layers says otherwise, if its needs are met */
};

typedef struct layer {
    const char *name; /* NULL for one that is always drawn */
    void (*paint)(picture *drawing);
    unsigned traits;
    const char *help;
} layer;

enum {
    IMAGE_SIDE_MAX = 2000 /* pixels: twice the page's, for a closer look */
};

/* Fractions of the longer side. Walks go round the outside of obstacles, and need more room. */
static const double MARGIN = 0.015, MARGIN_ROUND_OBSTACLES = 0.06;

/* From the bottom up. */
static const layer LAYERS[] = {
    {NULL, paint_ground, 0, NULL},
    {"nearest", paint_nearest, NEEDS_SOURCES | USUAL,
     "with several sources, which is nearest on foot"},
    {"ocean", paint_ocean, NEEDS_STRUCTURE, "the ocean, with its bays and canals"},
    {"cells", paint_cells, NEEDS_STRUCTURE, "the decomposition: cells, cuts and super-roots"},
    {"path-map", paint_path_map, NEEDS_STRUCTURE, "the shortest path map: cells and bisectors"},
    {"view", paint_view, NEEDS_TARGET | USUAL, "what the target sees"},
    {"triangles", paint_triangles, 0, "the triangulation"},
    {"path-tree", paint_path_tree, NEEDS_STRUCTURE, "the shortest path tree"},
    {NULL, paint_walls, 0, NULL},
    {"windows", paint_windows, NEEDS_TARGET,
     "the target's windows; with --from, searched or pruned"},
    {"walk", paint_walks, NEEDS_SOURCE | NEEDS_TARGET | USUAL, "the walk to see the target"},
    {NULL, paint_marks, 0, NULL},
    {NULL, paint_stops, 0, NULL},
};

static bool has(const layer *candidate, unsigned traits) {
    return (candidate->traits & traits) == traits;
}

static const char *missing_option(const options *given, const layer *candidate) {
    if (has(candidate, NEEDS_SOURCE) && !options_have_sources(given) && !given->pairs)
        return "--from";
    if (has(candidate, NEEDS_STRUCTURE) && options_name_sources(given)) return "a single --from";
    if (has(candidate, NEEDS_SOURCES) && (!options_name_sources(given) || given->each))
        return "--sources, or --from more than once";
    if (given->query == COMMAND_FARTHEST) return NULL;
    return has(candidate, NEEDS_TARGET) && !given->target && !given->targets ? "--to" : NULL;
}

static bool is_called(const layer *candidate, const char *name, size_t length) {
    return candidate->name && strlen(candidate->name) == length &&
           strncmp(candidate->name, name, length) == 0;
}

static const char *next_name(const char *names) {
    names += strcspn(names, ", ");
    return names + strspn(names, ", ");
}

/* The views and the nearest sources both fill the floor, so at most one of them is drawn. Views
 * with no range would flood a tour's. */
static bool is_usual(const options *given, const layer *candidate) {
    bool looks = (BIT(given->query) & SIGHTED) && (given->target || given->targets);
    if (candidate->paint == paint_view)
        return looks && (given->command != COMMAND_TOUR || given->sensor.is_given[SETTING_RANGE]);
    return candidate->paint == paint_nearest ? !looks : has(candidate, USUAL);
}

static bool is_chosen(const options *given, const layer *candidate) {
    if (!candidate->name) return true;
    if (missing_option(given, candidate)) return false;
    if (!given->layers) return is_usual(given, candidate);
    for (const char *name = given->layers; *name; name = next_name(name))
        if (is_called(candidate, name, strcspn(name, ", "))) return true;
    return false;
}

void layers_describe(FILE *stream) {
    fputs("\nLayers, over the map (without --layers, those marked * that have what they need):\n",
          stream);
    for (const layer *each = LAYERS; each < LAYERS + COUNT_OF(LAYERS); each++)
        if (each->name)
            fprintf(stream, "%s %-21s%s%s%s\n", has(each, USUAL) ? "*" : " ", each->name,
                    each->help, has(each, NEEDS_SOURCE) ? " [--from]" : "",
                    has(each, NEEDS_TARGET) ? " [--to]" : "");
}

bool layers_check(const options *given) {
    for (const char *name = given->layers; name && *name; name = next_name(name)) {
        size_t length = strcspn(name, ", "), i = 0;
        while (i < COUNT_OF(LAYERS) && !is_called(&LAYERS[i], name, length)) i++;
        if (i == COUNT_OF(LAYERS)) return fail("there is no layer '%.*s'", (int)length, name);
        const char *missing = missing_option(given, &LAYERS[i]);
        if (missing) return fail("the layer '%s' needs %s", LAYERS[i].name, missing);
    }
    return true;
}

bool layers_need_structure(const options *given) {
    for (const layer *each = LAYERS; each < LAYERS + COUNT_OF(LAYERS); each++)
        if (is_chosen(given, each) && has(each, NEEDS_STRUCTURE)) return true;
    return false;
}

/* ---- Drawing --------------------------------------------------------------------------------- */

static box part_to_show(const picture *drawing) {
    const options *given = drawing->run->given;
    box shown = scene_bounds(drawing->run), asked = EMPTY_BOX;
    target_list_bound(drawing->targets, &asked);
    if (given->obstacles && !box_is_empty(asked)) {
        double extent =
            fmax(sensor_extent(&given->sensor.fixed), target_list_extent(drawing->targets));
        shown = box_union(shown, box_padded(asked, extent));
        for (size_t i = 0; i < drawing->targets->count; i++)
            if (drawing->rows[i].walk.count > 0) box_widen(&shown, drawing->rows[i].found.walk.end);
    }

    if (box_is_empty(shown)) shown = (box){{0, 0}, {0, 0}};
    double side = box_longer_side(shown);
    return box_padded(shown,
                      side > 0 ? side * (given->obstacles ? MARGIN_ROUND_OBSTACLES : MARGIN) : 1);
}

static const char *what_the_walk_does(const options *given) {
    switch (given->query) {
    case COMMAND_SEE:
        return "brings the target into sight";
    case COMMAND_MEET:
        return "meets the line";
    case COMMAND_HIDE:
        return "reaches cover";
    case COMMAND_FARTHEST:
        return "reaches the farthest point";
    default:
        return "reaches the target";
    }
}

static void put_summary(buffer *text, const picture *drawing) {
    const scene *run = drawing->run;
    size_t count = drawing->targets->count;
    if (run->given->command == COMMAND_TOUR) {
        put_format(text, ": a tour of %.5g%s", run->tour_length, run->units.length);
        return;
    }
    if (count != run->watchers.targets.count + 1) return;

    const sheet_row *only = &drawing->rows[count - 1];
    if (only->walk.count > 0)
        put_format(text, ": a walk of %.5g%s %s", only->found.measure, run->units.length,
                   what_the_walk_does(run->given));
    else if (run->given->query == COMMAND_VIEW && only->found.status == QV_OK)
        put_format(text, ": an area of %.5g%s is in sight", only->found.measure, run->units.area);
}

static void put_caption(buffer *text, const picture *drawing) {
    const options *given = drawing->run->given;
    const char *slash = strrchr(given->map, '/'), *unit = drawing->run->units.length;
    put(text, slash ? slash + 1 : given->map);
    put_summary(text, drawing);

    double range = given->sensor.fixed.range;
    if (isfinite(range)) put_format(text, ", range %g%s", range, unit);
    if (given->radius > 0) put_format(text, ", radius %g%s", given->radius, unit);
    put_char(text, '\0');
}

/* The image is only a background, so the picture can do without it. */
static void read_image(picture *drawing) {
    qv_fault why;
    if (qv_plan_image(drawing->run->plan, IMAGE_SIDE_MAX, &drawing->image, &why) == QV_OK) return;
    note("warning: the picture is drawn without the map's image: %s", why.message);
    drawing->image = (qv_image){0};
}

bool layers_draw_sheet(scene *run, const answer_sheet *sheet, output *out) {
    picture drawing = {.run = run, .targets = &sheet->targets, .rows = sheet->rows};
    if (run->given->command == COMMAND_TOUR) read_image(&drawing);
    canvas_begin(&drawing.page, part_to_show(&drawing), scene_runs_downward(run));
    for (const layer *each = LAYERS; each < LAYERS + COUNT_OF(LAYERS); each++)
        if (is_chosen(run->given, each)) each->paint(&drawing);

    buffer caption = {0}, svg = {0};
    put_caption(&caption, &drawing);
    canvas_finish(&drawing.page, caption.bytes, run->units.length, &svg);
    bool written = output_write(out, svg.bytes, svg.length);

    buffer_free(&caption);
    buffer_free(&svg);
    free(drawing.image.greys);
    free(drawing.line.points);
    return written;
}

bool layers_draw(scene *run, const target_list *targets, output *out) {
    answer_sheet sheet = {0};
    answer_sheet_fill(&sheet, run, targets);
    bool written = layers_draw_sheet(run, &sheet, out);
    answer_sheet_free(&sheet);
    return written;
}
