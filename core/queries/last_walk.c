/* The points of the last walk that a router or a target has found. Both search backward, so the
 * walk climbs their tree: from its first bend up to the node where its path starts. */
#include "common/base/workspace.h"
#include "common/wavefront/path_tree.h"

/* Writes the bends, if `points` is not NULL, and counts them. One at either end is left out. The
 * walk may also pass an end's vertex on the way, on the other side of a thin wall. */
static size_t list_last_bends(const qv_last_walk *walk, qv_point *points) {
    size_t count = 0;
    qv_id id = walk->first_bend;
    for (; id != QV_NONE && walk->corner[id] != QV_NONE; id = walk->node[id].parent) {
        qv_point at = walk->node[id].at;
        bool is_last = walk->corner[walk->node[id].parent] == QV_NONE;
        if ((count == 0 && qv_same(at, walk->from)) || (is_last && qv_same(at, walk->end)))
            continue;
        if (points) points[count] = at;
        count++;
    }
    return count;
}

size_t qv_last_walk_points(const qv_workspace *work, qv_point *points, size_t capacity) {
    if (!work || !work->last_walk.is_known) return 0;
    const qv_last_walk *walk = &work->last_walk;
    size_t count = list_last_bends(walk, NULL) + 2;
    if (!points || count > capacity) return count;

    points[0] = walk->from;
    list_last_bends(walk, points + 1);
    points[count - 1] = walk->end;
    return count;
}
