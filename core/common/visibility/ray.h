/* Follows a line through the triangulation, exactly.
 *
 * The line is given by two input points. Every place on it is named by the edge or corner met
 * there, never by rounded coordinates, so each step is one exact test of a corner against the line.
 * A ray may graze corners and run along walls, but cannot pass between two corners of one vertex.
 *
 * It costs O(1) for each triangle that it crosses outside an hourglass, and so O(log^2 n) for a
 * sleeve. That holds along a row of corners too (ray_leap.h). But it stops at every vertex on it
 * that has several corners or ends a thin wall along it, since there it may be on two sides. */
#ifndef QV_RAY_H
#define QV_RAY_H

#include "common/map/locate.h"

/* A place on the ray. It is one of three things:
 *
 *          left
 *           |
 *      -----+----->       -----o----->          o----->
 *           |             left == right      both QV_NONE
 *         right
 *      inside an edge      at a corner       the ray's own start or end                         */
typedef struct qv_crossing {
    qv_id left, right;
} qv_crossing;

/* Whether it is the ray's own start or end. */
static inline bool qv_is_ray_end(qv_crossing crossing) {
    return crossing.left == QV_NONE;
}

/* Whether it lies inside an edge, and so at no corner and at neither end of the ray. */
static inline bool qv_is_in_edge(qv_crossing crossing) {
    return crossing.left != crossing.right;
}

static inline bool qv_is_at_corner(qv_crossing crossing) {
    return !qv_is_in_edge(crossing) && !qv_is_ray_end(crossing);
}

/* Where a ray leaves a triangle by that half-edge. */
static inline qv_crossing qv_exit_crossing(const qv_map *map, qv_id exit) {
    return (qv_crossing){.left = qv_to(map, exit), .right = qv_from(map, exit)};
}

/* A part of the ray in consecutive free triangles of one sleeve. It has no corner inside it, unless
 * the ray `takes_grazing`. */
typedef struct qv_stretch {
    qv_id first, last; /* triangles; `last` may be below `first` */
    qv_crossing from, to;
} qv_stretch;

/* Is given the stretches in order. Along a wall with free space on both sides, it is given one for
 * each side. Returns false to stop the ray. */
typedef bool qv_stretch_fn(void *context, const qv_stretch *stretch);

typedef struct qv_ray {
    const qv_map *map;
    uint64_t *counts;
    qv_point origin, toward; /* admitted, and distinct */
    bool bounded;            /* it ends at `toward` */
    bool piercing;        /* it goes on through obstacles, and touches all sides of what it meets */
    qv_stretch_fn *visit; /* or NULL */
    void *context;        /* for `visit` */
    /* The visitor takes stretches that graze corners on the way. A portal inside such a stretch may
     * touch the ray at an end, or lie along it. */
    bool takes_grazing;
    qv_id corners_met;

    /* Results: */
    bool arrived;     /* at `toward` */
    qv_crossing stop; /* otherwise, where it was blocked, which may be at its own start */
} qv_ray;

/* Starts at a location on the ray: the origin's, or that of an input point further on. There it
 * stands on all sides of any wall. A piercing ray may also start at an origin beyond the frame. */
void qv_ray_cast(qv_ray *ray, qv_location start);

/* Starts in one corner that lies on the ray. */
void qv_ray_cast_from_corner(qv_ray *ray, qv_id corner);

/* Starts at a portal that the ray crosses between its ends, and before it ends itself. */
void qv_ray_cast_through(qv_ray *ray, qv_id exit);

/* The coordinates of a crossing other than the ray's own end, right to the map's point error. */
static inline qv_point qv_crossing_point(const qv_ray *ray, qv_crossing crossing) {
    const qv_map *map = ray->map;
    qv_point left = map->point[crossing.left], right = map->point[crossing.right];
    if (!qv_is_in_edge(crossing)) return left;

    double along = qv_crossing_fraction(ray->origin, ray->toward, left, right, map->point_error);
    return qv_along(left, right, along);
}

/* Whether a line from the eye, which sees this corner, goes on beyond it: whether the corner casts
 * a window.
 *
 *      eye - - - - - o - - - - >       Free space is left of the walls. At a reflex corner, like
 *                   /#\                this one, the line goes on if it heads to the left of either
 *             before###after           wall. At any other it must head to the left of both.     */
QV_INLINE bool qv_grazes(const qv_map *map, qv_point eye, qv_id corner) {
    qv_point at = map->point[corner];
    qv_point before = map->point[qv_corner_before(map, corner)];
    qv_point after = map->point[qv_corner_after(map, corner)];

    bool clears_wall_before = qv_orient(before, at, eye) <= 0;
    bool clears_wall_after = qv_orient(at, after, eye) <= 0;
    if (clears_wall_before == clears_wall_after) return clears_wall_before;

    /* The end of a thin wall, where the walls double back, is reflex too. */
    double turn = qv_orient(before, at, after);
    return turn < 0 || (turn == 0 && !qv_between(before, at, after));
}

/* Whether `to` is in sight of `from`, which is at `location`. */
bool qv_sees(const qv_map *map, qv_location location, qv_point from, qv_point to, uint64_t *counts);

#endif
