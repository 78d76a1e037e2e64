/* Targets: single geometries, and GeoJSON features. They are projected but never repaired. Their
 * arrays are kept between calls, so a run of WKT geometries allocates nothing. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "read/geojson.h"
#include "read/wkt.h"

struct qv_shape {
    const qv_plan *plan;
    qvf_shapes raw;
    qvf_ring_list rings;
    qvf_report report;
};

struct qv_features {
    qv_shape shape; /* its report is unused: the text's knows the file */
    qvf_json_stream stream;
    qvf_string id;
    qv_feature feature;
};

static void clear(qv_shape *shape) {
    shape->raw.points.count = shape->raw.rings.count = shape->rings.count = 0;
    shape->report.fault.status = QV_OK;
}

static void release(qv_shape *shape) {
    qvf_shapes_free(&shape->raw);
    free(shape->rings.items);
}

/* Projects the points, and lists the rings that have any. */
static bool finish(qv_shape *shape, size_t line, qvf_report *report) {
    qvf_shapes *raw = &shape->raw;
    for (size_t i = 0; shape->plan && i < raw->points.count; i++) {
        qv_point projected = qv_plan_project(shape->plan, raw->points.items[i]);
        if (isnan(projected.x))
            return QVF_FAIL(report, line,
                            "%s is no longitude and latitude, as the map's points are; put the "
                            "longitude first, in degrees",
                            qvf_say_point(raw->points.items[i]).text);
        raw->points.items[i] = projected;
    }
    size_t kept = 0;
    for (size_t r = 0; r < raw->rings.count; r++)
        if (raw->rings.items[r].count) raw->rings.items[kept++] = raw->rings.items[r];
    raw->rings.count = kept;
    return qvf_list_rings(&shape->rings, raw);
}

qv_status qv_shape_create(const qv_plan *plan, qv_shape **shape) {
    if (!shape) return QV_BAD_ARGUMENT;
    *shape = calloc(1, sizeof **shape);
    if (!*shape) return QV_NO_MEMORY;
    (*shape)->plan = plan;
    return QV_OK;
}

void qv_shape_destroy(qv_shape *shape) {
    if (!shape) return;
    release(shape);
    free(shape);
}

static bool parse_geometry(qv_shape *shape, const char *text, size_t length) {
    qvf_cursor cursor = qvf_cursor_over(text, length, &shape->report);
    if (!qvf_take(&cursor, '{'))
        return qvf_read_wkt_geometry(&cursor, &shape->raw) &&
               (qvf_at_end(&cursor) || QVF_EXPECTED(&cursor, "the end of the geometry"));
    json_error_t error;
    json_t *object = qvf_json_parse(text, length, &error);
    if (!object) return qvf_json_fail(&shape->report, 0, &error);
    bool done = qvf_add_geojson(object, 0, &shape->raw, &shape->report);
    json_decref(object);
    return done;
}

qv_status qv_shape_parse(qv_shape *shape, const char *text, size_t length, const qv_ring **rings,
                         size_t *count, qv_fault *fault) {
    if (!shape || !text || !rings || !count)
        return qvf_refuse(fault, "qv_shape_parse was given NULL");
    clear(shape);
    bool done = parse_geometry(shape, text, length) && finish(shape, 0, &shape->report);
    *rings = shape->rings.items;
    *count = shape->rings.count;
    return qvf_conclude(&shape->report, done, fault);
}

qv_status qv_features_create(qv_text *text, const qv_plan *plan, qv_features **features) {
    if (!text || !features) return QV_BAD_ARGUMENT;
    *features = calloc(1, sizeof **features);
    if (!*features) return QV_NO_MEMORY;
    (*features)->shape.plan = plan;
    (*features)->stream = (qvf_json_stream){.text = text, .report = qvf_text_report(text)};
    return QV_OK;
}

void qv_features_destroy(qv_features *features) {
    if (!features) return;
    release(&features->shape);
    qvf_json_stream_free(&features->stream);
    free(features->id.items);
    free(features);
}

static bool read_id(qv_features *features, json_t *object) {
    json_t *id = qvf_json_member(object, "id");
    if (!id || json_is_null(id)) id = qvf_json_member(qvf_json_member(object, "properties"), "id");
    qvf_words number = qvf_say_number(json_real_value(id));
    if (json_is_integer(id))
        (void)snprintf(number.text, sizeof number.text, "%" JSON_INTEGER_FORMAT,
                       json_integer_value(id));
    const char *text = json_is_number(id) ? number.text : json_string_value(id);

    features->id.count = 0;
    if (text && !qvf_string_append(&features->id, text, strlen(text))) return false;
    features->feature.id = text ? features->id.items : NULL;
    return true;
}

qv_status qv_features_next(qv_features *features, const qv_feature **feature, qv_fault *fault) {
    if (!features || !feature) return qvf_refuse(fault, "qv_features_next was given NULL");
    *feature = NULL;
    qvf_report *report = features->stream.report;
    qv_shape *shape = &features->shape;
    qv_feature *own = &features->feature;
    bool done = true;
    for (bool collection = true; done && collection;) {
        json_t *object;
        done = qvf_json_next(&features->stream, &object, &own->line);
        if (!object) break;
        /* A collection comes after its features, and without them. */
        collection = qvf_geojson_is(object, "featurecollection");
        clear(shape);
        done = qvf_add_geojson(object, own->line, &shape->raw, report) &&
               finish(shape, own->line, report) && read_id(features, object);
        json_decref(object);
        own->rings = shape->rings.items;
        own->count = shape->rings.count;
        if (done && collection && own->count)
            done = QVF_FAIL(report, own->line, "a collection of features is within another");
        if (done && !collection) *feature = own;
    }
    return qvf_conclude(report, done, fault);
}
