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

static inline qv_box qv_box_round_both(qv_box a, qv_box b) {
    return (qv_box){{qv_min(a.low.x, b.low.x), qv_min(a.low.y, b.low.y)},
                    {qv_max(a.high.x, b.high.x), qv_max(a.high.y, b.high.y)}};
}

static inline bool qv_boxes_meet(qv_box a, qv_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline double qv_distance_to_box(qv_point at, qv_box box) {
    return qv_norm((qv_point){qv_max(0, qv_max(box.low.x - at.x, at.x - box.high.x)),
                              qv_max(0, qv_max(box.low.y - at.y, at.y - box.high.y))});
}

#endif
