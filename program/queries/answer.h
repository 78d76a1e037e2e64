/* One target in, one answer out: the library's query, with snapping and the statuses that the
 * walker's radius calls for. Also the outlines of answers, for whoever writes or draws them. */
#ifndef PROGRAM_ANSWER_H
#define PROGRAM_ANSWER_H

#include "queries/scene.h"
#include "targets/targets.h"

typedef struct question {
    qv_point at;
    const qv_ring *rings; /* for a shape */
    size_t ring_count;
} question;

typedef struct answer {
    qv_status status;
    bool snapped;
    qv_walk walk;
    double area; /* for view */
} answer;

static inline bool answer_is_failure(const answer *found) {
    return found->status > QV_UNREACHABLE && found->status != QV_MISSED;
}

question question_of(const target_list *list, size_t index);

/* Moves a point that is within --snap of free space onto it. Returns whether it is now free. */
bool question_snap(const scene *run, qv_workspace *work, question *asked);

/* Snapping moves `asked->at`. For view, `seen` lasts until the workspace's next query. */
answer answer_question(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen);

/* Points that are gathered anew for each answer. A zeroed outline is empty. */
typedef struct outline {
    qv_point *points;
    size_t count, capacity;
} outline;

void outline_extend(outline *line, qv_point point);
void outline_of_walk(outline *line, const qv_source *source, const qv_walk *walk);

/* One ring of what is seen from `at`, closed, with a point for each degree of its arcs. */
void outline_of_view(outline *line, const qv_polygon *seen, size_t ring, qv_point at);

#endif
