/* Small measures of points and boxes, in whatever coordinates they have. */
#ifndef QVF_MEASURES_H
#define QVF_MEASURES_H

#include "builders/shapes/shapes.h"

static inline qv_point qvf_halfway(qv_point a, qv_point b) {
    return (qv_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

/* Crossing i, j of a lattice that divides the box into `steps` by `steps` parts. */
static inline qv_point qvf_lattice_point(qv_box box, int i, int j, int steps) {
    return (qv_point){box.low.x + (box.high.x - box.low.x) * i / steps,
                      box.low.y + (box.high.y - box.low.y) * j / steps};
}

#endif
