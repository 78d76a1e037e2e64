/* Adding vertices within edges, where something touches or crosses them. */
#ifndef QVF_SPLIT_H
#define QVF_SPLIT_H

#include "geometry/shapes.h"

typedef struct qvf_split {
    qv_point point;
    uint32_t ring, edge;
} qvf_split;

typedef QVF_ARRAY(qvf_split) qvf_splits;

/* Adds each point to its edge, once, and empties the list. The rings keep their order. */
bool qvf_apply_splits(qvf_shapes *shapes, qvf_splits *splits);

/* Where two crossing segments meet, rounded. It lies in the bounds of both, so a level or upright
 * segment stays so, and it does not depend on which end of either is named first. */
qv_point qvf_crossing_point(qv_point a, qv_point b, qv_point c, qv_point d);

#endif
