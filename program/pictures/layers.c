#include "pictures/layers.h"

#include "pictures/painters.h"
#include "queries/point.h"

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

static bool is_chosen(const options *given, const layer *candidate) {
    if (!candidate->name) return true;
    if (missing_option(given, candidate)) return false;
    bool walks_only = given->query != COMMAND_SEE && given->query != COMMAND_VIEW;
    bool shows_light = !walks_only && (given->target || given->targets);
    if (!given->layers)
        return has(candidate, USUAL) &&
               candidate->paint != (shows_light ? paint_nearest : paint_view);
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
        asked = box_padded(asked, extent);
        for (size_t i = 0; drawing->answers && i < drawing->targets->count; i++)
            if (drawing->answers[i].status == QV_OK && given->query != COMMAND_VIEW)
                box_widen(&asked, drawing->answers[i].walk.end);
        box_widen(&shown, asked.low);
        box_widen(&shown, asked.high);
    }

    if (box_is_empty(shown)) shown = (box){{0, 0}, {0, 0}};
    double side = box_longer_side(shown);
    return box_padded(shown,
                      side > 0 ? side * (given->obstacles ? MARGIN_ROUND_OBSTACLES : MARGIN) : 1);
}

static void put_caption(buffer *text, const picture *drawing) {
    const options *given = drawing->run->given;
    const char *slash = strrchr(given->map, '/'), *unit = drawing->run->units.length;
    put(text, slash ? slash + 1 : given->map);
    if (drawing->answers && drawing->targets->count == 1 && drawing->answers[0].status == QV_OK) {
        const answer *found = &drawing->answers[0];
        if (given->query == COMMAND_VIEW)
            put_format(text, ": an area of %.5g%s is in sight", found->measure,
                       drawing->run->units.area);
        else
            put_format(text, ": a walk of %.5g%s %s", found->measure, unit,
                       given->query == COMMAND_SEE        ? "brings the target into sight"
                       : given->query == COMMAND_MEET     ? "meets the line"
                       : given->query == COMMAND_FARTHEST ? "reaches the farthest point"
                                                          : "reaches the target");
    }

    double range = given->sensor.fixed.range;
    if (isfinite(range)) put_format(text, ", range %g%s", range, unit);
    if (given->radius > 0) put_format(text, ", radius %g%s", given->radius, unit);
    put_char(text, '\0');
}

/* A batch keeps no answers, so the few that are drawn are worked out again. */
static void answer_again(picture *drawing) {
    const scene *run = drawing->run;
    size_t count = drawing->targets->count;
    bool is_view = run->given->query == COMMAND_VIEW;
    bool answerable = run->source || run->method != METHOD_SOURCE || is_view;
    drawing->asked = reallocate(NULL, count, sizeof(question));
    drawing->answers = answerable ? reallocate(NULL, count, sizeof(answer)) : NULL;
    drawing->walks = reallocate(NULL, count, sizeof(polyline));

    for (size_t i = 0; i < count; i++) {
        drawing->asked[i] = question_of(run, drawing->targets, i);
        drawing->walks[i] = (polyline){0};
        if (!answerable) {
            question_snap(&drawing->with, &drawing->asked[i]);
            continue;
        }

        qv_polygon seen;
        answer *found = &drawing->answers[i];
        *found = answer_question(&drawing->with, &drawing->asked[i], &seen);
        if (found->status != QV_OK || is_view) continue;
        const polyline *walk = solver_trace(&drawing->with, &found->walk);
        for (size_t k = 0; k < walk->count; k++)
            polyline_append(&drawing->walks[i], walk->points[k]);
    }
}

bool layers_draw(scene *run, const target_list *targets, output *out) {
    picture drawing = {.run = run, .targets = targets, .with = {.run = run, .work = run->work}};
    answer_again(&drawing);
    canvas_begin(&drawing.page, part_to_show(&drawing), scene_runs_downward(run));
    for (const layer *each = LAYERS; each < LAYERS + COUNT_OF(LAYERS); each++)
        if (is_chosen(run->given, each)) each->paint(&drawing);

    buffer caption = {0}, svg = {0};
    put_caption(&caption, &drawing);
    canvas_finish(&drawing.page, caption.bytes, run->units.length, &svg);
    bool written = output_write(out, svg.bytes, svg.length);

    buffer_free(&caption);
    buffer_free(&svg);
    for (size_t i = 0; i < targets->count; i++) free(drawing.walks[i].points);
    free(drawing.walks);
    solver_free(&drawing.with);
    free(drawing.asked);
    free(drawing.answers);
    free(drawing.line.points);
    return written;
}
