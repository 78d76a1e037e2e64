/* Stars built as the queries build them, with an audit of the bundles after every step.
 *
 * The audit holds the tree to the paper's bundle and sequence properties, and each step to the
 * lemmas that say what it must prune. It finds crossings by scanning whole paths. */
#ifndef TEST_STARS_H
#define TEST_STARS_H

#include "trial.h"

#include "paper/section4_bundles/star.h"
#include "see/query.h"

enum {
    SPOKES_MAX = 64, /* a set of them is one word */
    NOTATION_MAX = 8 * SPOKES_MAX
};

/* What the audits have come across. */
typedef struct census {
    int passes, composite, nested;
    int mixed;             /* bundles that lost some of their paths in a step, and kept others */
    int shut_in;           /* spokes dropped because a bundle lay on both sides of them */
    int crossed;           /* spokes dropped because their path crossed a later spoke */
    int crossed_at_corner; /* of those, the ones whose path did so at that window's own corner */
} census;

/* A pass as the paper writes it. Paths are numbered from 1 round the source, and spokes from 1
 * round the centre. */
typedef struct pass_record {
    char order[NOTATION_MAX];   /* each path's spoke: "1,3,2" */
    char bundles[NOTATION_MAX]; /* at the end: "{1},{{2},{3}}" */

    /* Sets of spokes, with a bit for each index in the workspace: */
    uint64_t kept;          /* those in the final bundles */
    uint64_t wrapped;       /* those inside a composite bundle */
    uint64_t wrapped_twice; /* those inside a composite bundle that is inside another */
    uint64_t first_wrapped; /* the first children of composite bundles, which start at z_ij */
    uint64_t full_turn;     /* a first, atomic bundle whose path is a full turn of regions on */
} pass_record;

/* It points into itself, so it must not move. Its spokes last until the workspace's next query. */
typedef struct star_query {
    qv_query query;
    qv_star star;
    pass_record left, right;
} star_query;

/* Tries the first window and gathers the others as spokes: all of them, or only the candidates.
 * Returns false if the target is in sight or out of reach, and so needs no window. */
bool gather_windows(trial *t, qv_point target, bool only_candidates, star_query *q);

/* The spokes from a centre inside free space to points that it sees. */
void gather_segments(trial *t, qv_point centre, const qv_point *ends, size_t count, star_query *q);

/* Solves the star, and fails the test at the first step that breaks a property or a bound. */
void solve_audited(trial *t, star_query *q, census *seen);

/* The nearest point of one window, by the funnels alone. */
qv_arrival nearest_on_window(const trial *t, qv_point target, qv_id corner);

#endif
