/* Every query for a target that is one point. */
#ifndef PROGRAM_POINT_H
#define PROGRAM_POINT_H

#include "queries/answer.h"

answer answer_point(solver *with, question *asked, qv_polygon *seen);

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
