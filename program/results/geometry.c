/* Walks and views as WKT or GeoJSON, which differ only in their punctuation. */
#include "results/writers.h"

typedef struct syntax {
    const char *line, *polygon, *polygons, *end; /* round a geometry of each type */
    const char *no_polygon;
    const char *open, *comma, *close; /* of a list */
    const char *before_point, *after_point;
    char between; /* x and y */
} syntax;

static const syntax WKT = {.line = "LINESTRING ",
                           .polygon = "POLYGON ",
                           .polygons = "MULTIPOLYGON ",
                           .end = "",
                           .no_polygon = "POLYGON EMPTY",
                           .open = "(",
                           .comma = ", ",
                           .close = ")",
                           .before_point = "",
                           .after_point = "",
                           .between = ' '};

static const syntax GEOJSON = {.line = "{\"type\":\"LineString\",\"coordinates\":",
                               .polygon = "{\"type\":\"Polygon\",\"coordinates\":",
                               .polygons = "{\"type\":\"MultiPolygon\",\"coordinates\":",
                               .end = "}",
                               .no_polygon = "null",
                               .open = "[",
                               .comma = ",",
                               .close = "]",
                               .before_point = "[",
                               .after_point = "]",
                               .between = ','};

static void put_points(buffer *text, const polyline *line, const syntax *words) {
    put(text, words->open);
    for (size_t i = 0; i < line->count; i++) {
        if (i > 0) put(text, words->comma);
        put(text, words->before_point);
        put_pair(text, line->points[i], words->between);
        put(text, words->after_point);
    }
    put(text, words->close);
}

/* The writer's line in the user's coordinates, where in lon/lat it has more points. */
static polyline *unproject_line(result_writer *writer) {
    const qv_plan *plan = writer->run->plan;
    polyline *line = &writer->line, *output = &writer->output;
    if (!qv_plan_is_lonlat(plan)) return line;

    output->count =
        qv_plan_unproject_line(plan, line->points, line->count, output->points, output->capacity);
    if (output->count > output->capacity) {
        output->points =
            reserve(output->points, &output->capacity, output->count, sizeof(qv_point));
        qv_plan_unproject_line(plan, line->points, line->count, output->points, output->capacity);
    }
    return output;
}

/* Makes a walk in lon/lat start and end at the very numbers that the user gave. */
static void pin_ends(const result_writer *writer, const result *row, polyline *walk) {
    const scene *run = writer->run;
    double shift = whole_turns(run->from_given.x - walk->points[0].x);
    for (size_t i = 0; i < walk->count; i++) walk->points[i].x += shift;

    qv_point *last = &walk->points[walk->count - 1];
    *last = scene_unwrap(run, as_given(writer, row, row->found->walk.end), *last);
    walk->points[0] = run->from_given;
}

static void put_walk(result_writer *writer, const result *row, const syntax *words) {
    polyline_of_walk(&writer->line, writer->run->source, &row->found->walk);
    polyline *walk = unproject_line(writer);
    if (writer->run->is_lonlat) pin_ends(writer, row, walk);

    put(&writer->text, words->line);
    put_points(&writer->text, walk, words);
    put(&writer->text, words->end);
}

static void put_view(result_writer *writer, const result *row, const syntax *words) {
    buffer *text = &writer->text;
    if (row->seen->ring_count == 0) {
        put(text, words->no_polygon);
        return;
    }

    bool many = row->seen->ring_count > 1;
    put(text, many ? words->polygons : words->polygon);
    if (many) put(text, words->open);
    for (size_t ring = 0; ring < row->seen->ring_count; ring++) {
        if (ring > 0) put(text, words->comma);
        polyline_of_view(&writer->line, row->seen, ring, row->viewer);
        put(text, words->open);
        put_points(text, unproject_line(writer), words);
        put(text, words->close);
    }
    if (many) put(text, words->close);
    put(text, words->end);
}

static void put_geometry(result_writer *writer, const result *row, const syntax *words) {
    if (is_view(writer))
        put_view(writer, row, words);
    else
        put_walk(writer, row, words);
}

void put_wkt_geometry(result_writer *writer, const result *row) {
    put_geometry(writer, row, &WKT);
}

void put_geojson_geometry(result_writer *writer, const result *row) {
    put_geometry(writer, row, &GEOJSON);
}
