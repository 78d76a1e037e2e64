/* The nearest point of k segments through one point (Section 4 of the paper), with O(h + k)
 * searches in all, where k segment queries would take O(hk).
 *
 * The paths to the spokes' ends are put in order round the source. A path that crosses another
 * spoke shuts in its own, which is pruned; those that are left nest in bundles, which share out the
 * regions among the spokes. One pass finds the walks that arrive from a spoke's left, and a
 * mirrored one those from its right.
 *
 * The paper assumes general position. A spoke that passes a corner, lies within rounding of
 * another, or is reached through the centre gets a plain segment query instead, and is counted. */
#ifndef QV_STAR_H
#define QV_STAR_H

#include "paper/section3_decomposition/track.h"

typedef struct qv_spoke {
    qv_track track;
    qv_chord run;       /* set by qv_star_solve, like the rest below */
    qv_reading ends[2]; /* just inside the run */
    qv_line whole;      /* from the centre to the far reading */
    double angle;       /* clockwise from the path to the centre */
    qv_id corner;       /* that casts it, if it is a window; otherwise QV_NONE */
    double hidden_side; /* 1 left, -1 right, 0 if walks may come from either */
    bool degenerate, searched;
} qv_spoke;

/* A spoke in one pass, as a node of the bundle tree. Bundles are in the order of their paths. One
 * with children is composite, and its own path wraps round all their ends. */
typedef struct qv_bundle {
    qv_id spoke;
    qv_id turn,
        last_turn; /* the least and greatest place round the centre: its own, and any in it */
    qv_id zone;    /* of its path, counted from the centre's without wrapping */
    qv_id first_child, last_child, next;
    qv_id first_leaf;
    qv_id from; /* the region at which its search starts */
} qv_bundle;

typedef struct qv_star {
    const qv_source *source;
    qv_workspace *work;
    qv_arrival centre;
    qv_arrival *best;
    qv_id count;  /* of work->spokes */
    qv_id winner; /* the spoke that last improved `best`, or QV_NONE */
    qv_rank rank; /* of the path to the centre */
    /* Is shown the top bundles after each step of a pass, and the bundle just taken; or NULL. */
    void (*watch)(const struct qv_star *star, const qv_id *top, qv_id count, qv_id taken, int side);
    void *watcher;
} qv_star;

static inline qv_star qv_star_start(const qv_source *source, qv_workspace *work, qv_arrival centre,
                                    qv_arrival *best) {
    work->track_stretch_count = 0;
    return (qv_star){source, work, centre, best, .winner = QV_NONE};
}

/* A new spoke toward a point, whose track the caller casts at once; NULL if there is no memory. */
qv_spoke *qv_star_add(qv_star *star, qv_point toward);

/* Adds the window that a corner casts, up to the range. */
void qv_star_add_window(qv_star *star, qv_id corner, double range);

void qv_star_solve(qv_star *star);

/* One pass over the first `count` of work->bundles: `side` is 1 for the left and -1 for the right
 * (bundles.c). `stack` has room for as many. */
void qv_bundles_pass(qv_star *star, qv_id count, int side, qv_id *stack);

#endif
