/* Follows a line through the triangulation, exactly: it is given by two input points, and every
 * place on it is named by the edge or corner met there, never by rounded coordinates.
 *
 * It costs O(1) for each triangle crossed outside an hourglass, so O(log^2 n) for a sleeve. */
#ifndef QV_RAY_H
#define QV_RAY_H

#include "common/map/locate.h"

/* A place on the ray: where it crosses the edge between two corners, or passes one (left == right).
 * QV_NONE stands for the ray's own start or end. */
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

/* The part of the ray in a run of free triangles of one sleeve; `last` may be below `first`. */
typedef struct qv_stretch {
    qv_id first, last;
    qv_crossing from, to;
} qv_stretch;

/* Returns false to stop the ray. */
typedef bool qv_stretch_fn(void *context, const qv_stretch *stretch);

typedef struct qv_ray {
    const qv_map *map;
    uint64_t *counts;
    qv_point origin, toward; /* distinct */
    bool bounded;            /* it ends at `toward` */
    bool piercing;        /* it goes on through obstacles, and touches all sides of what it meets */
    qv_stretch_fn *visit; /* or NULL */
    void *context;
    /* Results: */
    bool arrived;     /* at `toward` */
    qv_crossing stop; /* otherwise, where it was blocked; QV_NONE at its start */
} qv_ray;

/* Starts at a place on the ray: the origin's, or that of an input point further on. A piercing ray
 * may also start at an origin beyond the frame. */
void qv_ray_cast(qv_ray *ray, qv_location start);

/* Starts in one corner that lies on the ray. */
void qv_ray_cast_from_corner(qv_ray *ray, qv_id corner);

/* Starts at a portal that the ray crosses between its ends, and before it ends itself. */
void qv_ray_cast_through(qv_ray *ray, qv_id exit);

static inline qv_crossing qv_exit_crossing(const qv_map *map, qv_id exit) {
    return (qv_crossing){qv_to(map, exit), qv_from(map, exit)};
}

/* The rounded coordinates of a gate other than QV_NONE. */
static inline qv_point qv_crossing_point(const qv_ray *ray, qv_crossing gate) {
    qv_point left = ray->map->point[gate.left], right = ray->map->point[gate.right];
    if (gate.left == gate.right) return left;
    return qv_along(
        left, right,
        qv_crossing_fraction(ray->origin, ray->toward, left, right, ray->map->point_error));
}

/* Whether a line from the eye, which sees this corner, goes on beyond it: whether the corner casts
 * a window. */
QV_INLINE bool qv_grazes(const qv_map *map, qv_point eye, qv_id corner) {
    qv_point at = map->point[corner];
    qv_point before = map->point[map->beside[corner][0]],
             after = map->point[map->beside[corner][1]];
    /* Free space is left of the walls. The line goes on if it heads to the left of either wall, at
     * a reflex corner, or of both, at another. */
    bool past_before = qv_orient(before, at, eye) <= 0, past_after = qv_orient(at, after, eye) <= 0;
    if (past_before == past_after) return past_before;
    double turn = qv_orient(before, at, after);
    return turn < 0 || (turn == 0 && !qv_between(before, at, after));
}

/* Whether `to` is in sight of `from`, which is at `place`. */
bool qv_sees(const qv_map *map, qv_location place, qv_point from, qv_point to, uint64_t *counts);

#endif
