/* Puts a question to whichever index the run's method has for it: a source, a target's own index,
 * or the router. Everything above this is the same for all methods. */
#ifndef PROGRAM_SOLVER_H
#define PROGRAM_SOLVER_H

#include "queries/polyline.h"
#include "scene/scene.h"

typedef struct question {
    qv_point at;
    shape goal;             /* no rings for a point */
    qv_sensor sensor;       /* as the user gave it: see scene_aim */
    const row_start *start; /* NULL where the walk starts at the run's sources */
    qv_point from;          /* that of `start`, after snapping */
} question;

/* One thread's. Set `run` and `work`, and zero the rest. */
typedef struct solver {
    const scene *run;
    qv_workspace *work;

    qv_source *own; /* for METHOD_EACH_SOURCE: the index of one of the sources */
    size_t own_source, most_bytes;

    /* Where the points of the last walk are: in a source, or else in the workspace. */
    const qv_source *trail;
    bool is_backward; /* it was found from its end, as the walk `backward` */
    qv_walk backward;
    polyline line; /* scratch */
} solver;

void solver_free(solver *self);

/* Builds the index of the question's source, if it needs one that is not there. */
qv_status solver_get_ready(solver *self, const question *asked);

/* The walk that the query gives for a target at `at`, or for a shape. */
qv_status solver_ask_point(solver *self, const question *asked, qv_point at, qv_walk *walk);
qv_status solver_ask_shape(solver *self, const question *asked, shape goal, qv_walk *walk);

/* The walk to hide from all the watchers, whose sensors have been aimed. */
qv_status solver_hide(solver *self, const question *asked, const qv_point *watchers,
                      const qv_sensor *sensors, size_t count, qv_walk *walk);

/* The points of the last walk found; under METHOD_SOURCE, of any. They last until the next call. */
const polyline *solver_trace(solver *self, const qv_walk *walk);

#endif
