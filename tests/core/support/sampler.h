/* Sensors and cover by dense sampling, using only the plain queries: qv_visible, qv_shoot, qv_path.
 *
 * Light can meet dark only on a line from the eye through a vertex, on a side of the cone, or on a
 * circle of the ranges. All those are sampled closely, and each sample is probed on both sides. */
#ifndef TEST_SAMPLER_H
#define TEST_SAMPLER_H

#include "arena.h"

enum {
    MOST_EYES = 4
};

/* To see one eye, or to hide from all. */
typedef struct mission {
    bool hides;
    size_t count;
    qv_point eyes[MOST_EYES];
    qv_sensor sensors[MOST_EYES];
} mission;

/* The limits that a sensor may have. */
enum {
    WITH_RANGE = 1,
    WITH_MIN_RANGE = 2,
    WITH_CONE = 4,
    WITH_MARGIN = 8,
    LIMIT_SETS = 16
};

/* Half of the values are round ones, which tie with the map's corners. */
qv_sensor arena_sensor(arena *a, unsigned limits);

typedef struct border_sample {
    qv_point at;
    double margin;
    bool is_sure; /* light does meet dark here; otherwise it only may */
} border_sample;

typedef struct sampler {
    arena *a;
    const mission *goal;
    double spacing;
    border_sample *border;
    size_t border_count;
    drawing places; /* its points are places to try */
} sampler;

sampler sampler_open(arena *a, const mission *goal);
void sampler_close(sampler *samples);

/* 1 if a point is clearly within a sensor's ranges and cone, -1 if it is clearly not, and else 0.
 */
int judge_limits(qv_point eye, const qv_sensor *sensor, qv_point point, double slack);

/* Fails unless the end of a walk keeps every margin. */
void expect_margin_kept(const sampler *samples, qv_point end);

/* Fails if some sampled place would do, and is nearer than `length`, which may be infinite. `end`
 * is sampled round closely, if it is not NULL. */
void expect_no_shorter_walk(sampler *samples, const qv_source *source, double length,
                            const qv_point *end);

#endif
