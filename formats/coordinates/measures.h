/* Small measures of points and boxes, in whatever coordinates they have. */
#ifndef QVF_MEASURES_H
#define QVF_MEASURES_H

#include "geometry/shapes.h"

static inline qv_point qvf_halfway(qv_point a, qv_point b) {
    return (qv_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static inline double qvf_distance(qv_point a, qv_point b) {
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

/* The box of a segment, with a margin. */
static inline qvf_box qvf_box_around(qv_point a, qv_point b, double margin) {
    return (qvf_box){{fmin(a.x, b.x) - margin, fmin(a.y, b.y) - margin},
                     {fmax(a.x, b.x) + margin, fmax(a.y, b.y) + margin}};
}

/* The distance between two boxes: 0 if they meet. */
static inline double qvf_box_gap(qvf_box a, qvf_box b) {
    return hypot(fmax(0, fmax(a.low.x - b.high.x, b.low.x - a.high.x)),
                 fmax(0, fmax(a.low.y - b.high.y, b.low.y - a.high.y)));
}

/* Crossing i, j of a lattice that divides the box into `steps` by `steps` parts. */
static inline qv_point qvf_lattice_point(qvf_box box, int i, int j, int steps) {
    return (qv_point){box.low.x + (box.high.x - box.low.x) * i / steps,
                      box.low.y + (box.high.y - box.low.y) * j / steps};
}

#endif
