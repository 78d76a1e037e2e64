/* From the cone that a user gives to the one that the library takes. */
#include "scene/scene.h"

static const double FULL_TURN = 360;

/* In lon/lat users count from true east, which away from the projection's middle is not its +x. Nor
 * need the projection keep angles, so each side of the cone is projected by itself. */
static qv_sensor project_cone(const scene *run, qv_point at, qv_sensor sensor) {
    double right = qv_plan_project_angle(run->plan, at, sensor.facing - sensor.within);
    double left = qv_plan_project_angle(run->plan, at, sensor.facing + sensor.within);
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
