/* The nearest point of k segments through one point (Section 4 of the paper: Theorem 2 for the
 * windows of a target, and its corollary for any star). It takes O(h + k) searches in all, where k
 * segment queries would take O(hk).
 *
 * The spokes have two orders: clockwise round the centre, and that of the paths to their far ends,
 * counterclockwise round the source. Both start from the path to the centre. Where the two orders
 * disagree about a pair of spokes, the path to one crosses the other (lem:key):
 *
 *   - If the earlier path crosses the later path's spoke, it is pruned. A walk to the left of its
 *     spoke would have to cross that other spoke first.
 *   - If the later path crosses the earlier path's spoke, it wraps round that spoke's end. Both are
 *     kept, as a bundle, and the later one is its wrap index.
 *
 *       . . . . . . . .
 *      .       #######:                  c is the centre, and s the source. Paths are dotted,
 *     .    1 o--------:---------c        and most obstacles are left out.
 *     .     .         :     _.-':
 *     .    .          : _.-'    :        Spoke 2 is first round the centre, and its path is
 *     .    .        2 o'        :        second round the source. That path crosses spoke 1,
 *      .    .                   :        so 2 is the wrap index of a bundle that holds 1.
 *        . . . . . . . . . . .  s
 *
 * The bundles then share out the regions: each spoke is searched only in those between the path
 * before it and its own. One pass finds the walks that arrive from a spoke's left, and a mirrored
 * pass those from its right.
 *
 * The paper assumes general position. A spoke whose place in either order is in doubt is called
 * degenerate. It gets a plain segment query instead, and is counted.
 *
 *     spokes.c     lays and samples the spokes, and tells which are degenerate
 *     star.c       puts them in the two orders
 *     bundles.c    one pass: pruning, and the search of what is left */
#ifndef QV_STAR_H
#define QV_STAR_H

#include "paper/section3_decomposition/track.h"

typedef struct qv_spoke {
    qv_track track;
    qv_id corner; /* that casts it, if it is a window; otherwise QV_NONE */
    /* For a window, qv_sign_of its hidden side, from which walks must come; otherwise 0. */
    double hidden_sign;
    bool degenerate;

    /* Set by qv_star_solve, for a spoke that is not degenerate: */
    qv_chord chord;     /* its whole track */
    qv_sample near_end; /* just inside the chord */
    qv_sample far_end;  /* likewise; off the wall, so that no other path passes through it */
    qv_line whole;      /* from the centre to `far_end` */
    double angle;       /* clockwise from the way back along the path to the centre */
    bool searched;      /* some pass did not prune it */
} qv_spoke;

/* A spoke in one pass, as a node of the bundle tree. They are numbered in the order of their paths.
 * One with no children is an atomic bundle. One with children is the wrap index of a composite
 * bundle. The mirrored pass counts `order` and `region` the other way round. */
typedef struct qv_bundle {
    qv_id spoke;
    qv_id order;      /* of its spoke, round the centre: the paper's f. The least in its bundle */
    qv_id last_order; /* the greatest in its bundle */
    /* Of its path, counted from the centre's region: the paper's z. It is not reduced by whole
     * turns, since a range from the centre's region round to the same again must hold them all. */
    qv_id region;
    qv_id first_child, last_child;
    qv_id next;         /* sibling */
    qv_id first_leaf;   /* the earliest path in its bundle */
    qv_id first_region; /* at which its search starts */
} qv_bundle;

typedef struct qv_star qv_star;

/* Is shown the bundle sequence after each step of a pass, and the bundle that was just taken. */
typedef void qv_star_watch_fn(const qv_star *star, const qv_id *sequence, qv_id count, qv_id taken,
                              int side);

struct qv_star {
    const qv_source *source;
    qv_workspace *work;
    qv_arrival centre;
    qv_arrival *best;
    qv_id count;             /* of work->spokes */
    qv_id winner;            /* the spoke that last improved `best`, or QV_NONE */
    qv_rank rank;            /* of the path to the centre */
    qv_star_watch_fn *watch; /* for tests of the steps; or NULL */
    void *watcher;           /* its context */
};

/* A star with no spoke yet. Walks lead to its centre, and the path does not bend at the centre. */
static inline qv_star qv_star_start(const qv_source *source, qv_workspace *work, qv_arrival centre,
                                    qv_arrival *best) {
    work->track_stretch_count = 0;
    return (qv_star){
        .source = source, .work = work, .centre = centre, .best = best, .winner = QV_NONE};
}

/* A new spoke toward a point, whose track the caller casts at once; NULL if there is no memory. */
qv_spoke *qv_star_add(qv_star *star, qv_point toward);

/* Adds the window that a corner casts, up to the range. */
void qv_star_add_window(qv_star *star, qv_id corner, double range);

/* The same, but the caller casts the track's ray from the corner. NULL if there is no memory. */
qv_spoke *qv_star_begin_window(qv_star *star, qv_id corner, double range);

/* Takes back the spoke that was added last, and counts it as pruned. */
static inline void qv_star_drop_last(qv_star *star) {
    qv_workspace *work = star->work;
    work->track_stretch_count = work->spokes[--star->count].track.begin;
    work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
}

/* Improves `best` by the nearest point of all the spokes. */
void qv_star_solve(qv_star *star);

/* --- The steps of qv_star_solve --- */

/* Credits a spoke with the best arrival, if that is shorter than it was before the spoke's turn. */
static inline void qv_star_credit(qv_star *star, qv_id spoke, double length_before) {
    if (star->best->length < length_before) star->winner = spoke;
}

/* Samples the spokes and marks the degenerate ones. Lists the others in `regular`, clockwise round
 * the centre, and returns how many they are. Both arrays have room for all the spokes. */
qv_id qv_list_regular_spokes(qv_star *star, qv_id *regular, qv_id *spare);

/* One pass over the first `count` of work->bundles, for the walks that arrive from one side of a
 * spoke. `spare` has room for as many. */
void qv_bundles_pass(qv_star *star, qv_id count, int side, qv_id *spare);

#endif
