/* Upright boxes, for dismissing what is far away. */
#ifndef QV_TOUR_BOX_H
#define QV_TOUR_BOX_H

#include "common/geometry/vector.h"

typedef struct qv_goal_box {
    qv_point low, high;
} qv_goal_box;

static inline qv_goal_box qv_point_box(qv_point at) {
    return (qv_goal_box){at, at};
}

static inline qv_goal_box qv_box_with(qv_goal_box box, qv_point at) {
    return (qv_goal_box){{qv_min(box.low.x, at.x), qv_min(box.low.y, at.y)},
                         {qv_max(box.high.x, at.x), qv_max(box.high.y, at.y)}};
}

static inline qv_goal_box qv_box_grown(qv_goal_box box, double by) {
    return (qv_goal_box){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

static inline bool qv_goal_boxes_meet(qv_goal_box a, qv_goal_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline double qv_goal_box_distance(qv_point at, qv_goal_box box) {
    return qv_norm((qv_point){qv_max(0, qv_max(box.low.x - at.x, at.x - box.high.x)),
                              qv_max(0, qv_max(box.low.y - at.y, at.y - box.high.y))});
}

#endif
