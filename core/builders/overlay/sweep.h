/* Whether closed rings bound an area, and how they nest, in one exact sweep of n log n.
 *
 * Rings are sound when no two edges cross or share a stretch, and every vertical line passes in
 * and out of the area by turns. qv_map_create accepts just those, so a sound map is never repaired.
 */
#ifndef QV_SWEEP_H
#define QV_SWEEP_H

#include "builders/shapes/split.h"

typedef enum qv_flaw {
    QV_FLAW_NONE,
    QV_FLAW_CROSSING,
    QV_FLAW_SHARED_STRETCH,
    QV_FLAW_MISPLACED /* a ring lies on the wrong side of another, or crosses it at a vertex */
} qv_flaw;

typedef struct qv_ring_facts {
    uint32_t outer; /* the outer ring of its polygon */
    bool seen, inside_left;
    bool touched; /* by itself or by another */
} qv_ring_facts;

typedef struct qv_ring_survey {
    qv_flaw flaw;
    size_t flawed[2]; /* the rings at fault, perhaps one twice */
    qv_point where;
    /* The rest holds if there is no flaw. */
    qv_ring_facts *rings;
    bool touching;    /* some point is on the boundary twice */
    qv_splits splits; /* where a vertex lies within an edge */
} qv_ring_survey;

/* The rings are tidy, closed and in any order. The survey is to be freed even after a failure. */
bool qv_survey_rings(const qv_shapes *shapes, qv_ring_survey *survey, qv_job *job);
void qv_survey_free(qv_ring_survey *survey);

#endif
