/* Checks that a sight map contains the walkable one: whatever can be walked can be seen through.
 *
 * First, no wall of the sight map may pass through walkable space. Each part of the walkable map
 * then lies wholly inside the sight map or wholly outside it, and one look along a wall of the part
 * tells which. It costs one ray for each wall of the sight map, and every test is exact. */
#include "see/query.h"

/* A wall of the sight map, followed through the walkable one. */
typedef struct sight_wall {
    qv_ray ray;
    bool is_solid; /* it has an obstacle on its right, as a thin wall has not */
    bool intrudes;
} sight_wall;

static bool refuse_sight_map(qv_build *build, qv_point where) {
    build->error.where = where;
    return qv_build_fail(build, QV_BAD_MAP,
                         "the sight map does not contain the walkable map, near (%.15g, %.15g)",
                         where.x, where.y);
}

/* Whether a stretch is a single point: a corner that the wall touches, or the wall's own end. */
static bool is_mere_touch(const qv_ray *ray, const qv_stretch *stretch) {
    qv_crossing from = stretch->from;
    qv_crossing to = stretch->to;
    if (!qv_is_ray_end(to)) return from.left == to.left && from.right == to.right;

    const qv_point *corners = ray->map->point;
    return qv_is_in_edge(from) &&
           qv_orient(corners[from.left], corners[from.right], ray->toward) == 0;
}

/* The wall may only run along a wall of a walkable triangle, and must not have that triangle inside
 * its own obstacle. */
static bool intrudes_on_triangle(const sight_wall *wall, qv_id triangle) {
    const qv_map *map = wall->ray.map;
    int corners_off_line = 0;
    bool lies_on_right = false;
    qv_id edge_on_line = QV_NONE;

    for (qv_id edge = qv_first_edge(triangle); !qv_is_own_slot(edge); edge++) {
        double side = qv_orient(wall->ray.origin, wall->ray.toward, qv_tail(map, edge));
        if (side == 0) continue;
        corners_off_line++;
        lies_on_right = side < 0;
        edge_on_line = qv_next(edge);
    }

    if (corners_off_line > 1 || !qv_is_wall(map, edge_on_line)) return true;
    return lies_on_right && wall->is_solid;
}

static bool watch_for_intrusion(void *context, const qv_stretch *stretch) {
    sight_wall *wall = context;
    if (is_mere_touch(&wall->ray, stretch)) return true;
    if (intrudes_on_triangle(wall, stretch->first)) wall->intrudes = true;
    return !wall->intrudes;
}

static bool sight_wall_intrudes(const qv_map *map, const qv_map *sight, qv_id edge,
                                uint64_t *counts) {
    sight_wall wall = {.is_solid = !qv_is_free(sight, qv_twin(sight, edge))};
    wall.ray = (qv_ray){.map = map,
                        .counts = counts,
                        .origin = qv_tail(sight, edge),
                        .toward = qv_head(sight, edge),
                        .bounded = true,
                        .piercing = true,
                        .visit = watch_for_intrusion,
                        .context = &wall};
    qv_ray_cast(&wall.ray, qv_locate(map, wall.ray.origin, counts));
    return wall.intrudes;
}

bool qv_check_sight(qv_build *build, const qv_map *map, const qv_map *sight) {
    uint64_t counts[QV_COUNTERS] = {0};
    for (qv_id edge = 0; edge < qv_slot_count(sight->free_count); edge++) {
        if (qv_is_own_slot(edge) || !qv_is_wall(sight, edge)) continue;
        if (sight_wall_intrudes(map, sight, edge, counts))
            return refuse_sight_map(build, qv_tail(sight, edge));
    }

    for (qv_id part = 0; part < map->part_count; part++) {
        qv_id corner = map->part_corner[part];
        qv_point at = map->point[corner];
        if (!qv_visible(sight, at, map->point[qv_corner_after(map, corner)]))
            return refuse_sight_map(build, at);
    }
    return true;
}
