#include "read/records.h"

#include <stdlib.h>
#include <string.h>

#include "read/geojson.h"
#include "read/rings.h"
#include "read/wkt.h"

static const struct pair {
    const char *x, *y;
    bool in_degrees;
} PAIRS[] = {{"x", "y", false},
             {"lon", "lat", true},
             {"lng", "lat", true},
             {"long", "lat", true},
             {"longitude", "latitude", true},
             {"easting", "northing", false}};

/* The members that say where a record is: two numbers, or else one geometry. */
typedef struct position {
    json_t *x, *y, *geometry;
    bool in_degrees;
} position;

static position position_of(json_t *record) {
    json_t *geometry = qvf_json_member(record, "wkt");
    if (!geometry) geometry = qvf_json_member(record, "geometry");
    if (geometry) return (position){.geometry = geometry};

    for (size_t i = 0; i < sizeof PAIRS / sizeof *PAIRS; i++) {
        json_t *x = qvf_json_member(record, PAIRS[i].x), *y = qvf_json_member(record, PAIRS[i].y);
        if (x && y) return (position){x, y, NULL, PAIRS[i].in_degrees};
    }
    return (position){0};
}

bool qvf_is_record(json_t *object) {
    if (qvf_geojson_is(object, "feature") || qvf_json_member(object, "coordinates") ||
        qvf_json_member(object, "properties") || qvf_json_member(object, "features"))
        return false;
    position where = position_of(object);
    return where.x || where.geometry;
}

/* Web services often quote their numbers. */
static bool read_number(json_t *value, double *number) {
    *number = json_number_value(value);
    if (!json_is_string(value)) return json_is_number(value);
    size_t length = json_string_length(value);
    return length > 0 && qv_number_parse(json_string_value(value), length, '.', number) == length;
}

static bool add_wkt(json_t *text, size_t line, qv_shapes *raw, qvf_claim *claim,
                    qvf_report *report) {
    qvf_cursor cursor = qvf_cursor_over(json_string_value(text), json_string_length(text), report);
    cursor.line = line;
    return qvf_read_wkt(&cursor, raw, claim);
}

bool qvf_add_record(json_t *record, size_t line, qv_shapes *raw, qvf_claim *claim,
                    qvf_report *report) {
    position where = position_of(record);
    if (json_is_string(where.geometry)) return add_wkt(where.geometry, line, raw, claim, report);
    if (where.geometry) return qvf_add_geojson(where.geometry, line, raw, report);
    if (json_is_null(where.x) && json_is_null(where.y)) return true;

    qv_point point;
    if (!read_number(where.x, &point.x) || !read_number(where.y, &point.y))
        return QVF_FAIL(report, line, "the coordinates of this record are not two numbers");
    if (where.in_degrees) {
        if (!qvf_claim_crs(claim, QVF_WGS84, line, report)) return false;
        claim->is_hint = true;
    }
    return qvf_begin_ring_at(raw, QV_RING_WALL, line) && qvf_add_read_point(raw, point, report);
}

bool qvf_add_json_property(qvf_properties *properties, const char *name, json_t *value) {
    if (json_is_null(value)) return qvf_add_property(properties, name, NULL, false);
    if (json_is_string(value))
        return qvf_add_property(properties, name, json_string_value(value), true);
    if (json_is_real(value))
        return qvf_add_property(properties, name, qvf_say_number(json_real_value(value)).text,
                                false);

    char *text = qvf_json_dump(value);
    bool done = text && qvf_add_property(properties, name, text, false);
    free(text);
    return done;
}

bool qvf_add_json_properties(qvf_properties *properties, json_t *object) {
    bool record = qvf_is_record(object);
    position where = record ? position_of(object) : (position){0};
    json_t *members = record ? object : qvf_json_member(object, "properties");

    for (void *at = json_object_iter(members); at; at = json_object_iter_next(members, at)) {
        json_t *value = json_object_iter_value(at);
        /* Jansson has one null for all members, so that cannot tell them apart. */
        bool places = value == where.x || value == where.y || value == where.geometry;
        if (places && !json_is_null(value)) continue;
        if (!qvf_add_json_property(properties, json_object_iter_key(at), value)) return false;
    }
    return true;
}
