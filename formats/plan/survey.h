/* How a plan lies on the Earth: its projection, its unit, and how far its lengths can be trusted.
 */
#ifndef QVF_SURVEY_H
#define QVF_SURVEY_H

#include "plan/plan.h"

/* Of a plan in lon/lat, before its layers are made. `map` is the box of the unwrapped map, and the
 * shapes are all that a walk or a line of sight may reach. Refuses a map that is too wide. */
bool qvf_choose_projection(qv_plan *plan, qv_box map, const qv_shapes *const *shapes, size_t count);

/* Of any plan, once its layers are made. Adds the notes and warnings on its coordinates. */
bool qvf_survey(qv_plan *plan, const qvf_input *map);

#endif
