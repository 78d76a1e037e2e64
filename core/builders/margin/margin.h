/* The space in which the centre of a walker of some radius can stand.
 *
 * Its boundary is made of parts of the offset curves (offset.h) of all rings and walls. In a noisy
 * map those cross each other millions of times, but nearly always deep within the margin. So they
 * are first trimmed (trim.h) to the parts that nothing comes too near to, and only those are noded.
 *
 *          free                    Trimming stops a little short, so that two parts that meet
 *     --->---.     .--->---        still cross, and leave loose ends on the side of the margin.
 *             \   /
 *              \ /                 A loop of them (faces.h) is then a ring of the result, unless
 *               X                  it lies within an obstacle, which one of its points tells.
 *              / \   margin
 *
 * The cost is a search of edge_tree.h for each segment of the curves, and a ray for each ring. A
 * simple curve far from all others is spared both, and taken as it is. */
#ifndef QV_MARGIN_H
#define QV_MARGIN_H

#include "builders/shapes/shapes.h"

/* Whether a radius is too small for the rounding of the coordinates in that box. */
bool qv_is_radius_lost(qv_box box, double radius);

/* Fills `out` with valid polygons that keep from 1 to 1.005 radii from valid polygons and tidy
 * walls. If the polygons are `solid` obstacles, so are the results. */
bool qv_shrink_shapes(qv_shapes *out, const qv_shapes *polygons, const qv_shapes *walls, bool solid,
                      double radius, qv_job *job);

#endif
