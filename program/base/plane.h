/* The little plane geometry that the program does itself. It is rounded: the library decides what
 * is free and what is in sight. */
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

/* The point a fraction t of the way from a to b. */
static inline qv_point point_along(qv_point a, qv_point b, double t) {
    return (qv_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/* Twice the area of the triangle, positive if c is to the left of the line from a to b. */
static inline double signed_area(qv_point a, qv_point b, qv_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static inline qv_point nearest_on_segment(qv_point p, qv_point a, qv_point b) {
    double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    double t = square > 0 ? fmax(0, fmin(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / square)) : 0;
    return t == 1 ? b : point_along(a, b, t);
}

static inline double distance_to_segment(qv_point p, qv_point a, qv_point b) {
    return distance(p, nearest_on_segment(p, a, b));
}

static inline bool same_point(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* Some maps count longitudes from 0 to 360. */
static inline bool could_be_lonlat(qv_point point) {
    return fabs(point.x) <= 360 && fabs(point.y) <= 90;
}

/* The multiple of 360 degrees that is nearest to an angle. */
static inline double whole_turns(double degrees) {
    return 360 * round(degrees / 360);
}

/* NOWHERE leaves the box as it is. */
static inline void box_widen(box *around, qv_point point) {
    if (point.x < around->low.x) around->low.x = point.x;
    if (point.y < around->low.y) around->low.y = point.y;
    if (point.x > around->high.x) around->high.x = point.x;
    if (point.y > around->high.y) around->high.y = point.y;
}

static inline bool box_is_empty(box around) {
    return !(around.low.x <= around.high.x);
}

static inline box box_around(qv_point a, qv_point b) {
    box around = {a, a};
    box_widen(&around, b);
    return around;
}

static inline box box_union(box a, box b) {
    return (box){{fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y)},
                 {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y)}};
}

static inline bool boxes_meet(box a, box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline qv_point box_centre(box around) {
    return point_along(around.low, around.high, 0.5);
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

/* For qsort. */
static inline int compare_numbers(double a, double b) {
    if (a == b) return 0;
    return a < b ? -1 : 1;
}

/* The largest of 1, 2 and 5 times a power of ten that is at most `limit`: a step for a scale. */
static inline double round_step(double limit) {
    double power = pow(10, floor(log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

#endif
