/* A plan: up to three layers that share one projection and, for obstacles, one frame. */
#ifndef QVF_PLAN_H
#define QVF_PLAN_H

#include "coordinates/projection.h"
#include "read/input.h"

enum {
    QVF_LAYERS = QV_LAYER_SIGHT + 1
};

typedef struct qvf_layer {
    qv_shapes polygons; /* valid; the free space, or in a plan of obstacles, those */
    qv_shapes walls;
    qv_ring_list rings; /* for the core; empty if the layer was not asked for */
} qvf_layer;

struct qv_plan {
    qvf_report report; /* for its notes */
    const char *format, *unit;
    qvf_site site;
    char *crs;    /* as qv_plan_crs gives it */
    double error; /* of its projection, ours or the user's, as a fraction of a length */
    bool obstacles, lonlat;
    qvf_projection projection;
    qvf_layer layers[QVF_LAYERS];
    qv_box covered;
    qv_point frame[4];
    qvf_backdrop backdrop;
};

/* Reads the files into the layers' polygons and walls. */
bool qvf_load(qv_plan *plan, const char *path, const qv_plan_options *options);

const qvf_layer *qvf_layer_of(const qv_plan *plan, qv_layer layer);

/* As qv_plan_note. */
const char *qvf_note_at(const qvf_report *report, size_t index, qv_note_kind *kind);

#endif
