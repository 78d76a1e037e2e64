/* Lines and areas, as sources or targets: which of their members are free, and where --snap moves
 * the others. */
#include "scene/scene.h"

shape shape_member_at(shape whole, size_t first) {
    size_t end = first + 1;
    while (end < whole.count && whole.rings[end].kind == QV_RING_HOLE) end++;
    return (shape){whole.rings + first, end - first};
}

/* Most shapes have a free corner. For the rest a walk is asked for, from any place: the answer is
 * `outside` only if no point is free. */
bool scene_has_free_point(const scene *run, qv_layer layer, qv_workspace *work, shape tested) {
    const qv_map *map = run->maps[layer];
    const qv_ring *outline = tested.rings;
    for (size_t i = 0; i < outline->count; i++)
        if (qv_contains(map, outline->points[i])) return true;
    if (tested.count == 1 && outline->count == 1) return false;

    qv_point corners[3], from;
    bool walls[3];
    qv_walk ignored;
    return qv_map_triangle(map, 0, corners, walls) &&
           qv_nearest(map, work, corners[0], &from) == QV_OK &&
           qv_router_reach(run->routers[layer], work, from, tested.rings, tested.count, &ignored) !=
               QV_OUTSIDE;
}

bool scene_is_free_but_tight(const scene *run, qv_workspace *work, shape tested) {
    return run->given->radius > 0 && scene_has_free_point(run, QV_LAYER_MAP, work, tested);
}

/* A member that has a free point is where it was meant to be, and its ends that jut into walls must
 * not come out on their far side. The exception is an edge drawn along a wall, such as a door:
 * which of its points are free is an accident of rounding. */
bool scene_place_member(const scene *run, qv_workspace *work, const snapper *rules, shape member,
                        segment_list *moved) {
    bool with_room = scene_has_free_point(run, QV_LAYER_WALK, work, member);
    if (!rules) return with_room;
    bool is_buried = !with_room && !scene_is_free_but_tight(run, work, member);

    for (const qv_ring *ring = member.rings; ring < member.rings + member.count; ring++) {
        bool is_open = ring->kind == QV_RING_WALL && ring->count > 1;
        size_t edges = is_open ? ring->count - 1 : ring->count;
        for (size_t i = 0; i < edges; i++) {
            qv_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            if (is_buried || runs_along_a_wall(rules, a, b))
                snap_segment(rules, a, b, true, moved);
            else if (!with_room)
                snap_segment(rules, a, b, false, moved);
        }
    }
    return with_room;
}

qv_ring *shape_with_segments(shape whole, const segment_list *moved, size_t *count) {
    qv_ring *rings = reallocate(NULL, whole.count + moved->count / 2, sizeof(qv_ring));
    memcpy(rings, whole.rings, whole.count * sizeof(qv_ring));

    *count = whole.count;
    for (size_t i = 0; i < moved->count; i += 2) {
        const qv_point *ends = moved->ends + i;
        rings[(*count)++] = (qv_ring){ends, same_point(ends[0], ends[1]) ? 1 : 2, QV_RING_WALL};
    }
    return rings;
}
