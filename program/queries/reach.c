#include "queries/reach.h"

#include "queries/point.h"

#include <stdlib.h>

/* A point, a line, or an area with its holes; or all the members of a multi. */
typedef struct shape {
    const qv_ring *rings;
    size_t count;
} shape;

static qv_status reach(const qv_source *source, qv_workspace *work, shape goal, qv_walk *walk) {
    const qv_ring *first = goal.rings;
    if (goal.count == 1 && first->kind == QV_RING_WALL && first->count == 2)
        return qv_reach(source, work, first->points[0], first->points[1], walk);
    return qv_reach_shape(source, work, goal.rings, goal.count, walk);
}

/* The member that starts at a ring. */
static shape member_at(shape whole, size_t first) {
    size_t end = first + 1;
    while (end < whole.count && whole.rings[end].kind == QV_RING_HOLE) end++;
    return (shape){whole.rings + first, end - first};
}

/* `source` is any in the map. Most members have a free corner, which saves a query. */
static bool has_free_point(const qv_map *map, const qv_source *source, qv_workspace *work,
                           shape member) {
    const qv_ring *outline = member.rings;
    for (size_t i = 0; i < outline->count; i++)
        if (qv_contains(map, outline->points[i])) return true;

    qv_walk ignored;
    bool is_point = member.count == 1 && outline->count == 1;
    return !is_point && reach(source, work, member, &ignored) != QV_OUTSIDE;
}

static bool has_room(const scene *run, qv_workspace *work, shape member) {
    return has_free_point(run->maps[QV_LAYER_WALK], run->source, work, member);
}

/* Whether it has a free point where a walker with a radius may have no room. */
static bool is_free_but_tight(const scene *run, qv_workspace *work, shape member) {
    return run->given->radius > 0 &&
           has_free_point(run->maps[QV_LAYER_MAP], run->source_without_radius, work, member);
}

/* ---- Snapping -------------------------------------------------------------------------------- */

/* A member that has a free point is where it was meant to be, and its ends that jut into walls must
 * not come out on their far side. The exception is an edge drawn along a wall, such as a door:
 * which of its points are free is an accident of rounding. */
static void snap_member(const scene *run, qv_workspace *work, shape member, bool with_room,
                        segment_list *moved) {
    snapper rules = point_snapper(run, work);
    bool is_buried = !with_room && !is_free_but_tight(run, work, member);

    for (const qv_ring *ring = member.rings; ring < member.rings + member.count; ring++) {
        bool is_open = ring->kind == QV_RING_WALL && ring->count > 1;
        size_t edges = is_open ? ring->count - 1 : ring->count;
        for (size_t i = 0; i < edges; i++) {
            qv_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            if (is_buried || runs_along_a_wall(&rules, a, b))
                snap_segment(&rules, a, b, true, moved);
            else if (!with_room)
                snap_segment(&rules, a, b, false, moved);
        }
    }
}

/* Reaches for the shape and for the places that its members moved to, together. */
static qv_status reach_with(const scene *run, qv_workspace *work, shape whole,
                            const segment_list *moved, qv_walk *walk) {
    size_t count = whole.count;
    qv_ring *rings = reallocate(NULL, count + moved->count / 2, sizeof(qv_ring));
    memcpy(rings, whole.rings, count * sizeof(qv_ring));
    for (const qv_point *ends = moved->ends; ends < moved->ends + moved->count; ends += 2)
        rings[count++] = (qv_ring){ends, same_point(ends[0], ends[1]) ? 1 : 2, QV_RING_WALL};

    qv_status status = reach(run->source, work, (shape){rings, count}, walk);
    free(rings);
    return status;
}

/* Snaps the members, if that is asked for. Returns whether any is left with no free point. */
static bool place_members(const scene *run, qv_workspace *work, shape whole, segment_list *moved) {
    bool any_ignored = false;
    for (size_t first = 0; first < whole.count;) {
        shape member = member_at(whole, first);
        first += member.count;

        size_t before = moved->count;
        bool with_room = has_room(run, work, member);
        if (scene_snaps_targets(run)) snap_member(run, work, member, with_room, moved);
        if (!with_room && moved->count == before) any_ignored = true;
    }
    return any_ignored;
}

answer answer_shape(const scene *run, qv_workspace *work, const question *asked) {
    shape whole = {asked->rings, asked->ring_count};
    bool is_multi = member_at(whole, 0).count < whole.count;
    segment_list moved = {0};
    bool any_ignored =
        (is_multi || scene_snaps_targets(run)) && place_members(run, work, whole, &moved);

    answer found = {.snapped = moved.count > 0};
    found.status = found.snapped ? reach_with(run, work, whole, &moved, &found.walk)
                                 : reach(run->source, work, whole, &found.walk);
    free(moved.ends);

    found.ignored_a_member = any_ignored && found.status != QV_OUTSIDE;
    if (found.status == QV_OUTSIDE && is_free_but_tight(run, work, whole))
        found.status = QV_UNREACHABLE;
    return found;
}
