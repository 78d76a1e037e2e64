/* An edge that is straight in one coordinate system is a curve in another. It is followed by
 * halving it until every piece is nearly straight in both. */
#ifndef QVF_BISECT_H
#define QVF_BISECT_H

#include "base/report.h"
#include "coordinates/measures.h"

typedef struct qvf_bisector {
    bool (*bends)(void *context, qv_point a, qv_point b); /* too much to be left whole */
    bool (*add)(void *context, qv_point point);           /* false stops the work */
    void *context;
} qvf_bisector;

/* Adds the points between a and b, in order. They are the same both ways, so that an edge that two
 * rings share stays shared. */
bool qvf_bisect(const qvf_bisector *bisector, qv_point a, qv_point b);

/* To be asked before each edge, since a few long ones can make very many points. Fails if those
 * made so far are past a limit, or if the caller cancels. */
bool qvf_may_bisect(const qv_shapes *made, const char *stage, qvf_report *report);

/* How far a piece may stray from its curve, in metres, where the map reaches so far from its
 * middle: a centimetre, which no survey in degrees resolves, or a millionth of a large map. */
static inline double qvf_stray_allowed(double reach) {
    return fmax(0.01, 1e-6 * reach);
}

#endif
