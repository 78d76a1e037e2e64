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

/* A line of a map in lon/lat, in degrees, where it has more points. */
static polyline *unproject_line(result_writer *writer, const polyline *line) {
    const qv_plan *plan = writer->run->plan;
    polyline *output = &writer->output;
    output->count =
        qv_plan_unproject_line(plan, line->points, line->count, output->points, output->capacity);
    if (output->count > output->capacity) {
        output->points =
            reserve(output->points, &output->capacity, output->count, sizeof(qv_point));
        qv_plan_unproject_line(plan, line->points, line->count, output->points, output->capacity);
    }
    return output;
}

/* A walk in lon/lat starts and ends at the very numbers that the user gave. */
static const polyline *unproject_walk(result_writer *writer, const result *row) {
    polyline *walk = unproject_line(writer, row->walk);
    qv_point first = same_point(row->walk->points[0], row->start) && !isnan(row->start_given.x)
                         ? row->start_given
                         : walk->points[0];
    double shift = whole_turns(first.x - walk->points[0].x);
    for (size_t i = 0; i < walk->count; i++) walk->points[i].x += shift;

    qv_point *last = &walk->points[walk->count - 1];
    *last = scene_unwrap(writer->run, result_point(writer->run, row, row->found->walk.end), *last);
    walk->points[0] = first;
    return walk;
}

static void put_walk(result_writer *writer, const result *row, const syntax *words) {
    const polyline *walk = writer->run->is_lonlat ? unproject_walk(writer, row) : row->walk;
    put(&writer->text, words->line);
    put_points(&writer->text, walk, words);
    put(&writer->text, words->end);
}

/* A ring with its hole, if it has one. Returns the ring after those. */
static size_t put_polygon(result_writer *writer, const result *row, size_t first,
                          const syntax *words) {
    buffer *text = &writer->text;
    const polyline *line = &writer->line;
    size_t ring = first;
    put(text, words->open);
    do {
        if (ring > first) put(text, words->comma);
        polyline_of_view(&writer->line, row->seen, ring++, row->viewer);
        put_points(text, writer->run->is_lonlat ? unproject_line(writer, line) : line, words);
    } while (ring < row->seen->ring_count && view_ring_is_hole(row->seen, ring));
    put(text, words->close);
    return ring;
}

static void put_view(result_writer *writer, const result *row, const syntax *words) {
    buffer *text = &writer->text;
    const qv_polygon *seen = row->seen;
    if (seen->ring_count == 0) {
        put(text, words->no_polygon);
        return;
    }

    bool many = seen->ring_count > 2 || (seen->ring_count == 2 && !view_ring_is_hole(seen, 1));
    put(text, many ? words->polygons : words->polygon);
    if (many) put(text, words->open);
    for (size_t ring = 0; ring < seen->ring_count;) {
        if (ring > 0) put(text, words->comma);
        ring = put_polygon(writer, row, ring, words);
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
