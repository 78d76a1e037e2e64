/* The shape of a wedge: where one funnel, or several side by side, can be the shortest. */
#ifndef QV_WEDGE_SHAPE_H
#define QV_WEDGE_SHAPE_H

#include "common/source/wedges.h"

/* A wedge, by where its left and right sides meet the edges of its triangle.
 *
 *                 far = 1
 *                  .' `.               `near` runs along the portal, and `far` along the other two
 *                .'     `.             edges. So the wedge round two others is found by taking the
 *      far = 0 o'---------`o far = 2   least on the left and the greatest on the right.
 *     near = 0                near = 1                                                          */
typedef struct qv_wedge_span {
    double near[2], far[2];
} qv_wedge_span;

enum {
    QV_FAR_LEFT,
    QV_FAR_OPPOSITE,
    QV_FAR_RIGHT
};

#define QV_WHOLE_TRIANGLE ((qv_wedge_span){{0, 1}, {QV_FAR_LEFT, QV_FAR_RIGHT}})
#define QV_NO_WEDGE ((qv_wedge_span){{1, 0}, {QV_FAR_RIGHT, QV_FAR_LEFT}})

static inline qv_wedge_span qv_wedge_round(qv_wedge_span a, qv_wedge_span b) {
    return (qv_wedge_span){
        .near = {qv_min(a.near[QV_LEFT], b.near[QV_LEFT]),
                 qv_max(a.near[QV_RIGHT], b.near[QV_RIGHT])},
        .far = {qv_min(a.far[QV_LEFT], b.far[QV_LEFT]), qv_max(a.far[QV_RIGHT], b.far[QV_RIGHT])}};
}

/* A triangle, as seen coming in by one of its edges. */
typedef struct qv_wedge_frame {
    const qv_source *source;
    qv_point left, right, opposite;
    qv_point base; /* its first corner, from which half-planes are measured */
} qv_wedge_frame;

qv_wedge_frame qv_wedge_frame_at(const qv_source *source, qv_id entry);
qv_wedge_span qv_span_of_member(const qv_wedge_frame *frame, qv_wedge_member member);
qv_wedge qv_wedge_of_span(const qv_wedge_frame *frame, qv_wedge_span span);

#endif
