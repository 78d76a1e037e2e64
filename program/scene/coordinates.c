/* Between the plane that the library works in and the coordinates that users write. */
#include "base/escape.h"
#include "scene/scene.h"

qv_point scene_unproject(const scene *run, qv_point point) {
    if (same_point(point, run->from)) return run->from_given;
    return qv_plan_unproject(run->plan, point);
}

qv_point scene_unwrap(const scene *run, qv_point point, qv_point other) {
    if (run->is_lonlat && fabs(other.x - point.x) > 180) point.x += whole_turns(other.x - point.x);
    return point;
}

bool scene_runs_downward(const scene *run) {
    return strcmp(qv_plan_format(run->plan), "Moving AI grid") == 0;
}

/* PROJ's names of units are singular, and those that take no s are all feet. */
static void put_plural(buffer *text, const char *unit) {
    const char *foot = strstr(unit, "foot");
    if (foot)
        put_format(text, "%.*sfeet%s", (int)(foot - unit), unit, foot + strlen("foot"));
    else
        put_format(text, "%ss", unit);
}

unit_names scene_name_units(const qv_plan *plan) {
    const char *unit = qv_plan_unit(plan);
    if (!unit) return (unit_names){"", "", ""};
    if (strcmp(unit, "metre") == 0) return (unit_names){" m", " m²", "metres"};

    buffer plural = {0}, shown = {0};
    put_plural(&plural, unit);
    put_printable(&shown, plural.bytes, plural.length); /* a file may name a unit of its own */

    unit_names names;
    int length = (int)shown.length;
    snprintf(names.plural, UNIT_NAME_MAX, "%.*s", length, shown.bytes);
    snprintf(names.length, UNIT_NAME_MAX, " %.*s", length, shown.bytes);
    snprintf(names.area, UNIT_NAME_MAX, " %s%.*s", strcmp(unit, "cell") == 0 ? "" : "square ",
             length, shown.bytes);
    buffer_free(&plural);
    buffer_free(&shown);
    return names;
}

void scene_warn_of_distortion(const scene *run) {
    box around = run->asked_about;
    qv_fault warning;
    /* In any other map, whatever lies far away is outside and has no answer to change. */
    if (run->given->obstacles && !box_is_empty(around) &&
        qv_plan_warning(run->plan, around.low, around.high, &warning))
        note("warning: %s", warning.message);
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
