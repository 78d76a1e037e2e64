/* What stops a shortest path that leaves a root at a given angle. */
#ifndef QV_STOP_H
#define QV_STOP_H

#include "common/visibility/ray.h"
#include "paper/section2_path_map/path_map.h"

/* A wall, or the bisector with one wedge of a rival: the part of its shadow between two of its
 * children. If two rays of one wedge meet the same stop, so do all between them, for an obstacle
 * there would have a corner that is a child of one root or the other.
 *
 * Both curves lie at distance size / (lead + u . toward) from the root, in the unit direction u. */
typedef struct qv_stop {
    qv_crossing wall;
    qv_id rival, wedge; /* the rival is QV_NONE at a wall */
    double size, lead;  /* the size is 0 where the path cannot even set out */
    qv_point toward;
    double distance; /* along the ray that found it */
} qv_stop;

qv_stop qv_stop_of(const qv_source *source, qv_id root, double angle);

static inline bool qv_same_stop(const qv_stop *a, const qv_stop *b) {
    return a->rival == b->rival && a->wedge == b->wedge && a->wall.left == b->wall.left &&
           a->wall.right == b->wall.right;
}

static inline double qv_stop_distance(const qv_stop *stop, qv_point direction) {
    return stop->size / (stop->lead + qv_dot(direction, stop->toward));
}

/* The angle, as seen from the root, at which the wall or the rival's wedge begins (`end` 0) or ends
 * (1); infinite if the bisector never leaves the wedge that way. */
double qv_stop_limit(const qv_source *source, qv_id root, const qv_stop *stop, int end);

#endif
