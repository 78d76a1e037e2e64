/* Takes a ray through many triangles of a sleeve at once, by its hourglasses, in O(log^2 n).
 *
 * A ray that has met a few corners exactly may be running along a row of them. From then on it also
 * passes the hourglasses whose chains it only grazes, if nothing else can happen at those corners:
 * see qv_hourglass.is_solid.
 *
 *     ------------------------------------------
 *      \   |\   |\   |\   |\   |\   |\   |\   |         One hourglass holds all these triangles,
 *     --o==o====o==o====o==o====o==o====o==o---->       and the ray grazes its right chain.
 *       |##|    |##|    |##|    |##|    |##|                                                     */
#ifndef QV_RAY_LEAP_H
#define QV_RAY_LEAP_H

#include "common/visibility/ray.h"

enum {
    /* A window's own corner and the next must each end a stretch, or a star would not know that
     * the window is degenerate. Beyond that, this affects only speed. */
    QV_CORNERS_BEFORE_GRAZING = 4
};

static inline bool qv_ray_may_graze(const qv_ray *ray) {
    return ray->corners_met >= QV_CORNERS_BEFORE_GRAZING && (ray->takes_grazing || !ray->visit);
}

/* From an exit that leads to an hourglass, to the last exit that the ray is known to come to. That
 * is the one given if it passes none. If the ray may graze, it may touch that exit at an end. */
qv_id qv_ray_leap(const qv_ray *ray, qv_id exit);

/* For a ray that is in a corner of a free triangle: an exit from which to leap, which ends at that
 * corner and is near the triangle in its sleeve; or QV_NONE. */
qv_id qv_ray_leap_start(const qv_ray *ray, qv_id corner, qv_id triangle);

#endif
