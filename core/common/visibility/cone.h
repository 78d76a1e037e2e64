/* Triangular expansion: what an eye sees, found by passing cones of sight from triangle to triangle
 * and splitting them at the corners inside. Cones are open, so each has some width; a line of sight
 * of no width is the continuation of some cone's side. O(1) for each cone in each triangle. */
#ifndef QV_CONE_H
#define QV_CONE_H

#include "common/base/workspace.h"
#include "common/map/locate.h"

/* The rays strictly between two corners, about to leave a triangle by `exit`. */
typedef struct qv_cone {
    qv_id exit;
    qv_id right, left;
} qv_cone;

/* The edges through which an eye looks out of the triangles that it touches, counterclockwise. Each
 * of the `qv_incident_count` sides has this many... */
static inline qv_id qv_exits_per_triangle(qv_location place) {
    return 4 - (qv_id)place.kind;
}

/* ...and they follow the side's own half-edge. */
static inline qv_id qv_nth_exit(qv_id side, qv_id i) {
    return i == 0 ? qv_next(side) : i == 1 ? qv_previous(side) : side;
}

/* The cone that an eye sends out by such an edge. Along the eye's own wall it is bounded by the
 * wall's end, not by a post. */
static inline qv_cone qv_first_cone(const qv_map *map, qv_point eye, qv_id exit) {
    qv_id side[2] = {qv_to(map, exit), qv_from(map, exit)};
    for (int i = 0; i < 2; i++) {
        if (!qv_is_steiner(map, side[i]) ||
            qv_orient(eye, map->point[side[i]], map->point[map->beside[side[i]][i]]) != 0)
            continue;
        while (qv_is_steiner(map, side[i])) side[i] = map->beside[side[i]][i];
    }
    return (qv_cone){exit, side[1], side[0]};
}

/* Lists in work->seen, from `count` on, the cones that end on a wall or beyond the range,
 * counterclockwise. Returns the new count. */
size_t qv_expand(const qv_map *map, qv_workspace *work, qv_point eye, double range, qv_id side,
                 qv_id exits, size_t count);

/* Lists in work->windows every corner within the range that casts a window. */
void qv_list_windows(const qv_map *map, qv_workspace *work, qv_point eye, qv_location place,
                     double range);

#endif
