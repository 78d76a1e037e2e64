/* Between the plane that the library works in and the coordinates that users write. */
#include "scene/scene.h"

qv_point scene_unproject(const scene *run, qv_point point) {
    if (same_point(point, run->from)) return run->from_given;
    return qv_plan_unproject(run->plan, point);
}

qv_point scene_unwrap(const scene *run, qv_point point, qv_point other) {
    if (fabs(point.x - other.x) > 180 && qv_plan_is_lonlat(run->plan))
        point.x += point.x < other.x ? 360 : -360;
    return point;
}

bool scene_runs_downward(const scene *run) {
    return strcmp(qv_plan_format(run->plan), "Moving AI grid") == 0;
}

const char *scene_unit(const scene *run) {
    return qv_plan_is_lonlat(run->plan) ? " m" : "";
}

static box find_bounds(const scene *run, bool as_given) {
    qv_point middle = qv_plan_unproject(run->plan, (qv_point){0, 0});
    size_t count;
    const qv_ring *rings = qv_plan_rings(run->plan, QV_LAYER_SIGHT, &count);
    box around = EMPTY_BOX;
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; i < rings[r].count; i++) {
            qv_point point = rings[r].points[i];
            if (!qv_plan_covers(run->plan, point)) continue;
            if (as_given) point = scene_unwrap(run, qv_plan_unproject(run->plan, point), middle);
            box_widen(&around, point);
        }
    }
    box_widen(&around, as_given ? scene_unwrap(run, run->from_given, middle) : run->from);
    return around;
}

box scene_bounds(const scene *run) {
    return find_bounds(run, false);
}

box scene_given_bounds(const scene *run) {
    return find_bounds(run, true);
}
