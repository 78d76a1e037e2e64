/* One map under measurement, and how a query is timed and its answers are compared. */
#ifndef BENCH_TRIAL_H
#define BENCH_TRIAL_H

#include "bench.h"
#include "peer.h"

typedef struct trial {
    const settings *given;
    row *result;
    qv_options options;
    double bytes, peak_bytes, deadline;
    qv_map *map;
    qv_source *source;
    qv_router *router;
    qv_target *crowd;
    qv_workspace *work;
    peer *rival;
    double diagonal, tolerance;
    qv_point target[TARGETS];
} trial;

/* A length or an area for each target asked: -1 if it is unreachable, NaN for a failure. */
typedef struct answers {
    double value[TARGETS];
    size_t count;
} answers;

typedef double query(trial *t, size_t target);

double now(void);
double length_of(qv_status status, const qv_walk *walk);

/* Returns the seconds of one query. */
double time_query(trial *t, query *ask, answers *got);
void compare(trial *t, const char *name, const answers *got, const answers *wanted, double margin);

/* Whether to time a build again: a long one is timed only once. */
bool has_rounds_left(const trial *t, int round, double least);

/* moving.c: one-off queries, a crowd and many sources; and sensors, cover and a tour. */
void measure_moving(trial *t, qv_point from);
void measure_missions(trial *t, qv_point from);

#endif
