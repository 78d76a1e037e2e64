#include "scene/scene.h"

#include <stdlib.h>

/* The libraries name the limit that was met, and only the program knows the option for it. */
static const char *way_out(qv_status status, const char *message) {
    bool is_memory = status == QV_TOO_LARGE && strstr(message, "memory");
    return is_memory && !strstr(message, "--memory-limit") ? "; --memory-limit sets that limit"
                                                           : "";
}

static qv_options build_options(const options *given) {
    qv_options build = QV_OPTIONS_INIT;
    build.memory_limit = given->memory_limit;
    if (progress_is_watched()) build.progress = progress_of_build;
    return build;
}

static void pass_on_notes(const scene *run) {
    for (size_t i = 0;; i++) {
        qv_note_kind kind;
        const char *text = qv_plan_note(run->plan, i, &kind);
        if (!text) return;

        bool is_listed = kind == QV_NOTE_REPAIR && run->given->command == COMMAND_INFO;
        if (!is_listed) note("%s: %s", kind == QV_NOTE_WARNING ? "warning" : "note", text);
    }
}

static bool read_plan(scene *run) {
    const options *given = run->given;
    qv_plan_options reading = QV_PLAN_OPTIONS_INIT;
    reading.minus = given->minus;
    reading.sight = given->sight;
    reading.radius = given->radius;
    reading.obstacles = given->obstacles;
    reading.weld = given->weld;
    reading.layers = given->map_layers.items;
    reading.layer_count = given->map_layers.count;
    reading.where = given->where;
    reading.memory_limit = given->memory_limit;
    if (progress_is_watched()) reading.progress = progress_of_build;
    if (given->planar) reading.coordinates = QV_COORDINATES_PLANAR;
    if (given->lonlat) reading.coordinates = QV_COORDINATES_LONLAT;

    qv_fault why;
    progress_announce("reading the map");
    if (qv_plan_read(given->map, &reading, &run->plan, &why) != QV_OK)
        return fail("%s%s", why.message, way_out(why.status, why.message));
    progress_hide();

    run->is_lonlat = qv_plan_is_lonlat(run->plan);
    run->units = scene_name_units(run->plan);
    pass_on_notes(run);
    return true;
}

static bool place_source(scene *run) {
    run->from_given = run->given->source;
    run->from = qv_plan_project(run->plan, run->from_given);
    if (isnan(run->from.x))
        return fail("the source %s is not a longitude and a latitude near the map; give them in "
                    "that order, or use --planar if %s is not in degrees",
                    run->given->from, run->given->map);
    if (fmax(fabs(run->from.x), fabs(run->from.y)) > QV_COORDINATE_MAX)
        return fail("the source %s is past the limit of %g on coordinates", run->given->from,
                    QV_COORDINATE_MAX);

    box around = {run->from, run->from};
    scene_cover(run, around);
    return scene_check_not_degrees(run, around, "the source", "give it so");
}

bool scene_read_target(scene *run, target_list *list) {
    bool shapes = run->given->query == COMMAND_REACH;
    if (!target_list_parse_one(list, run->plan, shapes, "the target", run->given->target))
        return false;

    box around = EMPTY_BOX;
    target_list_bound(list, &around);
    scene_cover(run, around);
    return scene_check_not_degrees(run, around, "the target",
                                   shapes ? "give it so, or as WKT with SRID=4326; in front"
                                          : "give it so");
}

static bool read_line(scene *run) {
    const target_list *line = &run->line;
    if (!target_list_parse_one(&run->line, run->plan, true, "--line", run->given->line))
        return false;

    bool drawn = line->ring_count > 0;
    for (size_t r = 0; r < line->ring_count; r++)
        if (line->rings[r].count < 2) drawn = false;
    return drawn || fail("--line takes lines or polygons, such as 'LINESTRING (0 0, 1 0)'");
}

bool scene_open(scene *run, const options *given) {
    *run = (scene){.given = given,
                   .asked_about = EMPTY_BOX,
                   .from = NOWHERE,
                   .from_given = NOWHERE,
                   .watch = stopwatch_start()};
    while (qv_counter_name((qv_counter)run->counter_count)) run->counter_count++;
    run->counters = reallocate(NULL, run->counter_count, sizeof(uint64_t));
    memset(run->counters, 0, run->counter_count * sizeof(uint64_t));
    run->work = scene_new_workspace();

    return read_plan(run) && (!given->from || place_source(run)) &&
           (!given->line || read_line(run));
}

void scene_extend_frame(scene *run, box around) {
    if (isfinite(run->given->range)) around = box_padded(around, run->given->range);
    if (!box_is_empty(around)) qv_plan_cover(run->plan, around.low, around.high);
}

void scene_cover(scene *run, box around) {
    run->asked_about = box_union(run->asked_about, around);
    scene_extend_frame(run, around);
}

const char *scene_file_of(const scene *run, qv_layer layer) {
    return layer == QV_LAYER_SIGHT && run->given->sight ? run->given->sight : run->given->map;
}

qv_layer scene_target_layer(const scene *run) {
    command query = run->given->query;
    return query == COMMAND_SEE || query == COMMAND_VIEW ? QV_LAYER_SIGHT : QV_LAYER_WALK;
}

/* ---- Building -------------------------------------------------------------------------------- */

bool scene_build_map(scene *run, qv_layer layer) {
    if (run->maps[layer]) return true;
    const options *given = run->given;
    size_t count, other_count;
    const qv_ring *rings = qv_plan_rings(run->plan, layer, &count);
    if (count == 0 && layer == QV_LAYER_WALK && given->radius > 0)
        return fail("a walker of radius %g fits nowhere in %s; use a smaller --radius",
                    given->radius, given->map);

    qv_options build = build_options(given);
    qv_error why;
    stopwatch_lap(&run->watch, PHASE_READ);
    if (qv_map_create(rings, count, &build, &run->maps[layer], &why) != QV_OK)
        return fail("%s: %s%s", scene_file_of(run, layer), why.message,
                    way_out(why.status, why.message));
    stopwatch_lap(&run->watch, PHASE_BUILD);
    run->index_bytes += qv_map_count(run->maps[layer], QV_MAP_BYTES);

    for (qv_layer other = 0; other < (qv_layer)LAYER_COUNT; other++)
        if (qv_plan_rings(run->plan, other, &other_count) == rings)
            run->maps[other] = run->maps[layer];
    return true;
}

static bool create_source(scene *run, qv_layer layer, qv_point at, unsigned uses,
                          qv_source **source) {
    const options *given = run->given;
    qv_options build = build_options(given);
    build.engine = given->engine;
    build.uses = uses;
    if (given->sight || (uses & QV_FOR_SEE)) {
        if (!scene_build_map(run, QV_LAYER_SIGHT)) return false;
        if (run->maps[QV_LAYER_SIGHT] != run->maps[layer]) build.sight = run->maps[QV_LAYER_SIGHT];
    }

    qv_error why;
    qv_status status = qv_source_create(run->maps[layer], at, &build, source, &why);
    stopwatch_lap(&run->watch, PHASE_BUILD);
    if (status == QV_BAD_MAP && given->sight)
        return fail("the sight map %s must contain all of %s, and does not: %s", given->sight,
                    given->map, why.message);
    if (status != QV_OK)
        return fail("%s: %s%s", given->map, why.message, way_out(status, why.message));
    run->index_bytes += qv_source_count(*source, QV_SOURCE_BYTES);
    return true;
}

bool scene_build_source(scene *run, unsigned uses) {
    return scene_build_map(run, QV_LAYER_WALK) && scene_snap_source(run) &&
           create_source(run, QV_LAYER_WALK, run->from, uses, &run->source);
}

/* The library compares the two maps when it builds a source, and any source will do. */
static bool check_sight_map(scene *run) {
    qv_point corners[3];
    bool walls[3];
    return scene_build_map(run, QV_LAYER_MAP) &&
           (!qv_map_triangle(run->maps[QV_LAYER_MAP], 0, corners, walls) ||
            create_source(run, QV_LAYER_MAP, corners[0], QV_FOR_SEE, &run->source_without_radius));
}

static bool build_index(scene *run, unsigned uses) {
    const options *given = run->given;
    switch (given->query) {
    case COMMAND_VIEW:
        return scene_build_map(run, QV_LAYER_SIGHT) && (!given->sight || check_sight_map(run));
    case COMMAND_MEET:
        return scene_build_source(run, uses | QV_FOR_MEET) && scene_build_map(run, QV_LAYER_MAP);
    case COMMAND_PATH:
        return scene_build_source(run, uses) && scene_build_map(run, QV_LAYER_MAP);
    case COMMAND_REACH:
        return scene_build_source(run, uses | QV_FOR_REACH) && scene_build_map(run, QV_LAYER_MAP) &&
               (given->radius == 0 || create_source(run, QV_LAYER_MAP, run->from, QV_FOR_REACH,
                                                    &run->source_without_radius));
    default:
        return scene_build_source(run, uses | QV_FOR_SEE);
    }
}

bool scene_build_for_query(scene *run, unsigned uses) {
    return build_index(run, uses) && scene_prepare_to_snap_targets(run);
}

void scene_close(scene *run, bool succeeded) {
    scene_release_workspace(run, run->work);
    qv_source_destroy(run->source);
    qv_source_destroy(run->source_without_radius);
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        bool shared = false;
        for (int later = layer + 1; later < LAYER_COUNT; later++)
            if (run->maps[later] == run->maps[layer]) shared = true;
        if (!shared) qv_map_destroy(run->maps[layer]);
        edge_tree_free(&run->edges[layer]);
    }
    target_list_free(&run->line);
    qv_plan_destroy(run->plan);

    progress_hide();
    stopwatch_lap(&run->watch, PHASE_WRITE);
    if (run->given->stats && (succeeded || run->queries > 0)) scene_print_stats(run);
    free(run->counters);
}
