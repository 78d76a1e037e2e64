/* info: what a map is made of, and what its index holds. */
#include "base/escape.h"
#include "commands/commands.h"
#include "results/csv_cell.h"

typedef struct listing {
    buffer text;
    bool csv;
} listing;

static void put_name(listing *list, const char *name) {
    put_format(&list->text, list->csv ? "%s," : "%-16s ", name);
}

static void list_words(listing *list, const char *name, const char *words) {
    put_name(list, name);
    if (list->csv)
        put_csv_cell(&list->text, words, true); /* a repair starts with the name of its file */
    else
        put_printable(&list->text, words, strlen(words));
    put_char(&list->text, '\n');
}

static void list_number(listing *list, const char *name, double value) {
    put_name(list, name);
    if (list->csv)
        put_number(&list->text, value);
    else
        put_format(&list->text, "%.12g", value);
    put_char(&list->text, '\n');
}

static void list_extent(listing *list, const scene *run) {
    box given = scene_given_map_bounds(run);
    qv_point size = box_size(scene_map_bounds(run));
    list_number(list, "min_x", given.low.x);
    list_number(list, "min_y", given.low.y);
    list_number(list, "max_x", given.high.x);
    list_number(list, "max_y", given.high.y);
    list_number(list, "width", size.x);
    list_number(list, "height", size.y);
}

static void list_repairs(listing *list, const qv_plan *plan) {
    qv_note_kind kind;
    size_t repairs = 0;
    for (size_t i = 0; qv_plan_note(plan, i, &kind); i++)
        if (kind == QV_NOTE_REPAIR) repairs++;
    list_number(list, "repairs", (double)repairs);

    for (size_t i = 0; qv_plan_note(plan, i, &kind); i++)
        if (kind == QV_NOTE_REPAIR) list_words(list, "repair", qv_plan_note(plan, i, NULL));
}

static bool names_a_map_item(const char *name) {
    for (qv_map_item item = 0; qv_map_item_name(item); item++)
        if (strcmp(name, qv_map_item_name(item)) == 0) return true;
    return false;
}

static void list_source(listing *list, const qv_source *source) {
    for (qv_source_item item = 0; qv_source_item_name(item); item++) {
        const char *name = qv_source_item_name(item);
        if (names_a_map_item(name)) put(&list->text, "source_");
        list_number(list, name, (double)qv_source_count(source, item));
    }
}

outcome command_info(scene *run, output *out) {
    const options *given = run->given;
    if (!scene_build_map(run, QV_LAYER_WALK) ||
        (options_have_sources(given) &&
         !scene_build_source(run, QV_FOR_SEE | QV_FOR_REACH | QV_FOR_STRUCTURE)))
        return OUTCOME_FAILED;

    const qv_map *map = run->maps[QV_LAYER_WALK];
    listing list = {.csv = given->format == FORMAT_CSV};
    if (list.csv) put(&list.text, "name,value\n");
    list_words(&list, "format", qv_plan_format(run->plan));
    list_words(&list, "coordinates", run->is_lonlat ? "lonlat" : "planar");
    list_extent(&list, run);
    if (!given->obstacles) list_number(&list, "area", qv_map_area(map));
    for (qv_map_item item = 0; qv_map_item_name(item); item++)
        list_number(&list, qv_map_item_name(item), (double)qv_map_count(map, item));
    list_repairs(&list, run->plan);
    if (run->source) list_source(&list, run->source);
    if (qv_plan_unit(run->plan)) list_words(&list, "unit", qv_plan_unit(run->plan));

    bool written = output_write(out, list.text.bytes, list.text.length);
    buffer_free(&list.text);
    return written ? OUTCOME_DONE : OUTCOME_FAILED;
}
