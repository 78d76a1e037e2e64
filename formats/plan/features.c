/* A stream of targets with ids and properties, from JSON or through GDAL. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "plan/shape.h"
#include "read/foreign.h"
#include "read/geojson.h"
#include "read/records.h"

struct qv_features {
    qv_shape shape;
    qvf_report *report; /* the text's, which knows the file */
    qvf_properties properties;
    qvf_properties id; /* the "id" of GeoJSON, which is no property */
    qv_feature feature;

    const qvf_foreign *foreign; /* NULL for JSON */
    qvf_dataset *dataset;

    qvf_json_stream stream;
    qvf_claim collection; /* as far as it is known before the features */
    qv_box box;           /* round the first points of its features */
    bool guessed;         /* some of its features were taken without a crs */
};

qv_status qv_features_create(qv_text *text, const qv_plan *plan, qv_features **features) {
    if (!text || !features) return QV_BAD_ARGUMENT;
    *features = calloc(1, sizeof **features);
    if (!*features) return QV_NO_MEMORY;
    (*features)->shape.plan = plan;
    (*features)->box = qv_empty_box();
    (*features)->report = qvf_text_report(text);
    if (plan) (*features)->report->job.memory_limit = plan->report.job.memory_limit;
    (*features)->foreign = qvf_foreign_kind(text);
    (*features)->stream = (qvf_json_stream){.text = text, .report = qvf_text_report(text)};
    return QV_OK;
}

void qv_features_destroy(qv_features *features) {
    if (!features) return;
    qvf_shape_release(&features->shape);
    qvf_free_properties(&features->properties);
    qvf_free_properties(&features->id);
    qvf_dataset_close(features->dataset);
    qvf_json_stream_free(&features->stream);
    free(features->collection.crs);
    free(features);
}

/* ---- JSON ------------------------------------------------------------------------------------ */

static void forget_collection(qv_features *f) {
    free(f->collection.crs);
    f->collection = (qvf_claim){0};
    f->guessed = false;
    f->box = qv_empty_box();
}

static bool begin_collection(qv_features *f, size_t line) {
    json_t *head = qvf_json_head(&f->stream);
    bool done = qvf_read_crs(head, line, &f->collection, f->report);
    json_decref(head);
    return done;
}

/* A crs that follows the features comes too late, unless it says what was guessed. */
static bool check_late_crs(qv_features *f, const qvf_claim *late, size_t line) {
    const qvf_site *site = &f->shape.plan->site;
    qvf_report unsaid = {0};
    qv_converter *needed = NULL;
    qvf_system system = {0};
    bool agrees;
    if (f->shape.converter)
        agrees = qvf_identify(late->crs, &system, &unsaid) && system.definition &&
                 strcmp(system.definition, QVF_WGS84) == 0;
    else
        agrees = qvf_site_admit(site, late, f->box, &needed, &unsaid) && !needed;

    qvf_system_free(&system);
    qv_converter_destroy(needed);
    qvf_report_free(&unsaid);
    return agrees || QVF_FAIL(f->report, line,
                              "its crs is not the map's, and comes after the features, too late "
                              "to convert them; move it before them");
}

/* A collection comes after its features, and without them. */
static bool end_collection(qv_features *f, json_t *collection, size_t line) {
    qvf_claim late = {.of_targets = true};
    bool done = qvf_add_geojson(collection, line, &f->shape.raw, f->report) &&
                qvf_read_crs(collection, line, &late, f->report);
    if (done && f->shape.raw.points.count)
        done = QVF_FAIL(f->report, line, "a collection of features is within another");
    if (done && late.crs && f->guessed && f->shape.plan) done = check_late_crs(f, &late, line);

    free(late.crs);
    forget_collection(f);
    return done;
}

static bool read_object(qv_features *f, json_t *object, size_t line) {
    bool record = qvf_is_record(object);
    qvf_claim own = {.may_be_degrees = !record};
    bool done = record ? qvf_add_record(object, line, &f->shape.raw, &own, f->report)
                       : qvf_add_geojson(object, line, &f->shape.raw, f->report);
    done = done && qvf_read_crs(object, line, &own, f->report);

    const qvf_claim *claim = !own.crs && f->collection.crs ? &f->collection : &own;
    if (!claim->crs && f->stream.in_features && f->shape.raw.points.count) f->guessed = true;
    done = done && qvf_shape_finish(&f->shape, claim, line, f->report);
    qv_box_add(&f->box, f->shape.point);
    free(own.crs);

    json_t *id = qvf_json_member(object, "id");
    return done && qvf_add_json_properties(&f->properties, object) &&
           (!id || qvf_add_json_property(&f->id, "id", id));
}

static bool next_of_json(qv_features *f, bool *found) {
    for (*found = false; !*found;) {
        json_t *object;
        size_t line;
        bool within = f->stream.in_features;
        if (!qvf_json_next(&f->stream, &object, &line)) return false;
        if (!object) return true;

        *found = !qvf_geojson_is(object, "featurecollection");
        bool done = within || !f->stream.in_features || begin_collection(f, line);
        done = done && (*found ? read_object(f, object, line) : end_collection(f, object, line));
        json_decref(object);
        if (!done) return false;
        f->feature.line = line;
    }
    return true;
}

/* ---- Any format ------------------------------------------------------------------------------ */

static bool next_of_dataset(qv_features *f, bool *found) {
    static const qvf_selection only_layer = {0};
    if (!f->dataset && !qvf_dataset_open(f->foreign, &only_layer, f->report, &f->dataset))
        return false;

    const qvf_claim *claim;
    if (!qvf_dataset_next(f->dataset, &f->shape.raw, &f->properties, &claim)) return false;
    *found = claim != NULL;
    return !claim || qvf_shape_finish(&f->shape, claim, 0, f->report);
}

static void describe_feature(qv_features *f) {
    qvf_finish_properties(&f->properties);
    qvf_finish_properties(&f->id);
    f->feature.id = qvf_find_property(&f->id, "id");
    if (!f->feature.id) f->feature.id = qvf_find_property(&f->properties, "id");

    f->feature.rings = f->shape.rings.items;
    f->feature.count = f->shape.rings.count;
    f->feature.point = f->shape.point;
    f->feature.properties = f->properties.list.items;
    f->feature.property_count = f->properties.list.count;
}

qv_status qv_features_next(qv_features *features, const qv_feature **feature, qv_fault *fault) {
    if (!features || !feature) return qvf_refuse(fault, "qv_features_next was given NULL");
    *feature = NULL;
    qvf_shape_clear(&features->shape);
    qvf_clear_properties(&features->properties);
    qvf_clear_properties(&features->id);

    bool found = false, done = features->report->fault.status == QV_OK;
    if (done && features->foreign) done = next_of_dataset(features, &found);
    if (done && !features->foreign) done = next_of_json(features, &found);
    if (done && found) {
        describe_feature(features);
        *feature = &features->feature;
    }
    return qvf_conclude(features->report, done, fault);
}

const char *qv_features_note(const qv_features *features, size_t index, qv_note_kind *kind) {
    return qvf_note_at(features->report, index, kind);
}
