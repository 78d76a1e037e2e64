/* The limits that a sensor sets on sight, as tests of a point. */
#include "sensor/light.h"

const char *qv_sensor_fault(const qv_sensor *sensor) {
    if (!sensor) return NULL;
    if (!(sensor->range >= 0)) return "range is not a number of 0 or more";
    if (!(sensor->min_range >= 0 && isfinite(sensor->min_range)))
        return "min_range is not a finite number of 0 or more";
    if (sensor->min_range > sensor->range) return "min_range is beyond range";
    if (!isfinite(sensor->facing)) return "facing is not a finite number";
    if (!(sensor->within >= 0)) return "within is not a number of 0 or more";
    if (!(sensor->margin >= 0 && isfinite(sensor->margin)))
        return "margin is not a finite number of 0 or more";
    return NULL;
}

/* ---- The cone -------------------------------------------------------------------------------- */

/* The larger part of the step is a power of two. So a side at a multiple of 45 degrees, from an eye
 * on a grid, passes exactly through the grid's points. */
static qv_point far_point_toward(const qv_light *light, double degrees) {
    int exponent;
    frexp(2 * qv_distance(light->sight->low, light->sight->high), &exponent);

    qv_point unit = qv_unit_at_degrees(degrees);
    double larger = qv_max(fabs(unit.x), fabs(unit.y));
    qv_point far =
        qv_step(light->eye, (qv_point){unit.x / larger, unit.y / larger}, ldexp(1, exponent));
    qv_admit(&far);
    return far;
}

static void aim_cone(qv_light *light, double facing, double within) {
    facing = fmod(facing, 360);
    qv_point right = far_point_toward(light, facing - within);
    qv_point left = far_point_toward(light, facing + within);

    /* Rounding may swap the sides of a very narrow cone, or tip one of half a turn either way. */
    bool turns_left = qv_orient(light->eye, right, left) >= 0;
    if (within < 45 && !turns_left) left = right;
    light->is_convex = within < 45 || (within < 135 && turns_left);

    light->has_cone = true;
    light->side[QV_RIGHT] = right;
    light->side[QV_LEFT] = left;
    light->first_angle = qv_angle_of(qv_sub(right, light->eye));
    light->width = within / 180 * QV_FULL_TURN;
}

bool qv_is_in_cone(const qv_light *light, qv_point point) {
    if (!light->has_cone) return true;
    double past_right = qv_orient(light->eye, light->side[QV_RIGHT], point);
    double past_left = qv_orient(light->eye, light->side[QV_LEFT], point);
    if (!light->is_convex) return past_right >= 0 || past_left <= 0;

    /* A cone of no width has a line that goes on behind the eye. */
    if (past_right == 0 && past_left == 0)
        return !qv_between(point, light->eye, light->side[QV_RIGHT]) ||
               !qv_between(point, light->eye, light->side[QV_LEFT]);
    return past_right >= 0 && past_left <= 0;
}

/* ---- The light ------------------------------------------------------------------------------- */

qv_status qv_light_make(qv_light *light, const qv_map *sight, qv_point eye, const qv_sensor *sensor,
                        uint64_t *counts) {
    if (qv_sensor_fault(sensor)) return QV_BAD_ARGUMENT;
    *light = (qv_light){.sight = sight, .eye = eye, .range = INFINITY, .width = QV_FULL_TURN};
    qv_status status = qv_locate_free(sight, &light->eye, &light->location, counts);
    if (status != QV_OK || !sensor) return status;

    /* All distances beyond the whole map come to the same, and a huge one might overflow. */
    double beyond_map = 2 * qv_distance(sight->low, sight->high);
    if (sensor->range < beyond_map) light->range = sensor->range;
    light->min_range = qv_min(sensor->min_range, beyond_map);
    light->margin = qv_min(sensor->margin, beyond_map);
    if (sensor->within < 180) aim_cone(light, sensor->facing, sensor->within);
    return QV_OK;
}

bool qv_is_within_limits(const qv_light *light, qv_point point, double slack) {
    double distance = qv_distance(point, light->eye);
    return distance <= light->range + slack && distance >= light->min_range - slack &&
           qv_is_in_cone(light, point);
}

bool qv_is_lit(const qv_light *light, qv_point point, double slack, uint64_t *counts) {
    return qv_is_within_limits(light, point, slack) &&
           qv_sees(light->sight, light->location, light->eye, point, counts);
}

bool qv_visible_with(const qv_map *map, qv_point target, const qv_sensor *sensor, qv_point walker) {
    uint64_t counts[QV_COUNTERS] = {0}; /* there is no workspace to keep them in */
    qv_light light;
    return map && qv_admit(&walker) &&
           qv_light_make(&light, map, target, sensor, counts) == QV_OK &&
           qv_is_lit(&light, walker, 0, counts);
}
