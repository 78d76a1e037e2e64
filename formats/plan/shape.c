#include "plan/shape.h"

#include <stdlib.h>
#include <string.h>

#include "coordinates/measures.h"
#include "read/geojson.h"
#include "read/wkt.h"

void qvf_shape_clear(qv_shape *shape) {
    shape->raw.points.count = shape->raw.rings.count = 0;
    shape->projected.points.count = shape->projected.rings.count = 0;
    shape->rings.count = 0;
    shape->point = (qv_point){NAN, NAN};
    shape->report.fault.status = QV_OK;
}

void qvf_shape_release(qv_shape *shape) {
    qv_shapes_free(&shape->raw);
    qv_shapes_free(&shape->projected);
    free(shape->rings.items);
    qvf_report_free(&shape->report);
    free(shape->claim.crs);
    qv_converter_destroy(shape->converter);
}

static bool claims_agree(const qvf_claim *a, const qvf_claim *b) {
    if (a->crs && b->crs) return strcmp(a->crs, b->crs) == 0;
    return !a->crs && !b->crs && a->may_be_degrees == b->may_be_degrees;
}

static bool needs_projecting(const qv_shape *shape) {
    return shape->converter && shape->converter->from_degrees && !shape->converter->to_degrees;
}

static qvf_surroundings surroundings_of_projected(const qv_plan *plan, qv_converter *converter) {
    /* In metres. The whole diagonal stands for its half, since a projection may shrink lengths. */
    const double earth_radius = 6371000;
    qv_box box = plan->site.box;
    double reach = qv_distance(box.low, box.high) * converter->to_metres / earth_radius;

    qv_point middle = qvf_halfway(box.low, box.high);
    middle = qvf_convert_box(converter, (qv_box){middle, middle}, PJ_INV).low;
    if (!isfinite(middle.x)) return qvf_surroundings_of((qv_point){0, 0}, INFINITY);
    if (!plan->obstacles) return qvf_surroundings_of(middle, reach);

    /* Among obstacles nothing is cut off, and a transverse Mercator tears along the far half of the
     * equator. */
    qvf_surroundings around = qvf_surroundings_of(middle, INFINITY);
    double quarter = QVF_HALF_TURN / 2.0;
    around.tear = (qv_box){{middle.x + quarter, 0}, {middle.x + 3 * quarter, 0}};
    return around;
}

/* One note will do for a file, however often its features change their system. */
static bool admit(qv_shape *shape, const qvf_claim *claim, qvf_report *report) {
    if (shape->admitted && claims_agree(&shape->claim, claim)) return true;
    shape->admitted = false;
    qv_converter_destroy(shape->converter);
    shape->converter = NULL;
    free(shape->claim.crs);
    shape->claim = *claim;
    shape->claim.of_targets = true;
    shape->claim.crs = claim->crs ? strdup(claim->crs) : NULL;
    if (claim->crs && !shape->claim.crs) return false;

    qv_box box = qv_empty_box();
    qv_box_add_shapes(&box, &shape->raw);
    size_t notes = report->notes.count;
    shape->admitted =
        qvf_site_admit(&shape->plan->site, &shape->claim, box, &shape->converter, report);
    while (shape->noted && report->notes.count > notes)
        free(report->notes.items[--report->notes.count].text);
    if (report->notes.count > notes) shape->noted = true;

    if (shape->admitted && needs_projecting(shape))
        shape->surroundings = surroundings_of_projected(shape->plan, shape->converter);
    return shape->admitted;
}

static bool convert(qv_shape *shape, const qvf_claim *claim, qvf_report *report) {
    qv_shapes *raw = &shape->raw;
    if (!admit(shape, claim, report)) return false;
    if (!shape->converter) return true;

    if (shape->converter->from_degrees && !qvf_make_continuous(raw, report)) return false;
    if (needs_projecting(shape) && !qvf_keep_to_surroundings(&shape->surroundings, raw, report))
        return false;
    return qvf_convert_shapes(shape->converter, raw, qvf_site_stray(&shape->plan->site), report);
}

static bool project(qv_shape *shape, size_t line, qvf_report *report) {
    qv_shapes *raw = &shape->raw;
    for (size_t i = 0; i < raw->points.count; i++)
        if (!qvf_is_lonlat(raw->points.items[i]))
            return QVF_FAIL(report, line,
                            "%s is no longitude and latitude, as the map's points are; put the "
                            "longitude first, in degrees",
                            qvf_say_point(raw->points.items[i]).text);

    const qvf_projection *projection = &shape->plan->projection;
    qvf_surroundings around = qvf_surroundings_of(
        projection->middle, shape->plan->obstacles ? INFINITY : projection->reach);
    return qvf_make_continuous(raw, report) && qvf_keep_to_surroundings(&around, raw, report) &&
           qvf_project_target(projection, raw, &shape->projected, report);
}

bool qvf_shape_finish(qv_shape *shape, const qvf_claim *claim, size_t line, qvf_report *report) {
    qv_shapes *raw = &shape->raw;
    size_t kept = 0;
    for (size_t r = 0; r < raw->rings.count; r++)
        if (raw->rings.items[r].count) raw->rings.items[kept++] = raw->rings.items[r];
    raw->rings.count = kept;
    if (!kept) return true;

    if (shape->plan && !convert(shape, claim, report)) return false;
    shape->point = raw->points.items[0];
    if (!shape->plan || !shape->plan->lonlat) return qv_list_rings(&shape->rings, raw);
    return project(shape, line, report) && qv_list_rings(&shape->rings, &shape->projected);
}

qv_status qv_shape_create(const qv_plan *plan, qv_shape **shape) {
    if (!shape) return QV_BAD_ARGUMENT;
    *shape = calloc(1, sizeof **shape);
    if (!*shape) return QV_NO_MEMORY;
    (*shape)->plan = plan;
    if (plan) (*shape)->report.job.memory_limit = plan->report.job.memory_limit;
    qvf_shape_clear(*shape);
    return QV_OK;
}

void qv_shape_destroy(qv_shape *shape) {
    if (!shape) return;
    qvf_shape_release(shape);
    free(shape);
}

static bool parse_geometry(qv_shape *shape, const char *text, size_t length, qvf_claim *claim) {
    qvf_cursor cursor = qvf_cursor_over(text, length, &shape->report);
    if (!qvf_take(&cursor, '{'))
        return qvf_read_wkt_geometry(&cursor, &shape->raw, claim) &&
               (qvf_at_end(&cursor) || QVF_EXPECTED(&cursor, "the end of the geometry"));

    json_error_t error;
    json_t *object = qvf_json_parse(text, length, &error);
    if (!object) return qvf_json_fail(&shape->report, 0, &error);
    bool done = qvf_add_geojson(object, 0, &shape->raw, &shape->report) &&
                qvf_read_crs(object, 0, claim, &shape->report);
    json_decref(object);
    return done;
}

qv_status qv_shape_parse(qv_shape *shape, const char *text, size_t length, const qv_ring **rings,
                         size_t *count, qv_fault *fault) {
    if (!shape || !text || !rings || !count)
        return qvf_refuse(fault, "qv_shape_parse was given NULL");
    qvf_shape_clear(shape);
    qvf_claim claim = {0};
    bool done = parse_geometry(shape, text, length, &claim) &&
                qvf_shape_finish(shape, &claim, 0, &shape->report);
    free(claim.crs);

    *rings = shape->rings.items;
    *count = shape->rings.count;
    return qvf_conclude(&shape->report, done, fault);
}

qv_point qv_shape_point(const qv_shape *shape) {
    return shape->point;
}
