/* One target in, one answer out: the library's query, with snapping and the statuses that the
 * walker's radius calls for. */
#ifndef PROGRAM_ANSWER_H
#define PROGRAM_ANSWER_H

#include "queries/solver.h"

typedef struct answer {
    qv_status status;
    bool snapped, start_snapped;
    bool ignored_a_member; /* of a multi: one that has no free point, and was not moved onto one */
    size_t source;         /* its index among the run's, or QV_NO_INDEX */
    qv_walk walk;
    double measure; /* the area of a view, or the length of the walk on the ground */
} answer;

static inline bool answer_is_failure(const answer *found) {
    return found->status > QV_UNREACHABLE && found->status != QV_MISSED;
}

/* For a target at a point, with the command line's sensor and the run's sources. */
static inline question question_at(const scene *run, qv_point at) {
    return (question){.at = at, .sensor = run->given->sensor.fixed};
}

question question_of(const scene *run, const target_list *list, size_t index);

/* Snapping moves the question's points, but leaves a shape's rings as they are. For view, `seen`
 * lasts until the workspace's next query. */
answer answer_question(solver *with, question *asked, qv_polygon *seen);

#endif
