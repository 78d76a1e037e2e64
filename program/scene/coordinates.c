/* Between the plane that the library works in and the coordinates that users write. */
#include "base/escape.h"
#include "scene/scene.h"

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

static qv_point middle_of_projection(const scene *run) {
    return qv_plan_unproject(run->plan, (qv_point){0, 0});
}

static box find_bounds(const scene *run, bool as_given) {
    qv_point middle = middle_of_projection(run);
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
    return around;
}

box scene_map_bounds(const scene *run) {
    return find_bounds(run, false);
}

box scene_bounds(const scene *run) {
    box around = scene_map_bounds(run);
    target_list_bound(&run->sources, &around);
    return around;
}

/* By the parity of the edges that cross the ray from the point to the right. */
static bool encloses(const qv_ring *ring, qv_point point) {
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++) {
        qv_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
        bool straddles = (a.y > point.y) != (b.y > point.y), rises = b.y > a.y;
        if (straddles && (signed_area(a, b, point) > 0) == rises) inside = !inside;
    }
    return inside;
}

/* A ring round a pole passes every longitude, and an area over the pole reaches it, though neither
 * has a vertex to show that. */
static void widen_to_pole(const scene *run, double latitude, box *around) {
    qv_point pole = qv_plan_project(run->plan, (qv_point){0, latitude});
    size_t count, rings_round = 0;
    const qv_ring *rings = qv_plan_rings(run->plan, QV_LAYER_SIGHT, &count);
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        bool is_frame = ring->count > 0 && !qv_plan_covers(run->plan, ring->points[0]);
        if (ring->kind != QV_RING_WALL && !is_frame && encloses(ring, pole)) rings_round++;
    }
    if (rings_round == 0) return;

    around->low.x = -180;
    around->high.x = 180;
    if (rings_round % 2 == 1) box_widen(around, (qv_point){0, latitude});
}

box scene_given_map_bounds(const scene *run) {
    box around = find_bounds(run, true);
    if (!run->is_lonlat) return around;

    widen_to_pole(run, 90, &around);
    widen_to_pole(run, -90, &around);
    return around;
}

box scene_given_bounds(const scene *run) {
    box around = scene_given_map_bounds(run);
    qv_point middle = box_centre(around);
    for (size_t i = 0; i < run->sources.count; i++)
        box_widen(&around, scene_unwrap(run, run->sources.items[i].given, middle));
    for (size_t i = 0; i < run->sources.point_count; i++)
        box_widen(&around,
                  scene_unwrap(run, qv_plan_unproject(run->plan, run->sources.points[i]), middle));
    return around;
}
