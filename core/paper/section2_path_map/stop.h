/* What stops the shortest path that leaves a root at a given angle: a wall, or the bisector with
 * one gap of a rival.
 *
 * If two rays of one gap have the same stop, so have all the rays between them, for an obstacle
 * there would have a corner that is a child of one root or the other. That is why a few rays are
 * enough to trace a piece of the rim. */
#ifndef QV_STOP_H
#define QV_STOP_H

#include "common/visibility/ray.h"
#include "paper/section2_path_map/path_map.h"

/* After this many steps, a search that follows guesses halves its bracket at every second step, so
 * that it ends however bad the guesses are. It bears only on speed. */
enum {
    QV_TRUSTED_GUESSES = 8
};

static inline bool qv_may_guess(int step) {
    return step < QV_TRUSTED_GUESSES || step % 2 == 1;
}

/* A line, and a hyperbola with a focus at the root, have one polar equation. In the unit direction
 * u, the curve lies at the distance
 *
 *     size / (lead + u . toward)
 *
 * from the root. */
typedef struct qv_stop {
    qv_crossing wall; /* its corners, as the root sees them; QV_NONE on a bisector */
    qv_id triangle;   /* the free one beside the wall */
    qv_id rival;      /* a site; QV_NONE at a wall */
    qv_id rival_gap;
    double size;     /* not positive if the path cannot even set out */
    double lead;     /* the root's length less the rival's; 0 at a wall */
    qv_point toward; /* from the root to the rival, or at right angles into the wall */
    double distance; /* along the ray that found it */
} qv_stop;

/* Costs O(log n) point locations and short rays, and two or three if it is about as far from the
 * root as `expected`. Where tied paths hide the root's own, it takes one ray all the way. */
qv_stop qv_stop_of(const qv_source *source, qv_id root, double angle, double expected);

/* Whether the ray ends on the wall of `model`, or at its rival, as far as lengths can show; if so,
 * it sets `stop`. The model may be another root's. This casts no ray, and reads the funnels at one
 * point. Where tied paths hide the root's own, it is false. */
bool qv_stop_like(const qv_source *source, qv_id root, double angle, const qv_stop *model,
                  qv_stop *stop);

static inline bool qv_same_stop(const qv_stop *one, const qv_stop *other) {
    bool same_rival = one->rival == other->rival && one->rival_gap == other->rival_gap;
    return same_rival && one->wall.left == other->wall.left && one->wall.right == other->wall.right;
}

static inline double qv_stop_distance(const qv_stop *stop, qv_point direction) {
    return stop->size / (stop->lead + qv_dot(direction, stop->toward));
}

/* The angle at which the root sees the wall, or the rival's gap, end on that side. The ray turns
 * from QV_RIGHT to QV_LEFT. Infinite if the bisector never leaves the gap that way. */
double qv_stop_limit(const qv_source *source, qv_id root, const qv_stop *stop, int side);

#endif
