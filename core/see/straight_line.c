#include "see/straight_line.h"

double qv_straight_distance_to_segment(const qv_source *source, qv_point a, qv_point b) {
    return qv_distance(source->at, qv_project(source->at, a, b)) - source->radius;
}

/* The crossing lies between its two corners, so it is at least as far along the ray as the earlier
 * of them. That spares working out where it is.
 *
 *     origin ------------+---------x------>      x  the crossing
 *                  aside |  past
 *                        o source                                                               */
bool qv_has_drawn_away(const qv_segment_search *search, qv_crossing crossing) {
    const qv_map *map = search->ray.map;
    qv_point source = search->source->at;
    QV_ASSERT(!qv_is_ray_end(crossing));

    double past = qv_min(qv_dot(qv_sub(map->point[crossing.left], source), search->direction),
                         qv_dot(qv_sub(map->point[crossing.right], source), search->direction));
    double aside = qv_cross(qv_sub(search->ray.origin, source), search->direction);
    double longest = search->best->length + map->tolerance + search->source->radius;
    return past > 0 && past * past + aside * aside > longest * longest;
}

/* Where the source lies from a half-line. */
typedef struct source_offset {
    double squared_distance;
    double side; /* positive if it is on the left */
} source_offset;

/* For the half-line that goes on from `start`, along the line of sight through a corner. */
QV_INLINE source_offset offset_of_source(const qv_query *query, qv_point start, qv_id corner) {
    qv_point along = qv_sub(query->sight->point[corner], query->target);
    qv_point to_source = qv_sub(query->source->at, start);
    double side = qv_cross(along, to_source);

    bool is_nearest_at_start = qv_dot(along, to_source) <= 0;
    if (is_nearest_at_start) return (source_offset){qv_dot(to_source, to_source), side};
    return (source_offset){side * side / qv_dot(along, along), side};
}

/* The tolerance is taken off, so that rounding never lets a bound rule out the best window. */
static float bound_from_square(const qv_query *query, double squared_distance) {
    double distance = sqrt(squared_distance) - query->source->radius;
    return qv_bound_below(query->map, qv_max(0, distance - query->map->tolerance));
}

float qv_straight_bound_of_window(const qv_query *query, qv_id corner) {
    source_offset offset = offset_of_source(query, query->sight->point[corner], corner);
    return bound_from_square(query, offset.squared_distance);
}

/* For one side of a cone, from a distance `radius` on. */
QV_INLINE source_offset offset_from_side(const qv_query *query, qv_id corner, double radius) {
    qv_point start = query->target;
    if (radius > 0)
        start = qv_step(start, qv_unit(qv_sub(query->sight->point[corner], start)), radius);
    return offset_of_source(query, start, corner);
}

/* The bound for the part of a cone that is at least `radius` from the target. A source outside the
 * cone is nearest to one of its sides. One inside it has only the radius to make up. */
QV_INLINE float bound_of_cone_from(const qv_query *query, qv_cone cone, double radius) {
    source_offset left = offset_from_side(query, cone.left, radius);
    source_offset right = offset_from_side(query, cone.right, radius);

    bool holds_source = left.side <= 0 && right.side >= 0;
    if (!holds_source)
        return bound_from_square(query, qv_min(left.squared_distance, right.squared_distance));
    if (radius == 0) return 0;

    double short_by = qv_max(0, radius - qv_distance(query->source->at, query->target));
    return bound_from_square(query, short_by * short_by);
}

float qv_straight_bound_of_cone(const qv_query *query, qv_cone cone) {
    return bound_of_cone_from(query, cone, 0);
}

float qv_straight_bound_beyond_exit(const qv_query *query, qv_cone cone) {
    qv_point eye = query->target;
    qv_point tail = qv_tail(query->sight, cone.exit);
    qv_point head = qv_head(query->sight, cone.exit);

    bool has_passed_source = qv_dot(qv_sub(tail, eye), qv_sub(tail, query->source->at)) > 0;
    if (!has_passed_source) return 0;
    return bound_of_cone_from(query, cone, qv_distance(qv_project(eye, tail, head), eye));
}
