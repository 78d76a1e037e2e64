/* Upright rectangles, as bounds. */
#ifndef QV_BOX_H
#define QV_BOX_H

#include "common/geometry/vector.h"

typedef struct qv_box {
    qv_point low, high;
} qv_box;

static inline qv_box qv_box_of_points(qv_point a, qv_point b) {
    return (qv_box){{qv_min(a.x, b.x), qv_min(a.y, b.y)}, {qv_max(a.x, b.x), qv_max(a.y, b.y)}};
}

static inline qv_box qv_widened_box(qv_box box, double by) {
    return (qv_box){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

#endif
