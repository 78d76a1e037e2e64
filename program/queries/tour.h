/* A tour: the library's plan, with snapping, the user's units, and Ctrl-C to take the best so far.
 */
#ifndef PROGRAM_TOUR_H
#define PROGRAM_TOUR_H

#include "queries/answer_sheet.h"

/* Builds what the tour needs, and fills the sheet with its stops in order. An answer's measure is
 * the length walked so far. The end, if there is one, is a target with an empty id.
 *
 * `end` is NULL or a point, which may be snapped. `*was_interrupted` tells whether the
 * search was cut short. */
bool plan_tour(scene *run, const target_list *targets, size_t kept_columns, target *end,
               answer_sheet *stops, bool *was_interrupted);

#endif
