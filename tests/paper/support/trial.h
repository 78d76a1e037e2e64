/* One map and one source with every structure built, and loops over seeded maps.
 * QUICKVIS_TEST_ROUNDS=N tries N times as many maps. */
#ifndef TEST_TRIAL_H
#define TEST_TRIAL_H

#include "support/families.h"
#include "support/scene.h"
#include "support/small_maps.h"

typedef struct trial {
    scene s;                 /* its only source is `source` */
    const qv_source *source; /* by the corridors engine, for every use */
    dice random;
    const small_map *small; /* set for a degenerate map */
    bool general;           /* no three corners, the source among them, lie in a line */
    solver *brute;          /* see trial_solver */
    qv_source *baseline;    /* see trial_baseline */
    void *tally;            /* the test's own */
} trial;

typedef void trial_fn(trial *t);

/* Takes the drawing over. */
trial trial_open(drawing rings, qv_point from);
void trial_close(trial *t);

/* Maps on whole numbers: in general position, with up to `holes` jagged holes, or degenerate. */
void on_general_maps(uint64_t seed, int maps, int holes, trial_fn *check, void *tally);
void on_degenerate_maps(uint64_t seed, int maps, trial_fn *check, void *tally);

/* That many of each. */
void on_small_maps(uint64_t seed, int maps, trial_fn *check, void *tally);
void on_family(family kind, size_t vertices, trial_fn *check, void *tally);

/* Brute force, for a map on whole numbers. It is built when first asked for. */
const solver *trial_solver(trial *t);

/* The same for the windows engine, which uses no cells, bundles or candidates. */
const qv_source *trial_baseline(trial *t);

/* A free point on whole numbers. It keeps a general map in general position. */
qv_point whole_point(trial *t);

/* A point anywhere in the parts that walks lead to. */
qv_point reachable_point(trial *t);

/* A segment in those parts, which often runs almost from wall to wall. */
void free_segment(trial *t, qv_point ends[2]);

/* Names the query, for the message of a failed check. */
void note_query(trial *t, const char *verb, qv_point a, qv_point b);

uint64_t work_done(const trial *t, qv_counter counter);

#endif
