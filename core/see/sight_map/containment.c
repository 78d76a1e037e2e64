/* Checks that a sight map contains the walkable one: each wall of the walkable map is a line of
 * sight, and no wall of the sight map passes through walkable space. */
#include "see/query.h"

static bool refuse(qv_build *build, qv_point where) {
    build->error.where = where;
    return qv_build_fail(build, QV_BAD_MAP,
                         "the sight map does not contain the walkable map, near (%.15g, %.15g)",
                         where.x, where.y);
}

/* A wall of the sight map, followed through the walkable one. */
typedef struct probe {
    qv_ray ray;
    bool solid; /* it has an obstacle on its right, as a thin wall has not */
    bool intrudes;
} probe;

/* It may touch corners, and run along walls that have no walkable space in its obstacle. */
static bool check_stretch(void *context, const qv_stretch *stretch) {
    probe *p = context;
    const qv_map *map = p->ray.map;
    int left = 0, right = 0;
    qv_id on_line = QV_NONE;
    for (qv_id edge = 4 * stretch->first; edge < 4 * stretch->first + 3; edge++) {
        double side = qv_orient(p->ray.origin, p->ray.toward, qv_tail(map, edge));
        left += side > 0;
        right += side < 0;
        if (side != 0) on_line = qv_next(edge);
    }
    bool is_touch = stretch->from.left != QV_NONE && stretch->from.left == stretch->to.left &&
                    stretch->from.right == stretch->to.right;
    bool starts_at_end = stretch->from.left != stretch->from.right && stretch->to.left == QV_NONE &&
                         qv_orient(map->point[stretch->from.left], map->point[stretch->from.right],
                                   p->ray.toward) == 0;
    if (is_touch || starts_at_end) return true;
    p->intrudes |= left + right > 1 || !qv_is_wall(map, on_line) || (right && p->solid);
    return !p->intrudes;
}

bool qv_check_sight(qv_build *build, const qv_map *map, const qv_map *sight) {
    uint64_t counts[QV_COUNTERS] = {0};
    for (qv_id edge = 0; edge < 4 * sight->free_count; edge++) {
        if (edge % 4 == 3 || !qv_is_wall(sight, edge)) continue;
        probe p = {{map, counts, qv_tail(sight, edge), qv_head(sight, edge), .bounded = true,
                    .piercing = true, .visit = check_stretch, .context = &p},
                   .solid = !qv_is_free(sight, qv_twin(sight, edge))};
        qv_ray_cast(&p.ray, qv_locate(map, p.ray.origin, counts));
        if (p.intrudes) return refuse(build, p.ray.origin);
    }
    /* Each part now lies wholly in or wholly out; one that is out has some edge that is. */
    for (qv_id part = 0; part < map->part_count; part++) {
        qv_id corner = map->part_corner[part];
        qv_point at = map->point[corner];
        if (!qv_visible(sight, at, map->point[map->beside[corner][1]])) return refuse(build, at);
    }
    return true;
}
