/* A map with a source for every engine, and checks that hold all the engines to one answer.
 * A failed check prints the map, if it is small, and the query. */
#ifndef TEST_SCENE_H
#define TEST_SCENE_H

#include "solver.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define AT(x, y) ((qv_point){x, y})
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Free space is 20 by 14, less a block. */
#define ROOM "O 0,0 20,0 20,14 0,14 "
#define BLOCK "H 8,4 12,4 12,10 8,10 "

enum {
    ENGINES_MAX = 8
};

typedef struct scene {
    drawing walk_rings, sight_rings;
    qv_map *map, *sight; /* the same, unless there is a sight map */
    qv_workspace *work;
    qv_point from;
    qv_source *source[ENGINES_MAX];
    int engines;
    double tolerance;     /* as the interface promises */
    const solver *brute;  /* if it is set, walks are checked against it */
    char query[200];      /* the one being checked */
    const drawing *shape; /* the query's, or NULL */
} scene;

/* QUICKVIS_TEST_ROUNDS from the environment, or 1. */
int test_rounds(void);

/* Takes the drawings over. `sight` may be empty. */
scene scene_of(drawing walk, drawing sight);

/* Builds the sources, in place of any earlier ones. */
void scene_start(scene *s, qv_point from, unsigned uses);

/* Both steps, for `see` and `reach`, from a map in the notation of drawing_parse. */
scene scene_open(const char *rings, qv_point from);
void scene_close(scene *s);

_Noreturn void scene_fail(const scene *s, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#define require(s, holds) ((holds) ? (void)0 : scene_fail(s, __FILE__, __LINE__, "%s", #holds))
#define require_near(s, got, wanted, margin)                                                       \
    scene_near(s, __FILE__, __LINE__, #got, got, wanted, margin)
#define require_at(s, got, wanted) require_near(s, distance(got, wanted), 0, (s)->tolerance)

void scene_near(const scene *s, const char *file, int line, const char *what, double got,
                double wanted, double margin);

#define LENGTH(length) ((verdict){QV_OK, length})
#define OUTSIDE ((verdict){QV_OUTSIDE, NAN})
#define UNREACHABLE ((verdict){QV_UNREACHABLE, NAN})

/* Each also checks the walk's points and its end, and returns the first engine's walk. */
qv_walk expect_path(scene *s, qv_point target, verdict wanted);
qv_walk expect_see(scene *s, qv_point target, double range, verdict wanted);
qv_walk expect_reach(scene *s, qv_point a, qv_point b, verdict wanted);
qv_walk expect_shape(scene *s, const char *rings, verdict wanted);

/* Holds the other engines to the baseline, and the baseline to no more than the whole path. */
void expect_engines_agree(scene *s, qv_point target, double range);

/* Checks both directions. */
void expect_visible(scene *s, qv_point a, qv_point b, bool wanted);

/* Also checks that the rings enclose that area, and that each edge is of the kind it claims. */
qv_polygon expect_view(scene *s, qv_point eye, double range, double area);

double distance_to_walls(const drawing *d, qv_point p);

#endif
