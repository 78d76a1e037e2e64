/* Results as CSV. */
#include "results/csv_cell.h"
#include "results/writers.h"

static void put_user_cell(result_writer *writer, const char *string) {
    bool guarded = put_csv_cell(&writer->text, string, !writer->run->given->raw_ids);
    if (guarded) writer->counts.formulas++;
}

void csv_begin(result_writer *writer) {
    buffer *text = &writer->text;
    put(text, is_view(writer) ? "id,status,area" : "id,status,length,x,y");
    if (is_tour(writer)) put(text, ",heading");
    if (writer->run->given->geometry) put(text, ",wkt");

    for (size_t i = 0; i < writer->kept_names->count; i++) {
        put_char(text, ',');
        put_user_cell(writer, writer->kept_names->items[i]);
    }
    for (size_t i = 0; i < measure_count(writer); i++) put_format(text, ",%s", MEASURE_NAMES[i]);
    if (names_sources(writer)) put(text, ",source");
    put_char(text, '\n');
}

/* NaN leaves the cell empty. */
static void put_number_cell(buffer *text, double value) {
    put_char(text, ',');
    if (!isnan(value)) put_number(text, value);
}

static void put_answer(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    put(text, ",ok,");
    put_number(text, row->found->measure);

    if (!is_view(writer)) {
        put_char(text, ',');
        put_pair(text, result_point(writer->run, row, row->found->walk.end), ',');
    }
    if (is_tour(writer)) put_number_cell(text, row->heading);
    if (writer->run->given->geometry) {
        put(text, ",\"");
        put_wkt_geometry(writer, row);
        put_char(text, '"');
    }
}

static void put_no_answer(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    put_char(text, ',');
    put(text, qv_status_name(row->found->status));
    put(text, is_view(writer) ? "," : ",,,");
    if (is_tour(writer)) put_char(text, ',');
    if (writer->run->given->geometry) put_char(text, ',');
}

static void put_measures(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    double measures[MEASURE_COUNT];
    result_measures(writer, row, measures);
    for (size_t i = 0; i < MEASURE_COUNT; i++) put_number_cell(text, measures[i]);
}

static void put_source(result_writer *writer, const result *row) {
    char room[QV_NUMBER_SIZE];
    const char *source = result_source(writer, row, room);
    put_char(&writer->text, ',');
    if (source) put_user_cell(writer, source);
}

void csv_add(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    if (result_id(row))
        put_user_cell(writer, result_id(row));
    else
        put_integer(text, result_number(row));

    if (row->found->status == QV_OK)
        put_answer(writer, row);
    else
        put_no_answer(writer, row);

    for (size_t i = 0; i < writer->kept_names->count; i++) {
        const char *value = target_list_text(row->list, result_kept(writer, row, i).value);
        put_char(text, ',');
        if (value) put_user_cell(writer, value);
    }
    if (measure_count(writer) > 0) put_measures(writer, row);
    if (names_sources(writer)) put_source(writer, row);
    put_char(text, '\n');
}
