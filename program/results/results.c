#include "results/writers.h"

#include <stdlib.h>
#include <strings.h>

bool results_need_geometry(const options *given) {
    return given->geometry || given->format == FORMAT_GEOJSON ||
           (given->format == FORMAT_TEXT && !options_have_rows(given));
}

result result_of(const scene *run, const target_list *list, size_t index, const answer *found) {
    result row = {
        list,          index, found, .position = list->first_number + index, .start = NOWHERE,
        .heading = NAN};
    if (list->starts) {
        row.start = list->starts[index].at;
        row.start_given = list->starts[index].given;
    } else if (found->source != QV_NO_INDEX) {
        row.start = run->sources.items[found->source].at;
        row.start_given = run->sources.items[found->source].given;
    }
    return row;
}

qv_point result_point(const scene *run, const result *row, qv_point point) {
    if (!run->is_lonlat) return point;

    const target *item = &row->list->items[row->index];
    if (same_point(point, item->at) && !isnan(item->given.x)) return item->given;
    if (same_point(point, row->start) && !isnan(row->start_given.x)) return row->start_given;
    return qv_plan_unproject(run->plan, point);
}

const char *const MEASURE_NAMES[MEASURE_COUNT] = {"perimeter", "window_length", "compactness",
                                                  "least_radius", "greatest_radius"};

size_t measure_count(const result_writer *writer) {
    return writer->run->given->measures ? MEASURE_COUNT : 0;
}

void result_measures(const result_writer *writer, const result *row,
                     double measures[MEASURE_COUNT]) {
    qv_measures found = {NAN, NAN, NAN, NAN, NAN};
    if (row->found->status == QV_OK)
        qv_polygon_measures(writer->run->maps[QV_LAYER_SIGHT], row->seen, row->viewer, &found);

    double in_order[MEASURE_COUNT] = {found.perimeter, found.window_length, found.compactness,
                                      found.least_radius, found.greatest_radius};
    memcpy(measures, in_order, sizeof in_order);
}

/* In any letter case, which GIS formats do not tell apart. */
static bool is_a_result_column(const options *given, const char *name) {
    static const char *const COLUMNS[] = {"id", "status", "length", "area", "x", "y", "wkt"};
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        if (strcasecmp(name, COLUMNS[i]) == 0) return true;
    for (size_t i = 0; given->measures && i < MEASURE_COUNT; i++)
        if (strcasecmp(name, MEASURE_NAMES[i]) == 0) return true;
    return (options_name_sources(given) && strcasecmp(name, "source") == 0) ||
           (given->command == COMMAND_TOUR && strcasecmp(name, "heading") == 0);
}

static void add_unique_name(const options *given, name_list *names, const char *wanted) {
    buffer name = {0};
    put_format(&name, "%s%s", is_a_result_column(given, wanted) ? "target_" : "", wanted);
    put_char(&name, '\0');

    while (names_find(names, name.bytes) != NO_NAME) {
        name.length--;
        put_format(&name, "_%zu", names->count + 1);
        put_char(&name, '\0');
    }
    names_add(names, name.bytes, name.length - 1);
    buffer_free(&name);
}

name_list results_name_kept_columns(const options *given, const name_list *in_file) {
    name_list names = {0};
    for (size_t i = 0; i < in_file->count; i++) add_unique_name(given, &names, in_file->items[i]);
    return names;
}

void results_begin(result_writer *writer) {
    format chosen = writer->run->given->format;
    if (chosen == FORMAT_CSV)
        csv_begin(writer);
    else if (chosen == FORMAT_GEOJSON)
        geojson_begin(writer);
    else if (chosen == FORMAT_NAV2)
        nav2_begin(writer);
    else
        text_begin(writer);
}

static void count_row(tally *counts, const result *row) {
    counts->targets++;
    if (row->found->snapped) counts->snapped++;
    if (row->found->start_snapped) counts->starts_snapped++;
    if (!row->found->ignored_a_member) return;

    if (counts->with_ignored_member == 0) counts->first_with_ignored_member = row->position;
    counts->with_ignored_member++;
}

void results_add(result_writer *writer, const result *row) {
    count_row(&writer->counts, row);

    format chosen = writer->run->given->format;
    if (chosen == FORMAT_CSV)
        csv_add(writer, row);
    else if (chosen == FORMAT_GEOJSON)
        geojson_add(writer, row);
    else if (chosen == FORMAT_NAV2)
        nav2_add(writer, row);
    else
        text_add(writer, row);
}

void results_end(result_writer *writer) {
    if (writer->run->given->format == FORMAT_GEOJSON) geojson_end(writer);
    if (writer->run->given->format == FORMAT_NAV2) nav2_end(writer);
}

void results_free(result_writer *writer) {
    buffer_free(&writer->text);
    free(writer->line.points);
    free(writer->output.points);
}
