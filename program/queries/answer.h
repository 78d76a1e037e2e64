/* One target in, one answer out: the library's query, with snapping and the statuses that the
 * walker's radius calls for. */
#ifndef PROGRAM_ANSWER_H
#define PROGRAM_ANSWER_H

#include "scene/scene.h"
#include "targets/list.h"

typedef struct question {
    qv_point at;
    const qv_ring *rings; /* for a shape */
    size_t ring_count;
} question;

typedef struct answer {
    qv_status status;
    bool snapped;
    bool ignored_a_member; /* of a multi: one that has no free point, and was not moved onto one */
    qv_walk walk;
    double measure; /* the area of a view, or the length of the walk on the ground */
} answer;

static inline bool answer_is_failure(const answer *found) {
    return found->status > QV_UNREACHABLE && found->status != QV_MISSED;
}

question question_of(const target_list *list, size_t index);

/* Snapping moves `asked->at`, but leaves a shape's rings as they are. For view, `seen` lasts until
 * the workspace's next query. */
answer answer_question(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen);

#endif
