#include "common/visibility/ray_leap.h"

#include "common/map/hourglass.h"

/* Whether a point is on that side of the ray, or with `grazes` perhaps on the ray itself. */
QV_INLINE bool is_clear_of_ray(const qv_ray *ray, int side, qv_point point, bool grazes) {
    double offset = qv_sign_of(side) * qv_orient(ray->origin, ray->toward, point);
    return offset > 0 || (grazes && offset == 0);
}

/* For a bounded ray, and a portal that its line crosses, or runs along. */
static bool ray_ends_beyond(const qv_ray *ray, qv_point left, qv_point right) {
    double beyond = qv_orient(left, right, ray->toward);
    if (beyond != 0) return beyond > 0;
    return qv_orient(left, right, ray->origin) == 0 && qv_between(ray->origin, left, ray->toward) &&
           qv_between(ray->origin, right, ray->toward);
}

/* Whether the ray passes between an hourglass's chains, and out at its far portal. */
static bool ray_passes_hourglass(const qv_ray *ray, qv_id index, bool backward) {
    bool grazes = qv_ray_may_graze(ray) && ray->map->hourglass[index].is_solid;

    /* The far portal alone finds most failures, and needs no search. */
    qv_point left = qv_hourglass_far_end(ray->map, index, backward, QV_LEFT);
    qv_point right = qv_hourglass_far_end(ray->map, index, backward, QV_RIGHT);
    if (!is_clear_of_ray(ray, QV_LEFT, left, grazes)) return false;
    if (!is_clear_of_ray(ray, QV_RIGHT, right, grazes)) return false;
    if (ray->bounded && !ray_ends_beyond(ray, left, right)) return false;

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_point touch;
        qv_id tangent = qv_hourglass_tangent(ray->map, index, backward, side, ray->origin, &touch);
        if (tangent == QV_NONE || !is_clear_of_ray(ray, side, touch, grazes)) return false;
    }
    return true;
}

qv_id qv_ray_leap(const qv_ray *ray, qv_id exit) {
    qv_traversal traversal = qv_traversal_start(ray->map, exit);
    for (;;) {
        qv_id index = qv_traversal_next(ray->map, &traversal);
        if (index == QV_NONE) return qv_traversal_exit(ray->map, &traversal);

        ray->counts[QV_COUNTER_HOURGLASSES]++;
        qv_traversal_record(&traversal, ray_passes_hourglass(ray, index, traversal.backward));
    }
}

/* Whether a portal's ends are on the sides of the ray that they have for one going that way. */
static bool ray_grazes_portal(const qv_ray *ray, qv_hourglass_tree tree, qv_id portal,
                              bool backward) {
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_id corner = qv_portal_corner(ray->map, tree, portal, qv_stored_side(side, backward));
        if (!is_clear_of_ray(ray, side, ray->map->point[corner], true)) return false;
    }
    return true;
}

/* A portal that lies along the ray does not tell which way that runs, but the next one does. */
static qv_id start_leap_at_portal(const qv_ray *ray, qv_hourglass_tree tree, qv_id portal,
                                  qv_id corner) {
    const qv_map *map = ray->map;
    if (qv_portal_corner(map, tree, portal, QV_LEFT) != corner &&
        qv_portal_corner(map, tree, portal, QV_RIGHT) != corner)
        return QV_NONE;

    qv_id entry = qv_portal_entry(tree, portal);
    for (int way = 0; way < 2; way++) {
        bool backward = way == 1;
        qv_id exit = backward ? entry : qv_twin(map, entry);
        if (qv_leads_to_hourglass(map, exit) && ray_grazes_portal(ray, tree, portal, backward) &&
            ray_grazes_portal(ray, tree, backward ? portal - 1 : portal + 1, backward))
            return exit;
    }
    return QV_NONE;
}

qv_id qv_ray_leap_start(const qv_ray *ray, qv_id corner, qv_id triangle) {
    qv_hourglass_tree tree = qv_hourglass_tree_of(ray->map, qv_sleeve(ray->map, triangle));
    if (triangle < tree.origin || triangle - tree.origin >= tree.length) return QV_NONE;

    /* Hourglasses start only at the two ends of the smallest span that holds the triangle. */
    qv_id first = qv_span_start(triangle - tree.origin, QV_LEAF_TRIANGLES);
    qv_id exit = start_leap_at_portal(ray, tree, first, corner);
    if (exit != QV_NONE) return exit;
    return start_leap_at_portal(ray, tree, qv_hourglass_end(tree, first, QV_LEAF_TRIANGLES),
                                corner);
}
