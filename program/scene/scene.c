#include "scene/scene.h"

#include <stdlib.h>

/* The libraries name the limit that was met, and only the program knows the option for it. */
const char *scene_way_out(qv_status status, const char *message) {
    bool is_memory = status == QV_TOO_LARGE && strstr(message, "memory");
    return is_memory && !strstr(message, "--memory-limit") ? "; --memory-limit sets that limit"
                                                           : "";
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
        return fail("%s%s", why.message, scene_way_out(why.status, why.message));
    progress_hide();

    run->is_lonlat = qv_plan_is_lonlat(run->plan);
    run->units = scene_name_units(run->plan);
    pass_on_notes(run);
    return true;
}

bool scene_read_target(scene *run, target_list *list) {
    bool shapes = run->given->query == COMMAND_REACH;
    if (!target_list_parse_one(list, run->plan, shapes, "the target", run->given->target))
        return false;

    box around = EMPTY_BOX;
    target_list_bound(list, &around);
    scene_cover(run, around, 0);
    return scene_check_not_degrees(run, list, "the target",
                                   shapes ? "give it so, or as WKT with SRID=4326; in front"
                                          : "give it so");
}

reader_options scene_target_reading(const scene *run) {
    const options *given = run->given;
    bool by_column = first_column_setting(&given->sensor) < SETTING_COUNT;
    return (reader_options){.plan = run->plan,
                            .id_column = given->id_column,
                            .sensor = by_column ? &given->sensor : NULL,
                            .pairs = given->pairs != NULL,
                            .shapes = given->query == COMMAND_REACH,
                            .keep_columns = given->keep_columns};
}

/* In any other map, such a target's row says `outside`. */
bool scene_check_file_of_targets(scene *run, const target_list *list) {
    return !run->given->obstacles ||
           scene_check_not_degrees(run, list, "one of the targets",
                                   "name their columns lon and lat, or put SRID=4326; before WKT");
}

bool scene_read_all_targets(scene *run, target_list *list, name_list *kept_columns) {
    if (!run->given->targets) return scene_read_target(run, list);

    target_reader *reader = targets_open(run->given->targets, scene_target_reading(run));
    bool read = reader && targets_read_all(reader, list);
    for (size_t i = 0; read && i < targets_kept_columns(reader)->count; i++) {
        const char *name = targets_kept_columns(reader)->items[i];
        names_add(kept_columns, name, strlen(name));
    }
    targets_close(reader);

    box around = EMPTY_BOX;
    target_list_bound(list, &around);
    scene_cover(run, around, target_list_extent(list));
    return read && scene_check_file_of_targets(run, list);
}

static bool read_line(scene *run) {
    const target_list *line = &run->line;
    if (!target_list_parse_one(&run->line, run->plan, true, "--line", run->given->line))
        return false;

    bool drawn = line->ring_count > 0;
    for (size_t r = 0; r < line->ring_count; r++)
        if (line->rings[r].count < 2) drawn = false;
    if (!drawn) return fail("--line takes lines or polygons, such as 'LINESTRING (0 0, 1 0)'");
    return scene_check_not_degrees(run, line, "the --line", "put SRID=4326; in front of it");
}

bool scene_open(scene *run, const options *given) {
    *run = (scene){.given = given,
                   .asked_about = EMPTY_BOX,
                   .map_bounds = EMPTY_BOX,
                   .engine = given->engine,
                   .watch = stopwatch_start()};
    while (qv_counter_name((qv_counter)run->counter_count)) run->counter_count++;
    run->counters = reallocate(NULL, run->counter_count, sizeof(uint64_t));
    memset(run->counters, 0, run->counter_count * sizeof(uint64_t));
    run->work = scene_new_workspace();

    return read_plan(run) && scene_read_sources(run) && (!given->all || scene_read_watchers(run)) &&
           (!given->line || read_line(run));
}

void scene_extend_frame(scene *run, box around, double extent) {
    const options *given = run->given;
    if (box_is_empty(around) || !given->obstacles) return;

    /* A walk into a cone or a shadow may leave the box round the obstacles, its source and its
     * target, but it ends at the foot of a perpendicular from one of those, within the box's
     * diagonal. */
    if (given->sensor.is_given[SETTING_FACING] || given->query == COMMAND_HIDE) {
        around = box_union(around, box_union(run->asked_about, scene_map_bounds(run)));
        around = box_padded(around, distance(around.low, around.high));
    }

    around = box_padded(around, fmax(extent, sensor_extent(&given->sensor.fixed)));
    qv_plan_cover(run->plan, around.low, around.high);
}

void scene_cover(scene *run, box around, double extent) {
    run->asked_about = box_union(run->asked_about, around);
    scene_extend_frame(run, around, extent);
}

const char *scene_file_of(const scene *run, qv_layer layer) {
    return layer == QV_LAYER_SIGHT && run->given->sight ? run->given->sight : run->given->map;
}

qv_layer scene_target_layer(const scene *run) {
    command query = run->given->query;
    return query == COMMAND_SEE || query == COMMAND_HIDE || query == COMMAND_VIEW ? QV_LAYER_SIGHT
                                                                                  : QV_LAYER_WALK;
}

void scene_close(scene *run, bool succeeded) {
    scene_release_workspace(run, run->work);
    qv_source_destroy(run->source);
    free(run->source_of_ring);
    for (size_t i = 0; i < run->target_index_count; i++) {
        qv_target_destroy(run->target_indexes[i].sight);
        qv_source_destroy(run->target_indexes[i].walks);
    }
    free(run->target_indexes);

    for (int layer = 0; layer < LAYER_COUNT; layer++) qv_router_destroy(run->routers[layer]);
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        bool shared = false;
        for (int later = layer + 1; later < LAYER_COUNT; later++)
            if (run->maps[later] == run->maps[layer]) shared = true;
        if (!shared) qv_map_destroy(run->maps[layer]);
        edge_tree_free(&run->edges[layer]);
    }
    target_list_free(&run->sources);
    target_list_free(&run->watchers.targets);
    free(run->watchers.points);
    free(run->watchers.sensors);
    target_list_free(&run->line);
    qv_plan_destroy(run->plan);

    progress_hide();
    stopwatch_lap(&run->watch, PHASE_WRITE);
    if (run->given->stats && (succeeded || run->queries > 0)) scene_print_stats(run);
    free(run->counters);
}
