/* `reach` for a shape: a line, an area, or a multi, each of whose members is snapped by itself. */
#ifndef PROGRAM_REACH_H
#define PROGRAM_REACH_H

#include "queries/answer.h"

answer answer_shape(solver *with, const question *asked);

#endif
