#include "read/geojson.h"

#include <stdlib.h>

#include "read/records.h"
#include "read/rings.h"

typedef struct reader {
    qv_shapes *raw;
    size_t line;
    qvf_report *report;
} reader;

bool qvf_geojson_is(json_t *object, const char *type) {
    const char *own = json_string_value(qvf_json_member(object, "type"));
    return own && qvf_is_word(own, type);
}

static bool add_position(reader *r, json_t *position) {
    json_t *x = json_array_get(position, 0), *y = json_array_get(position, 1);
    if (json_is_number(x) && json_is_number(y))
        return qvf_add_read_point(r->raw, (qv_point){json_number_value(x), json_number_value(y)},
                                  r->report) &&
               qvf_tick(r->report, "reading", r->raw->points.count, 0);
    const qv_ring_span *ring = qv_last_ring(r->raw);
    return QVF_FAIL(r->report, r->line,
                    "vertex %zu of ring %zu is not two numbers, as in [24.9, 60.2]; check that the "
                    "brackets suit the geometry's type",
                    ring->count + 1, ring->number);
}

static bool check_array(reader *r, json_t *array) {
    return json_is_array(array) ||
           QVF_FAIL(r->report, r->line,
                    "the \"coordinates\" are missing, or not nested as the geometry's type asks");
}

static bool add_point(reader *r, json_t *position) {
    if (json_is_array(position) && !json_array_size(position)) return true;
    return qvf_begin_ring_at(r->raw, QV_RING_WALL, r->line) && add_position(r, position);
}

static bool add_each(reader *r, json_t *array, bool (*add)(reader *, json_t *)) {
    bool done = check_array(r, array);
    for (size_t i = 0; done && i < json_array_size(array); i++)
        done = add(r, json_array_get(array, i));
    return done;
}

static bool add_line(reader *r, json_t *positions) {
    return qvf_begin_ring_at(r->raw, QV_RING_WALL, r->line) && add_each(r, positions, add_position);
}

static bool add_polygon(reader *r, json_t *rings) {
    size_t first = r->raw->rings.count;
    if (!add_each(r, rings, add_line)) return false;
    for (size_t i = first; i < r->raw->rings.count; i++)
        r->raw->rings.items[i].kind = i == first ? QV_RING_OUTER : QV_RING_HOLE;
    return true;
}

static bool add_geometry(reader *r, json_t *object) {
    static const struct {
        const char *single, *multi;
        bool (*add)(reader *, json_t *);
    } types[] = {{"point", "multipoint", add_point},
                 {"linestring", "multilinestring", add_line},
                 {"polygon", "multipolygon", add_polygon}};
    json_t *coordinates = qvf_json_member(object, "coordinates");
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        bool single = qvf_geojson_is(object, types[i].single);
        if (!single && !qvf_geojson_is(object, types[i].multi)) continue;
        if (json_is_null(coordinates)) return true;
        return single ? types[i].add(r, coordinates) : add_each(r, coordinates, types[i].add);
    }
    const char *type = json_string_value(qvf_json_member(object, "type"));
    if (!type)
        return QVF_FAIL(
            r->report, r->line,
            "this is not GeoJSON: it has no \"type\"; nor is it a record with \"x\" and "
            "\"y\", \"lon\" and \"lat\", or \"wkt\"");
    return QVF_FAIL(r->report, r->line,
                    "\"%.40s\" is not a GeoJSON type, such as Polygon or FeatureCollection", type);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than QV_NESTING_MAX */
static bool add_object(reader *r, json_t *object, int depth) {
    if (json_is_null(object)) return true;
    if (depth > QV_NESTING_MAX)
        return QVF_TOO_LARGE(r->report, r->line,
                             "collections are nested over the limit of %d deep; flatten them",
                             QV_NESTING_MAX);
    if (qvf_geojson_is(object, "feature")) {
        json_t *geometry = qvf_json_member(object, "geometry");
        return geometry ? add_object(r, geometry, depth + 1)
                        : QVF_FAIL(r->report, r->line, "this feature has no \"geometry\"");
    }
    bool of_features = qvf_geojson_is(object, "featurecollection");
    if (!of_features && !qvf_geojson_is(object, "geometrycollection"))
        return add_geometry(r, object);

    const char *key = of_features ? "features" : "geometries";
    json_t *members = qvf_json_member(object, key);
    if (!json_is_array(members))
        return QVF_FAIL(r->report, r->line, "this collection has no array of \"%s\"", key);
    for (size_t i = 0; i < json_array_size(members); i++)
        if (!add_object(r, json_array_get(members, i), depth + 1)) return false;
    return true;
}

bool qvf_add_geojson(json_t *object, size_t line, qv_shapes *raw, qvf_report *report) {
    return add_object(&(reader){raw, line, report}, object, 0);
}

static json_t *crs_member_of(json_t *object) {
    json_t *crs = qvf_json_member(object, "crs");
    if (!crs) crs = qvf_json_member(qvf_json_member(object, "geometry"), "crs");
    return json_is_null(crs) ? NULL : crs;
}

bool qvf_read_crs(json_t *object, size_t line, qvf_claim *claim, qvf_report *report) {
    static const char *const keys[] = {"name", "code", "href"};
    json_t *crs = crs_member_of(object);
    if (!crs) return true;

    json_t *properties = qvf_json_member(crs, "properties"), *name = NULL;
    for (size_t i = 0; !name && i < sizeof keys / sizeof *keys; i++)
        name = qvf_json_member(properties, keys[i]);
    if (!name) name = crs;
    if (json_is_string(name)) return qvf_claim_crs(claim, json_string_value(name), line, report);

    /* The number of a code, or PROJJSON. */
    char *text = qvf_json_dump(name);
    bool done = text && qvf_claim_crs(claim, text, line, report);
    free(text);
    return done;
}

static bool add_to_map(json_t *object, size_t line, qv_shapes *raw, qvf_input *input,
                       qvf_report *report) {
    if (qvf_is_record(object)) {
        if (!qvf_add_record(object, line, raw, &input->claim, report)) return false;
    } else {
        input->claim.may_be_degrees = true;
        if (!qvf_add_geojson(object, line, raw, report)) return false;
    }

    json_t *crs = crs_member_of(object);
    if (!crs) return true;
    if (!input->crs_member) input->crs_member = qvf_json_dump(crs);
    return input->crs_member && qvf_read_crs(object, line, &input->claim, report);
}

bool qvf_read_geojson(qv_text *text, qv_shapes *raw, qvf_input *input, qvf_report *report) {
    qvf_json_stream stream = {.text = text, .report = report};
    bool done = true;
    for (bool more = true; done && more;) {
        json_t *object;
        size_t line;
        done = qvf_json_next(&stream, &object, &line);
        more = object != NULL;
        if (more) done = add_to_map(object, line, raw, input, report);
        json_decref(object);
    }
    qvf_json_stream_free(&stream);
    return done;
}
