/* Seeded maps of every sort, for tests that hold one kind of query to another: small degenerate
 * ones, tilings full of ties, and the families. Points often fall on corners and walls. */
#ifndef TEST_ARENA_H
#define TEST_ARENA_H

#include "scene.h"

typedef enum arena_kind {
    ARENA_SMALL,
    ARENA_GLASS, /* small, with a sight map */
    ARENA_TILING,
    ARENA_FAMILY
} arena_kind;

typedef struct arena {
    scene s; /* with no sources */
    dice random;
    motion by;
    double size, step; /* before the motion: the side of the map, and of the points' lattice */
    bool is_turned;    /* if so, a line of sight may hold no double */
} arena;

/* Runs a check on that many maps, times QUICKVIS_TEST_ROUNDS. A third of them are turned and
 * shifted, unless they have a sight map. */
void on_arenas(arena_kind kind, int maps, void (*check)(arena *));

/* Free or not. */
qv_point arena_point(arena *a);
qv_point arena_free_point(arena *a);

/* Infinite half of the time. */
double arena_range(arena *a);

/* One to three points, lines and areas. */
drawing arena_shape(arena *a);

/* Options with the arena's sight map. */
qv_options arena_options(const arena *a, unsigned uses);
qv_source *arena_source(arena *a, qv_point at, unsigned uses);

/* Names the query, for the message of a failed check. */
void arena_ask(arena *a, const char *verb, qv_point from, qv_point target, double range);
void arena_ask_shape(arena *a, const char *verb, qv_point point, const drawing *shape);

/* The points run to the walk's end, are as long as it says, and no obstacle is between
 * two bends. */
void expect_points_of_walk(arena *a, const qv_point *points, size_t count, const qv_walk *walk);

#endif
