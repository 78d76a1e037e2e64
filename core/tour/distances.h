/* The distances from a place to all the viewpoints of a goal, found only as far as they matter.
 *
 * A row starts as lower bounds: the straight line, or what the triangle inequality gives from the
 * distances to a few landmarks (see one_off/landmarks.h). Whoever looks for a least sum measures
 * just the entry that seems best, and looks again. Most entries are never measured. */
#ifndef QV_DISTANCES_H
#define QV_DISTANCES_H

#include "tour/planner.h"

/* Costs one source for each landmark. */
bool qv_distances_start(qv_planner *planner);

/* Forgets the rows if they have come to take too much memory. */
void qv_distances_trim(qv_planner *planner);

/* A row stays valid until the next trim. Once memory is out, every row is one of zeros. */
typedef struct qv_row {
    qv_id place, goal;
    qv_id first; /* entry */
} qv_row;

qv_row qv_row_of(qv_planner *planner, qv_id place, qv_id goal);

/* No entry is less. */
double qv_row_least(const qv_planner *planner, qv_row row);

/* The way from one place to another by a viewpoint. */
typedef struct qv_detour {
    double length; /* of both legs, or a lower bound on that */
    qv_id viewpoint;
    bool is_measured;
} qv_detour;

/* The one that seems shortest, for two rows of one goal. If it is measured, it is the shortest. */
qv_detour qv_best_detour(qv_planner *planner, qv_row from, qv_row to);

/* Measures one of the legs of a detour that has not been measured. */
void qv_measure_detour(qv_planner *planner, qv_row from, qv_row to, qv_id viewpoint);

/* No walk between two places is shorter, but for rounding. */
double qv_distance_bound(qv_planner *planner, qv_id from, qv_id to);

#endif
