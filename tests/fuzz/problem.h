/* A map, a source and targets, read from a fuzzer's input.
 *
 * The input is text, so that seeds can be read: a digit that chooses a motion, the source, four
 * targets, and then rings. A point is two letters from a to p, counting from 0; O, H and W start a
 * ring, and so do G and L, for a hole and a wall that sight passes. Any other byte is taken for a
 * letter, and one above 127 moves it by its last digit. */
#ifndef FUZZ_PROBLEM_H
#define FUZZ_PROBLEM_H

#include "fuzz.h"

#include "support/solver.h"

enum {
    TARGETS = 4,
    SENSOR_BYTES = 5,
    POINTS_MAX = 30
};

typedef struct problem {
    drawing rings, opaque;
    qv_point from, target[TARGETS];
    double scale, tolerance;
    bool whole; /* every coordinate is a small whole number */
} problem;

/* The input must have at least 3 + 2 * TARGETS bytes. */
problem read_problem(const uint8_t *data, const uint8_t *end);

/* The bytes are the range, the least range, facing, within and the margin. A letter from a to p
 * counts from 0, and a dash sets no limit. A byte above 127 gives a value that is huge, tiny or no
 * number at all. */
qv_sensor read_sensor(const uint8_t *bytes, double scale);

/* Ends the program if they differ, with the problem written out. */
void compare(const problem *p, const char *query, int target, verdict got, verdict wanted);

/* These also check that the walk's points are as long as it says. */
verdict of_points(const problem *p, const qv_point *points, size_t count, const qv_walk *walk);
verdict of_last_walk(const problem *p, qv_workspace *work, qv_status status, const qv_walk *walk);

bool stands_in_sliver(const problem *p, const qv_map *map, qv_workspace *work);

#endif
