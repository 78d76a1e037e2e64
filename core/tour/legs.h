/* Legs: the shortest walks between places, and the goals that each sees on its way.
 *
 * The search comes back to the same legs again and again, so each is measured once, and traced for
 * its sightings only when a draft takes it up. A leg is the same in both directions. */
#ifndef QV_LEGS_H
#define QV_LEGS_H

#include "tour/planner.h"

bool qv_legs_start(qv_planner *planner);

/* Forgets the legs if they have come to take too much memory. That changes no answer. */
void qv_legs_trim(qv_planner *planner);

double qv_leg_length(qv_planner *planner, qv_id from, qv_id to);

/* Valid until the next call for any leg. */
typedef struct qv_goal_list {
    const qv_id *goal;
    qv_id count;
} qv_goal_list;

/* The goals, other than given ones, whose border the leg meets and which it is sure to see. A tour
 * sets out in the dark of each, so it sees just those that are listed for some leg of it. */
qv_goal_list qv_leg_sightings(qv_planner *planner, qv_id from, qv_id to);

/* The line on which those were found: it runs from the lower place to the higher. */
static inline double qv_trace_leg(qv_planner *planner, qv_id one, qv_id other, qv_polyline *line) {
    return qv_walk_leg(planner, one < other ? one : other, one < other ? other : one, line);
}

/* ---- sightings.c ----------------------------------------------------------------------------- */

typedef struct qv_sighting {
    qv_point at;  /* a point that qv_can_stop_at accepts, and that is no detour */
    double along; /* how far along the line it is */
} qv_sighting;

/* Finds a sighting well inside the light, on a line that meets the goal's border. */
bool qv_find_sighting(qv_planner *planner, qv_id goal, const qv_polyline *line,
                      qv_sighting *sighting);

/* Moves a sighting on to the first point, from there on, that sees the goal. It may stay. */
bool qv_find_next_sighting(qv_planner *planner, qv_id goal, const qv_polyline *line,
                           qv_sighting *sighting);

#endif
