/* Visits the triangles round a point, free or not, nearest first. O(log n) for each. */
#ifndef QV_FLOOD_H
#define QV_FLOOD_H

#include "common/base/workspace.h"
#include "common/map/locate.h"

typedef struct qv_flood {
    const qv_map *map;
    qv_workspace *work;
    qv_point centre;
} qv_flood;

qv_flood qv_flood_start(const qv_map *map, qv_workspace *work, qv_point centre);

/* A half-edge of the next triangle that comes within `range`: unless the triangle holds the centre,
 * its nearest. QV_NONE when there is none, or no memory. */
qv_id qv_flood_next(const qv_flood *flood, double range);

#endif
