/* Tells whether a walker who stands on the boundary of the sight map is on its lit side.
 *
 *     target o  . . . . |            The point * is in sight, but only a walker who has come to it
 *                   lit * dark       from the left sees the target.
 *                       |
 *
 * The walker's side is given by a triangle of the walkable map. The two maps have different
 * triangles, so the first step is to find one of the sight map that overlaps it at the point. */
#include "see/sight_map/sight_map.h"

/* Whether some edge of one triangle has all of the other on its outer side, or on its line. */
static bool has_parting_edge(const qv_map *map, qv_id triangle, const qv_map *other_map,
                             qv_id other_triangle) {
    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        bool parts = true;
        for (qv_id other = qv_first_edge(other_triangle); parts && !qv_is_own_slot(other); other++)
            parts =
                qv_orient(qv_tail(map, edge), qv_head(map, edge), qv_tail(other_map, other)) <= 0;
        if (parts) return true;
    }
    return false;
}

/* Two triangles share some area unless an edge of one of them parts them. */
static bool triangles_overlap(const qv_query *query, qv_id walk_triangle, qv_id sight_triangle) {
    const qv_map *walkable = query->map;
    return !has_parting_edge(query->sight, sight_triangle, walkable, walk_triangle) &&
           !has_parting_edge(walkable, walk_triangle, query->sight, sight_triangle);
}

/* Whether the line from the point to the target is clear from a corner of the sight map on. */
static bool is_lit_from_corner(const qv_query *query, qv_point point, qv_id corner) {
    qv_ray back = {.map = query->sight,
                   .counts = query->work->counts,
                   .origin = point,
                   .toward = query->target,
                   .bounded = true};
    qv_ray_cast_from_corner(&back, corner);
    return back.arrived;
}

/* For a point inside a half-edge of the sight map, on that half-edge's side. */
static bool is_lit_on_edge(const qv_query *query, qv_point point, qv_id edge) {
    const qv_map *sight = query->sight;
    if (!qv_is_wall(sight, edge)) return true;

    qv_point tail = qv_tail(sight, edge);
    qv_point head = qv_head(sight, edge);
    double facing = qv_orient(tail, head, query->target);
    if (facing != 0) return facing > 0;

    /* Seen edge on, a side of a wall is lit if its nearer end is, or if the target is on it. */
    if (qv_between(point, head, query->target))
        return is_lit_from_corner(query, point, qv_to(sight, edge));
    if (qv_between(point, tail, query->target))
        return is_lit_from_corner(query, point, qv_from(sight, edge));
    return true;
}

bool qv_is_lit_side(const qv_query *query, qv_point point, qv_id triangle) {
    const qv_map *sight = query->sight;
    qv_location location = qv_locate(sight, point, query->work->counts);
    if (location.kind == QV_IN_TRIANGLE || qv_same(point, query->target)) return true;

    for (qv_id i = 0; i < qv_incident_count(sight, location); i++) {
        qv_id edge = qv_incident_edge(sight, location, i);
        if (!qv_is_free(sight, edge) || !triangles_overlap(query, triangle, qv_triangle_of(edge)))
            continue;

        if (location.kind == QV_ON_EDGE) return is_lit_on_edge(query, point, edge);
        return is_lit_from_corner(query, point, qv_from(sight, edge));
    }
    return false;
}
