/* Visits the triangles round a point, free or not, nearest first, in O(log n) time for each.
 *
 * It is a best-first search across edges, walls included. The straight line from the centre to a
 * triangle crosses only nearer ones, so each triangle is queued by its nearest edge before its turn
 * comes. A flood uses the workspace's heap and marks, so only one can be under way. */
#ifndef QV_FLOOD_H
#define QV_FLOOD_H

#include "common/base/workspace.h"
#include "common/map/locate.h"

typedef struct qv_flood {
    const qv_map *map;
    qv_workspace *work;
    qv_point centre; /* admitted; it may be beyond the frame */
} qv_flood;

/* Unmarks all triangles: none has work->mark in work->marks. Returns false if there is no memory.
 */
bool qv_take_new_mark(const qv_map *map, qv_workspace *work);

qv_flood qv_flood_start(const qv_map *map, qv_workspace *work, qv_point centre);

/* A half-edge of the next triangle that comes nearer than `range`: unless the triangle holds the
 * centre, its nearest. QV_NONE when there is none, or no memory. */
qv_id qv_flood_next(const qv_flood *flood, double range);

#endif
