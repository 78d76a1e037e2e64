/* Every query for a target that is one point. */
#ifndef PROGRAM_POINT_H
#define PROGRAM_POINT_H

#include "queries/answer.h"

answer answer_point(solver *with, question *asked, qv_polygon *seen);

/* What a sensor, as the user gave it, sees from `at`. */
qv_status view_from(const scene *run, qv_workspace *work, qv_point at, qv_sensor sensor,
                    qv_polygon *seen);

/* Whether a point that the walker is to stand on is free, though it has no room there. */
bool point_is_free_but_tight(const scene *run, qv_point at);

typedef struct open_question {
    solver *with;
    const question *asked;
} open_question;

/* The rules of --snap for a target, which prefer a place where the question has a walk. They refer
 * to `open`. */
snapper point_snapper(const open_question *open);

/* Moves a point onto free space, if --snap allows. Returns whether it did, or need not. */
bool question_snap(solver *with, question *asked);

#endif
