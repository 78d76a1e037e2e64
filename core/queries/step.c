/* qv_walk_step: the point so far along a walk, as a double that a new walk can start from.
 *
 * Shortest walks hug walls. A rounded point of such a leg is as likely in the wall as out of it.
 * And one that lies exactly on a thin wall stands on both its sides, so the next walk could pass
 * through. Most points are well inside a triangle, and cost one location. For the others the leg is
 * followed exactly, from the corners that it bends round, to the triangle that it really runs in.
 */
#include "common/base/workspace.h"
#include "common/map/nudge.h"
#include "common/visibility/ray.h"

/* A leg of the walk, and the point that is wanted on it. */
typedef struct stepped_leg {
    const qv_map *map;
    uint64_t counts[QV_COUNTERS]; /* there is no workspace to keep them in */
    qv_point ends[2];
    bool is_bend[2];
    qv_point at;
} stepped_leg;

/* The triangles in which a ray along the leg passes the point: two if it runs along a thin wall,
 * and has come to both sides of it. */
typedef struct passing_ray {
    qv_ray ray;
    qv_point at;
    double distance; /* to the point */
    qv_id triangle[2];
    qv_crossing found_from;
    int count;
} passing_ray;

static bool is_clear_of_edges(const qv_map *map, qv_location location, qv_point point) {
    if (location.kind != QV_IN_TRIANGLE || !qv_is_free(map, location.edge)) return false;
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(qv_triangle_of(location.edge), i);
        qv_point tail = qv_tail(map, edge), along = qv_sub(qv_head(map, edge), tail);
        if (qv_cross(along, qv_sub(point, tail)) <= 4 * map->point_error * qv_norm(along))
            return false;
    }
    return true;
}

/* A binary search along the stretch's sleeve. */
static qv_id triangle_of_stretch_at(const qv_map *map, const qv_stretch *stretch, qv_point point) {
    bool downward = stretch->last < stretch->first;
    qv_id near = stretch->first, far = stretch->last;
    while (near != far) {
        qv_id middle = downward ? (near + far + 1) / 2 : (near + far) / 2;
        qv_id exit = qv_exit_along_sleeve(map, middle, downward);
        if (qv_orient(qv_tail(map, exit), qv_head(map, exit), point) >= 0)
            far = middle;
        else
            near = downward ? middle - 1 : middle + 1;
    }
    return near;
}

static bool watch_for_passing(void *context, const qv_stretch *stretch) {
    passing_ray *passing = context;
    const qv_ray *ray = &passing->ray;
    qv_point end = qv_is_ray_end(stretch->to) ? ray->toward : qv_crossing_point(ray, stretch->to);
    if (!qv_is_ray_end(stretch->to) && qv_distance(ray->origin, end) < passing->distance)
        return true;

    /* The stretch on a wall's other side comes next, and starts at the same place. */
    bool is_beside = stretch->from.left == passing->found_from.left &&
                     stretch->from.right == passing->found_from.right;
    if (passing->count > 0 && !is_beside) return false;

    passing->found_from = stretch->from;
    passing->triangle[passing->count++] = triangle_of_stretch_at(ray->map, stretch, passing->at);
    return passing->count < 2;
}

/* The corner at a location that is wider than a half turn, or QV_NONE. A shortest walk bends in no
 * other, and a vertex has room for only one. */
static qv_id reflex_corner_at(const qv_map *map, qv_location location) {
    for (qv_id i = 0; location.kind == QV_ON_VERTEX && i < qv_incident_count(map, location); i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        if (!qv_is_free(map, edge) || !qv_is_wall(map, edge)) continue;

        qv_id corner = qv_from(map, edge);
        qv_point before = map->point[qv_corner_before(map, corner)], at = map->point[corner];
        qv_point after = map->point[qv_corner_after(map, corner)];
        double turn = qv_orient(before, at, after);
        if (turn < 0 || (turn == 0 && !qv_between(before, at, after))) return corner;
    }
    return QV_NONE;
}

static void follow_leg_from(stepped_leg *leg, int end, passing_ray *passing) {
    qv_point origin = leg->ends[end];
    *passing = (passing_ray){.at = leg->at, .distance = qv_distance(origin, leg->at)};
    passing->ray = (qv_ray){.map = leg->map,
                            .counts = leg->counts,
                            .origin = origin,
                            .toward = leg->ends[1 - end],
                            .bounded = true,
                            .visit = watch_for_passing,
                            .context = passing};

    qv_location start = qv_locate(leg->map, origin, leg->counts);
    qv_id corner = leg->is_bend[end] ? reflex_corner_at(leg->map, start) : QV_NONE;
    if (corner == QV_NONE)
        qv_ray_cast(&passing->ray, start);
    else
        qv_ray_cast_from_corner(&passing->ray, corner);
}

/* The walk's side of a thin wall is one that both ends of the leg can reach. An end that was
 * rounded may be just out of the other's sight, and then one of them has to do. QV_NONE if neither
 * does. */
static qv_id triangle_on_leg(stepped_leg *leg) {
    passing_ray forward, backward;
    follow_leg_from(leg, 0, &forward);
    if (forward.count == 1) return forward.triangle[0];

    follow_leg_from(leg, 1, &backward);
    if (forward.count == 0) return backward.count > 0 ? backward.triangle[0] : QV_NONE;

    bool only_second = backward.count == 1 && backward.triangle[0] == forward.triangle[1];
    return forward.triangle[only_second ? 1 : 0];
}

static bool stands_on_several_sides(const qv_map *map, qv_location location) {
    int sides = 0;
    for (qv_id i = 0; i < qv_incident_count(map, location); i++)
        if (qv_is_new_side(map, qv_incident_edge(map, location, i), i)) sides++;
    return sides > 1;
}

/* Moves a point from a thin wall, or from where obstacles touch, toward the middle of the triangle
 * that its location names. The moves double until one will do, within the tolerance. */
static bool move_to_one_side(const qv_map *map, qv_location location, qv_point *point) {
    qv_id triangle = qv_triangle_of(location.edge);
    qv_point a = qv_tail(map, location.edge), b = qv_head(map, location.edge);
    qv_point middle =
        qv_along(qv_along(a, b, 0.5), map->point[qv_opposite(map, location.edge)], 0.5);

    qv_point start = *point;
    double whole = qv_distance(start, middle);
    double move = DBL_EPSILON * (fabs(start.x) + fabs(start.y) + map->tolerance);
    while (move < qv_min(whole, map->tolerance)) {
        *point = qv_along(start, middle, move / whole);
        qv_admit(point);
        if (qv_locate_from(map, triangle, *point, &location) &&
            !stands_on_several_sides(map, location))
            return true;
        move *= 2;
    }
    return false;
}

/* Where free space is too thin to hold a double, the leg's nearer end stands in for the point. */
static qv_status settle_on_leg(stepped_leg *leg, qv_point *at) {
    const qv_map *map = leg->map;
    *at = leg->at;
    qv_location location = qv_locate(map, *at, leg->counts);
    if (is_clear_of_edges(map, location, *at)) return QV_OK;

    qv_id triangle = triangle_on_leg(leg);
    if (triangle == QV_NONE) return qv_location_is_free(map, location) ? QV_OK : QV_OUTSIDE;
    if (qv_nudge_into(map, triangle, at, &location) &&
        (!stands_on_several_sides(map, location) || move_to_one_side(map, location, at)))
        return QV_OK;

    bool is_nearer_start = qv_distance(leg->ends[0], leg->at) < qv_distance(leg->ends[1], leg->at);
    *at = leg->ends[is_nearer_start ? 0 : 1];
    return qv_contains(map, *at) ? QV_OK : QV_OUTSIDE;
}

qv_status qv_walk_step(const qv_map *map, const qv_point *points, size_t count, double distance,
                       qv_point *at) {
    if (!map || !points || count == 0 || !at || !(distance >= 0)) return QV_BAD_ARGUMENT;

    qv_point from = points[0];
    if (!qv_admit(&from)) return QV_BAD_ARGUMENT;
    for (size_t i = 1; i < count && distance > 0; i++) {
        qv_point to = points[i];
        if (!qv_admit(&to)) return QV_BAD_ARGUMENT;

        double length = qv_distance(from, to);
        bool is_last = i + 1 == count;
        if (distance < length || (distance == length && !is_last)) {
            stepped_leg leg = {.map = map, .ends = {from, to}, .is_bend = {i > 1, !is_last}};
            leg.at = qv_along(from, to, distance / length);
            qv_admit(&leg.at);
            return settle_on_leg(&leg, at);
        }
        distance -= length;
        from = to;
    }

    *at = from;
    return qv_contains(map, from) ? QV_OK : QV_OUTSIDE;
}
