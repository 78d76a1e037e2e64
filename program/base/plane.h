/* The little plane geometry that the program does itself. None of it decides an answer. */
#ifndef PROGRAM_PLANE_H
#define PROGRAM_PLANE_H

#include <math.h>
#include <quickvis.h>

typedef struct box {
    qv_point low, high;
} box;

#define EMPTY_BOX ((box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})
#define NOWHERE ((qv_point){NAN, NAN})

static const double DEGREE = 0.017453292519943295;

static inline double distance(qv_point a, qv_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static inline double distance_to_segment(qv_point p, qv_point a, qv_point b) {
    double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    double t = square > 0 ? fmax(0, fmin(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / square)) : 0;
    return distance(p, (qv_point){a.x + t * dx, a.y + t * dy});
}

static inline bool same_point(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* NOWHERE leaves the box as it is. */
static inline void box_widen(box *around, qv_point point) {
    if (point.x < around->low.x) around->low.x = point.x;
    if (point.y < around->low.y) around->low.y = point.y;
    if (point.x > around->high.x) around->high.x = point.x;
    if (point.y > around->high.y) around->high.y = point.y;
}

static inline box box_padded(box inner, double margin) {
    return (box){{inner.low.x - margin, inner.low.y - margin},
                 {inner.high.x + margin, inner.high.y + margin}};
}

static inline qv_point box_size(box around) {
    return (qv_point){around.high.x - around.low.x, around.high.y - around.low.y};
}

static inline double box_longer_side(box around) {
    return fmax(box_size(around).x, box_size(around).y);
}

/* The largest of 1, 2 and 5 times a power of ten that is at most `limit`: a step for a scale. */
static inline double round_step(double limit) {
    double power = pow(10, floor(log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

#endif
