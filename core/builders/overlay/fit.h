/* Keeping a map within its sight map.
 *
 * The two share edges, but each is bent through crossings of its own, and those are rounded. So the
 * map may stick out of the sight map by a sliver, which the exact test of containment refuses.
 *
 *     ------------------------   the sight map's wall
 *     ------..__o_____o__..---   the map's, through the crossings of a glass case
 *               |#####|                                                                          */
#ifndef QV_FIT_H
#define QV_FIT_H

#include "builders/shapes/shapes.h"

/* Valid polygons and noded walls, which they stay. */
typedef struct qv_map_and_sight {
    qv_shapes *polygons, *walls;
    qv_shapes *sight_polygons, *sight_walls;
    bool solid; /* the polygons are obstacles */
} qv_map_and_sight;

/* Bends each through those vertices of the other that are within the distance of it. */
bool qv_share_crossings(qv_map_and_sight both, double distance, qv_job *job);

/* Gives the sight map what still sticks out of it, if all of that is no wider than `width`. */
bool qv_fill_slivers(qv_map_and_sight both, double width, qv_job *job);

#endif
