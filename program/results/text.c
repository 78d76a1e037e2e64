/* Results for a person: a table for a file of targets, and a few lines for one. */
#include "base/escape.h"
#include "results/writers.h"

/* In characters. */
enum {
    ID_WIDTH = 10,
    STATUS_WIDTH = 11,
    MEASURE_WIDTH = 14,
    END_WIDTH = 24,
    HEADING_WIDTH = 8,
    KEPT_WIDTH = 12,
    FIGURE_WIDTH = 15 /* of one of --measures */
};

/* ---- A table --------------------------------------------------------------------------------- */

/* Pads what has been put since `start`, and adds the gap before the next column. */
static void end_column(buffer *text, size_t start, size_t width) {
    size_t characters = 0;
    for (size_t i = start; i < text->length; i++)
        if (!continues_a_character(text->bytes[i])) characters++;

    for (; characters < width; characters++) put_char(text, ' ');
    put_char(text, ' ');
}

static void put_column(buffer *text, const char *string, size_t width) {
    size_t start = text->length;
    put_printable(text, string, strlen(string));
    end_column(text, start, width);
}

/* NaN leaves the column empty. */
static void put_number_column(buffer *text, int digits, double value, size_t width) {
    size_t start = text->length;
    if (!isnan(value)) put_format(text, "%.*g", digits, value);
    end_column(text, start, width);
}

static void end_line(buffer *text) {
    while (text->bytes[text->length - 1] == ' ') text->length--;
    put_char(text, '\n');
}

void text_begin(result_writer *writer) {
    const scene *run = writer->run;
    buffer *text = &writer->text, title = {0};
    if (!options_have_rows(run->given)) return;

    put(&title, is_view(writer) ? "area" : "length");
    const char *unit = is_view(writer) ? run->units.area : run->units.length;
    if (*unit) put_format(&title, " (%s)", unit + strlen(" "));
    put_char(&title, '\0');

    put_column(text, "id", ID_WIDTH);
    put_column(text, "status", STATUS_WIDTH);
    put_format(text, "%*s  ", MEASURE_WIDTH, title.bytes);
    if (!is_view(writer)) put_column(text, is_tour(writer) ? "stop" : "end", END_WIDTH);
    if (is_tour(writer)) put_column(text, "heading", HEADING_WIDTH);
    for (size_t i = 0; i < writer->kept_names->count; i++)
        put_column(text, writer->kept_names->items[i], KEPT_WIDTH);
    for (size_t i = 0; i < measure_count(writer); i++)
        put_column(text, MEASURE_NAMES[i], FIGURE_WIDTH);
    if (names_sources(writer)) put_column(text, "source", ID_WIDTH);
    end_line(text);
    buffer_free(&title);
}

static void put_answer_columns(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    const answer *found = row->found;
    bool ok = found->status == QV_OK;
    put_column(text, qv_status_name(found->status), STATUS_WIDTH);
    if (ok)
        put_format(text, "%*.8g  ", MEASURE_WIDTH, found->measure);
    else
        put_format(text, "%*s  ", MEASURE_WIDTH, "");
    if (is_view(writer)) return;

    size_t start = text->length;
    if (ok) {
        qv_point end = result_point(writer->run, row, found->walk.end);
        put_format(text, "%.10g,%.10g", end.x, end.y);
    }
    end_column(text, start, END_WIDTH);
    if (is_tour(writer)) put_number_column(text, 4, row->heading, HEADING_WIDTH);
}

static void put_row(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    if (result_id(row)) {
        put_column(text, result_id(row), ID_WIDTH);
    } else {
        size_t start = text->length;
        put_integer(text, result_number(row));
        end_column(text, start, ID_WIDTH);
    }
    put_answer_columns(writer, row);

    for (size_t i = 0; i < writer->kept_names->count; i++) {
        const char *value = target_list_text(row->list, result_kept(writer, row, i).value);
        put_column(text, value ? value : "", KEPT_WIDTH);
    }

    if (measure_count(writer) > 0) {
        double measures[MEASURE_COUNT];
        result_measures(writer, row, measures);
        for (size_t i = 0; i < MEASURE_COUNT; i++)
            put_number_column(text, 8, measures[i], FIGURE_WIDTH);
    }
    if (names_sources(writer)) {
        char room[QV_NUMBER_SIZE];
        const char *source = result_source(writer, row, room);
        put_column(text, source ? source : "", ID_WIDTH);
    }
    if (writer->run->given->geometry && row->found->status == QV_OK) put_wkt_geometry(writer, row);
    end_line(text);
}

/* ---- One target ------------------------------------------------------------------------------ */

static void put_walk(result_writer *writer, const result *row) {
    const scene *run = writer->run;
    buffer *text = &writer->text;
    const answer *found = row->found;
    const char *remark = run->given->query == COMMAND_SEE    ? " (already in sight)"
                         : run->given->query == COMMAND_HIDE ? " (already hidden)"
                                                             : "";
    put_format(text, "length  %.10g%s%s\n", found->measure, run->units.length,
               found->measure == 0 ? remark : "");

    qv_point end = result_point(writer->run, row, found->walk.end);
    put_format(text, "end     %.10g,%.10g\n", end.x, end.y);

    char room[QV_NUMBER_SIZE];
    const char *source = names_sources(writer) ? result_source(writer, row, room) : NULL;
    if (source) {
        put(text, "source  ");
        put_column(text, source, 0);
        end_line(text);
    }
    if (!same_point(row->walk->points[0], row->start) || isnan(row->start_given.x)) {
        qv_point start = qv_plan_unproject(run->plan, row->walk->points[0]);
        put_format(text, "start   %.10g,%.10g\n", start.x, start.y);
    }

    for (size_t i = 1; i + 1 < row->walk->count; i++) {
        qv_point bend = qv_plan_unproject(run->plan, row->walk->points[i]);
        put_format(text, "%s%.10g,%.10g\n", i == 1 ? "via     " : "        ", bend.x, bend.y);
    }
}

static void put_view(result_writer *writer, const result *row) {
    const unit_names *units = &writer->run->units;
    put_format(&writer->text, "area    %.10g%s\n", row->found->measure, units->area);
    if (measure_count(writer) == 0) return;

    double measures[MEASURE_COUNT];
    result_measures(writer, row, measures);
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        bool is_ratio = strcmp(MEASURE_NAMES[i], "compactness") == 0;
        put_format(&writer->text, "%-*s  %.10g%s\n", FIGURE_WIDTH, MEASURE_NAMES[i], measures[i],
                   is_ratio ? "" : units->length);
    }
}

static void put_alone(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    put_format(text, "status  %s\n", qv_status_name(row->found->status));
    if (row->found->status != QV_OK) return;

    if (is_view(writer))
        put_view(writer, row);
    else
        put_walk(writer, row);
    if (!writer->run->given->geometry) return;

    put(text, "wkt     ");
    put_wkt_geometry(writer, row);
    put_char(text, '\n');
}

void text_add(result_writer *writer, const result *row) {
    if (options_have_rows(writer->run->given))
        put_row(writer, row);
    else
        put_alone(writer, row);
}
