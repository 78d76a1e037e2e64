/* Results as a GeoJSON FeatureCollection, a feature to a line. */
#include "base/escape.h"
#include "results/writers.h"

void geojson_begin(result_writer *writer) {
    buffer *text = &writer->text;
    const char *crs = qv_plan_crs(writer->run->plan), *unit = qv_plan_unit(writer->run->plan);
    put(text, "{\"type\":\"FeatureCollection\",");
    if (crs) put_format(text, "\"crs\":%s,", crs);
    if (unit) {
        put(text, "\"unit\":");
        put_json_string(text, unit);
        put_char(text, ',');
    }
    put(text, "\"features\":[");
}

static void put_id(buffer *text, const result *row) {
    if (result_id(row)) {
        put_json_string(text, result_id(row));
    } else {
        put_char(text, '"');
        put_integer(text, result_number(row));
        put_char(text, '"');
    }
}

static void put_property(buffer *text, const char *name, bool known, double value) {
    put(text, name);
    if (known)
        put_number(text, value);
    else
        put(text, "null");
}

static void put_answer(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    const answer *found = row->found;
    bool ok = found->status == QV_OK;
    put(text, ",\"status\":\"");
    put(text, qv_status_name(found->status));
    put_char(text, '"');
    put_property(text, is_view(writer) ? ",\"area\":" : ",\"length\":", ok, found->measure);
    if (is_view(writer)) return;

    qv_point end = ok ? result_point(writer->run, row, found->walk.end) : NOWHERE;
    put_property(text, ",\"x\":", ok, end.x);
    put_property(text, ",\"y\":", ok, end.y);
    if (is_tour(writer)) put_property(text, ",\"heading\":", !isnan(row->heading), row->heading);
}

static void put_kept_cells(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    for (size_t i = 0; i < writer->kept_names->count; i++) {
        put_char(text, ',');
        put_json_string(text, writer->kept_names->items[i]);
        put_char(text, ':');

        kept_cell kept = result_kept(writer, row, i);
        const char *value = target_list_text(row->list, kept.value);
        if (!value)
            put(text, "null");
        else if (kept.is_json)
            put(text, value);
        else
            put_json_string(text, value);
    }
}

static void put_measures(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    double measures[MEASURE_COUNT];
    result_measures(writer, row, measures);
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        put_format(text, ",\"%s\"", MEASURE_NAMES[i]);
        put_property(text, ":", !isnan(measures[i]), measures[i]);
    }
}

static void put_source(result_writer *writer, const result *row) {
    char room[QV_NUMBER_SIZE];
    const char *source = result_source(writer, row, room);
    put(&writer->text, ",\"source\":");
    if (source)
        put_json_string(&writer->text, source);
    else
        put(&writer->text, "null");
}

void geojson_add(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    put(text, row->position > 1 ? ",\n" : "\n");
    put(text, "{\"type\":\"Feature\",\"properties\":{\"id\":");
    put_id(text, row);
    put_answer(writer, row);
    put_kept_cells(writer, row);
    if (measure_count(writer) > 0) put_measures(writer, row);
    if (names_sources(writer)) put_source(writer, row);

    put(text, "},\"geometry\":");
    if (row->found->status == QV_OK)
        put_geojson_geometry(writer, row);
    else
        put(text, "null");
    put_char(text, '}');
}

void geojson_end(result_writer *writer) {
    put(&writer->text, "\n]}\n");
}
