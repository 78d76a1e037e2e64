/* Between the angles that users give and those of the plane.
 *
 * They differ on a map in longitude and latitude. Users count from true east, which away from the
 * projection's middle is not its +x; nor need the projection keep angles. So a direction is carried
 * across by the projection's derivative, which is measured by a short step each way. */
#include "scene/scene.h"

static const double FULL_TURN = 360;

/* In metres: far more than the rounding of degrees, and far less than the Earth's radius. */
static const double STEP = 0.5;

static const double ECCENTRICITY_SQUARED = 0.00669437999014; /* of WGS 84 */

/* The ground that a step in the plane covers, eastward and northward, in some unit of length. */
static qv_point ground_step(const scene *run, qv_point at, qv_point step) {
    qv_point from = qv_plan_unproject(run->plan, (qv_point){at.x - step.x, at.y - step.y});
    qv_point to = qv_plan_unproject(run->plan, (qv_point){at.x + step.x, at.y + step.y});
    to = scene_unwrap(run, to, from);

    /* The ellipsoid curves less across the meridian than along it, by this ratio. */
    double latitude = (from.y + to.y) / 2 * DEGREE, sine = sin(latitude);
    double ratio = (1 - ECCENTRICITY_SQUARED * sine * sine) / (1 - ECCENTRICITY_SQUARED);
    return (qv_point){(to.x - from.x) * cos(latitude) * ratio, to.y - from.y};
}

static double within_a_turn(double degrees) {
    double turned = fmod(degrees, FULL_TURN);
    if (turned < 0) turned += FULL_TURN;
    return turned < FULL_TURN ? turned : 0;
}

double scene_true_heading(const scene *run, qv_point at, double heading) {
    if (!run->is_lonlat || isnan(heading)) return heading;

    qv_point step = {STEP * cos(heading * DEGREE), STEP * sin(heading * DEGREE)};
    qv_point ground = ground_step(run, at, step);
    return within_a_turn(atan2(ground.y, ground.x) / DEGREE);
}

/* Solves for the step that covers the ground in that direction, by Cramer's rule. */
static double plane_angle(qv_point along_x, qv_point along_y, double true_angle) {
    double east = cos(true_angle * DEGREE), north = sin(true_angle * DEGREE);
    return atan2(along_x.x * north - along_x.y * east, east * along_y.y - north * along_y.x) /
           DEGREE;
}

static qv_sensor project_cone(const scene *run, qv_point at, qv_sensor sensor) {
    qv_point along_x = ground_step(run, at, (qv_point){STEP, 0});
    qv_point along_y = ground_step(run, at, (qv_point){0, STEP});
    double right = plane_angle(along_x, along_y, sensor.facing - sensor.within);
    double left = plane_angle(along_x, along_y, sensor.facing + sensor.within);
    if (isnan(right) || isnan(left)) return sensor; /* it is far outside */

    double width = left - right + whole_turns(2 * sensor.within - (left - right));
    sensor.within = fmax(0, fmin(FULL_TURN, width)) / 2;
    sensor.facing = right + sensor.within;
    return sensor;
}

qv_sensor scene_aim(const scene *run, qv_workspace *work, qv_point at, qv_sensor sensor) {
    if (sensor.within >= FULL_TURN / 2) {
        sensor.facing = 0;
        return sensor;
    }
    if (sensor.facing != FACING_WALL)
        return run->is_lonlat ? project_cone(run, at, sensor) : sensor;

    /* Any other failure is a point that the query refuses too. */
    qv_status status = qv_wall_facing(run->maps[QV_LAYER_SIGHT], work, at, 0, &sensor.facing);
    if (status == QV_NO_MEMORY) out_of_memory();
    if (status != QV_OK) sensor.facing = 0;
    return sensor;
}
