/* A target's geometry, on its way from a file to the plane of a plan. It is converted and
 * projected, but never repaired. The arrays are kept between calls, so a run of planar WKT
 * allocates nothing. */
#ifndef QVF_SHAPE_H
#define QVF_SHAPE_H

#include "coordinates/surroundings.h"
#include "plan/plan.h"

struct qv_shape {
    const qv_plan *plan;
    qv_shapes raw, projected;
    qv_ring_list rings;
    qv_point point;
    qvf_report report;

    /* The first geometry to make a claim decides how all that make it are taken. */
    bool admitted, noted;
    qvf_claim claim;
    qv_converter *converter;       /* NULL if they stay as they are */
    qvf_surroundings surroundings; /* of a projected map, if the converter is from degrees */
};

void qvf_shape_clear(qv_shape *shape);
void qvf_shape_release(qv_shape *shape);

/* Takes the raw rings into the plane, and lists those that have points. */
bool qvf_shape_finish(qv_shape *shape, const qvf_claim *claim, size_t line, qvf_report *report);

#endif
