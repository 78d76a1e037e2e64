/* Every query for a target that is one point. */
#ifndef PROGRAM_POINT_H
#define PROGRAM_POINT_H

#include "queries/answer.h"

answer answer_point(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen);

/* The rules of --snap for targets, which prefer a place where the run's query has a walk. */
snapper point_snapper(const scene *run, qv_workspace *work);

/* Moves a point onto free space, if --snap allows. Returns whether it did, or need not. */
bool question_snap(const scene *run, qv_workspace *work, question *asked);

#endif
