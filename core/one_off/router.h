/* A router: what a one-off search needs to know of a map, beyond the map itself.
 *
 * Most of a map is dead ends, and a shortest walk enters one only to end there. So a router follows
 * only each triangle's **ways**: the portals that lead on round the holes, or out of a dead end.
 *
 *        o--o--o--o<--o<--o            Each o is a triangle. A way is open in both directions
 *        |     |      ^                between corridors and junctions, and only outward in a dead
 *        o--o--o      o<--G            end. For each query, the way in to its goal G is opened too.
 *
 * That takes O(log n) steps, since it is marked a sleeve at a time. */
#ifndef QV_ROUTER_H
#define QV_ROUTER_H

#include "common/map/map.h"

struct qv_router {
    qv_pool pool;
    const qv_map *map;
    const qv_map *sight; /* the same, unless sight has a map of its own */

    qv_id *way_out; /* by free sleeve: its half-edge that leads out of a dead end, or QV_NONE */
    qv_id *part;    /* by free sleeve: two have the same if and only if a walk joins them */

    struct qv_landmarks *landmarks; /* NULL unless it is prepared */
};

/* Fills in `way_out` and `part`, in O(n) time. */
bool qv_router_find_ways(qv_build *build, qv_router *router);

static inline qv_id qv_part_of(const qv_router *router, qv_id triangle) {
    return router->part[qv_sleeve(router->map, triangle)];
}

#endif
