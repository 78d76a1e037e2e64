/* Whether closed rings bound an area, and how they nest, in one exact sweep of n log n.
 *
 * Rings are sound when no two edges cross or share a stretch, and every vertical line passes in
 * and out of the area by turns. The core accepts just those, so a sound map is never repaired. */
#ifndef QVF_SWEEP_H
#define QVF_SWEEP_H

#include "geometry/split.h"

typedef enum qvf_flaw {
    QVF_SOUND,
    QVF_CROSSING,
    QVF_SHARED_STRETCH,
    QVF_MISPLACED /* a ring lies on the wrong side of another, or crosses it at a vertex */
} qvf_flaw;

typedef struct qvf_ring_facts {
    uint32_t outer; /* the outer ring of its polygon */
    bool seen, inside_left;
    bool touched; /* by itself or by another */
} qvf_ring_facts;

typedef struct qvf_survey {
    qvf_flaw flaw;
    size_t flawed[2]; /* the rings at fault, perhaps one twice */
    qv_point where;
    /* The rest holds if there is no flaw. */
    qvf_ring_facts *rings;
    bool touching;     /* some point is on the boundary twice */
    qvf_splits splits; /* where a vertex lies within an edge */
} qvf_survey;

/* The rings are tidy, closed and in any order. The survey is to be freed even after a failure. */
bool qvf_sweep(const qvf_shapes *shapes, qvf_survey *survey, qvf_report *report);
void qvf_survey_free(qvf_survey *survey);

#endif
