/* Adding vertices within edges, where something touches or crosses them. */
#ifndef QV_SPLIT_H
#define QV_SPLIT_H

#include "builders/shapes/shapes.h"

typedef struct qv_split {
    qv_point point;
    uint32_t ring, edge;
} qv_split;

typedef QV_ARRAY(qv_split) qv_splits;

/* Adds each point to its edge, once, and empties the list. The rings keep their order. */
bool qv_apply_splits(qv_shapes *shapes, qv_splits *splits);

/* Where two crossing segments meet, rounded. It lies in the bounds of both, so a level or upright
 * segment stays so, and it does not depend on which end of either is named first. */
qv_point qv_rounded_crossing(qv_point a, qv_point b, qv_point c, qv_point d);

#endif
