#include "results/results.h"

#include "base/escape.h"
#include "results/csv_cell.h"

#include <stdlib.h>

enum {
    ID_WIDTH = 10
};

static bool is_view(const result_writer *writer) {
    return writer->run->given->query == COMMAND_VIEW;
}

bool results_need_geometry(const options *given) {
    return given->geometry || given->format == FORMAT_GEOJSON;
}

/* Through a projection and back, a target would differ from itself in its last digits. */
static qv_point as_given(const result_writer *writer, const result *row, qv_point point) {
    if (same_point(point, row->item->at) && !isnan(row->item->given.x)) return row->item->given;
    return scene_unproject(writer->run, point);
}

static void put_pair(buffer *text, qv_point point, char between) {
    put_number(text, point.x);
    put_char(text, between);
    put_number(text, point.y);
}

/* ---- Geometry -------------------------------------------------------------------------------- */

typedef struct syntax {
    const char *line, *polygon, *polygons, *nothing, *end;
    const char *open, *close, *comma, *before_point, *after_point;
    char between;
} syntax;

static const syntax WKT = {
    "LINESTRING ", "POLYGON ", "MULTIPOLYGON ", "POLYGON EMPTY", "", "(", ")", ", ", "", "", ' '};
static const syntax GEOJSON = {"{\"type\":\"LineString\",\"coordinates\":",
                               "{\"type\":\"Polygon\",\"coordinates\":",
                               "{\"type\":\"MultiPolygon\",\"coordinates\":",
                               "null",
                               "}",
                               "[",
                               "]",
                               ",",
                               "[",
                               "]",
                               ','};

static void put_polyline(result_writer *writer, const result *row, const syntax *words) {
    buffer *text = &writer->text;
    qv_point last = NOWHERE;
    put(text, words->open);
    for (size_t i = 0; i < writer->line.count; i++) {
        /* Unwrapped, or a line over the antimeridian would be drawn round the world. */
        last = scene_unwrap(writer->run, as_given(writer, row, writer->line.points[i]), last);
        if (i > 0) put(text, words->comma);
        put(text, words->before_point);
        put_pair(text, last, words->between);
        put(text, words->after_point);
    }
    put(text, words->close);
}

static void put_view(result_writer *writer, const result *row, const syntax *words) {
    buffer *text = &writer->text;
    bool many = row->seen->ring_count > 1;
    put(text, many ? words->polygons : words->polygon);
    if (many) put(text, words->open);
    for (size_t ring = 0; ring < row->seen->ring_count; ring++) {
        if (ring > 0) put(text, words->comma);
        polyline_of_view(&writer->line, row->seen, ring, row->viewer);
        put(text, words->open);
        put_polyline(writer, row, words);
        put(text, words->close);
    }
    if (many) put(text, words->close);
}

static void put_geometry(result_writer *writer, const result *row, const syntax *words) {
    if (!is_view(writer)) {
        polyline_of_walk(&writer->line, writer->run->source, &row->found->walk);
        put(&writer->text, words->line);
        put_polyline(writer, row, words);
    } else if (row->seen->ring_count > 0) {
        put_view(writer, row, words);
    } else {
        put(&writer->text, words->nothing);
        return;
    }
    put(&writer->text, words->end);
}

/* ---- CSV ------------------------------------------------------------------------------------- */

static void put_user_cell(result_writer *writer, const char *string) {
    if (put_csv_cell(&writer->text, string, !writer->run->given->raw_ids))
        writer->counts.formulas++;
}

static void put_csv_row(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    const answer *found = row->found;
    bool geometry = writer->run->given->geometry;
    if (row->id)
        put_user_cell(writer, row->id);
    else
        put_integer(text, row->number);

    if (found->status != QV_OK) {
        put_char(text, ',');
        put(text, qv_status_name(found->status));
        put(text, is_view(writer) ? "," : ",,,");
        put(text, geometry ? ",\n" : "\n");
        return;
    }

    put(text, ",ok,");
    put_number(text, is_view(writer) ? found->area : found->walk.length);
    if (!is_view(writer)) {
        put_char(text, ',');
        put_pair(text, as_given(writer, row, found->walk.end), ',');
    }
    if (geometry) {
        put(text, ",\"");
        put_geometry(writer, row, &WKT);
        put_char(text, '"');
    }
    put_char(text, '\n');
}

/* ---- GeoJSON --------------------------------------------------------------------------------- */

static void put_property(buffer *text, const char *name, bool known, double value) {
    put(text, name);
    if (known)
        put_number(text, value);
    else
        put(text, "null");
}

static void put_feature(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    const answer *found = row->found;
    bool ok = found->status == QV_OK;
    put(text, row->number > 1 ? ",\n" : "\n");
    put(text, "{\"type\":\"Feature\",\"properties\":{\"id\":");
    if (row->id) {
        put_json_string(text, row->id);
    } else {
        put_char(text, '"');
        put_integer(text, row->number);
        put_char(text, '"');
    }

    put(text, ",\"status\":");
    put_json_string(text, qv_status_name(found->status));
    if (is_view(writer)) {
        put_property(text, ",\"area\":", ok, found->area);
    } else {
        qv_point end = ok ? as_given(writer, row, found->walk.end) : NOWHERE;
        put_property(text, ",\"length\":", ok, found->walk.length);
        put_property(text, ",\"x\":", ok, end.x);
        put_property(text, ",\"y\":", ok, end.y);
    }

    put(text, "},\"geometry\":");
    if (ok)
        put_geometry(writer, row, &GEOJSON);
    else
        put(text, GEOJSON.nothing);
    put_char(text, '}');
}

/* ---- Text ------------------------------------------------------------------------------------ */

static void put_text_id(buffer *text, const result *row) {
    size_t start = text->length, characters = 0;
    if (row->id)
        put_printable(text, row->id, strlen(row->id));
    else
        put_integer(text, row->number);
    for (char *at = text->bytes + start; at < text->bytes + text->length; at++)
        if (!continues_a_character(*at)) characters++;
    do put_char(text, ' ');
    while (++characters < ID_WIDTH + 1);
}

static void put_text_row(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    const answer *found = row->found;
    put_text_id(text, row);
    if (found->status != QV_OK) {
        put_format(text, "%s\n", qv_status_name(found->status));
        return;
    }
    put_format(text, "%-11s %14.8g", "ok", is_view(writer) ? found->area : found->walk.length);
    if (!is_view(writer)) {
        qv_point end = as_given(writer, row, found->walk.end);
        put_format(text, "  %.10g,%.10g", end.x, end.y);
    }
    if (writer->run->given->geometry) {
        put(text, "  ");
        put_geometry(writer, row, &WKT);
    }
    put_char(text, '\n');
}

static void put_text_walk(result_writer *writer, const result *row) {
    const scene *run = writer->run;
    const qv_walk *walk = &row->found->walk;
    qv_point end = as_given(writer, row, walk->end);
    put_format(&writer->text, "length  %.10g%s%s\nend     %.10g,%.10g\n", walk->length,
               scene_unit(run),
               walk->length == 0 && run->given->query == COMMAND_SEE ? " (already in sight)" : "",
               end.x, end.y);
    polyline_of_walk(&writer->line, run->source, walk);
    for (size_t i = 1; i + 1 < writer->line.count; i++) {
        qv_point bend = scene_unproject(run, writer->line.points[i]);
        put_format(&writer->text, "%s%.10g,%.10g\n", i == 1 ? "via     " : "        ", bend.x,
                   bend.y);
    }
}

static void put_text_alone(result_writer *writer, const result *row) {
    buffer *text = &writer->text;
    put_format(text, "status  %s\n", qv_status_name(row->found->status));
    if (row->found->status != QV_OK) return;
    if (is_view(writer))
        put_format(text, "area    %.10g%s\n", row->found->area,
                   qv_plan_is_lonlat(writer->run->plan) ? " square metres" : "");
    else
        put_text_walk(writer, row);
    if (!writer->run->given->geometry) return;
    put(text, "wkt     ");
    put_geometry(writer, row, &WKT);
    put_char(text, '\n');
}

/* ---- Any format ------------------------------------------------------------------------------ */

void results_begin(result_writer *writer) {
    const options *given = writer->run->given;
    buffer *text = &writer->text;
    if (given->format == FORMAT_CSV) {
        put(text, is_view(writer) ? "id,status,area" : "id,status,length,x,y");
        put(text, given->geometry ? ",wkt\n" : "\n");
    } else if (given->format == FORMAT_GEOJSON) {
        const char *crs = qv_plan_crs(writer->run->plan);
        put(text, "{\"type\":\"FeatureCollection\",");
        if (crs) put_format(text, "\"crs\":%s,", crs);
        put(text, "\"features\":[");
    } else if (given->targets) {
        put_format(text, "%-*s %-11s %14s%s\n", ID_WIDTH, "id", "status",
                   is_view(writer) ? "area" : "length", is_view(writer) ? "" : "  end");
    }
}

static void count_row(tally *counts, const result *row) {
    counts->targets++;
    if (row->found->snapped) counts->snapped++;
    if (!row->found->ignored_a_member) return;

    if (counts->with_ignored_member == 0) counts->first_with_ignored_member = row->number;
    counts->with_ignored_member++;
}

void results_add(result_writer *writer, const result *row) {
    const options *given = writer->run->given;
    count_row(&writer->counts, row);
    if (given->format == FORMAT_CSV)
        put_csv_row(writer, row);
    else if (given->format == FORMAT_GEOJSON)
        put_feature(writer, row);
    else if (given->targets)
        put_text_row(writer, row);
    else
        put_text_alone(writer, row);
}

void results_end(result_writer *writer) {
    if (writer->run->given->format == FORMAT_GEOJSON) put(&writer->text, "\n]}\n");
}

void results_free(result_writer *writer) {
    buffer_free(&writer->text);
    free(writer->line.points);
}
