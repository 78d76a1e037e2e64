/* Refuses longitudes and latitudes that are given as the x and y of a planar map.
 *
 * Among obstacles every point is free, so such a slip would get an answer, of thousands of
 * kilometres. Each place is judged by itself, since a file may mix the two kinds. */
#include "scene/scene.h"

/* In the map's units, which are metres or feet: round even one small building, a walk's worth. */
static const double NEAR_MIN = 10000;

/* A map that names no system is taken for a projected one if it is this far from the origin, in its
 * units and in its own sizes. The false eastings of national grids are larger, and a floor plan in
 * millimetres lies nearer. */
static const double PROJECTED_MIN = 100000, PROJECTED_MIN_SIZES = 10;

typedef struct degree_check {
    const scene *run;
    qv_converter *converter; /* made for the first place that needs it */
} degree_check;

static bool is_within(box map, double distance, qv_point point) {
    return boxes_meet(box_padded(map, distance), (box){point, point});
}

static bool is_near(box map, qv_point point) {
    return is_within(map, fmax(box_longer_side(map), NEAR_MIN), point);
}

static bool check_by_size(const scene *run, qv_point at, const char *what) {
    double far = fmax(PROJECTED_MIN_SIZES * box_longer_side(run->map_bounds), PROJECTED_MIN);
    if (!run->given->obstacles || run->given->planar || is_within(run->map_bounds, far, at))
        return true;

    return fail("%s: %.10g,%.10g looks like a longitude and a latitude, but %s is far from there, "
                "and has no crs to convert it to; give the map one, as ogr2ogr does with -a_srs, "
                "or use --planar if the two do agree",
                what, at.x, at.y, run->given->map);
}

static bool check_by_system(degree_check *check, qv_point at, const char *what,
                            const char *way_out) {
    const scene *run = check->run;
    if (!check->converter &&
        qv_converter_create(run->plan, LONLAT_SYSTEM, &check->converter, NULL) != QV_OK)
        return true;

    const qv_point readings[] = {at, {at.y, at.x}};
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        qv_point meant = qv_convert(check->converter, readings[i]);
        if (is_near(run->map_bounds, meant))
            return fail("%s: %.10g,%.10g looks like %s, but %s is projected, and there that place "
                        "is %.10g,%.10g; %s",
                        what, at.x, at.y,
                        i == 0 ? "a longitude and a latitude" : "a latitude and a longitude",
                        run->given->map, meant.x, meant.y, way_out);
    }
    return true;
}

static bool could_be_degrees(qv_point point) {
    return could_be_lonlat(point) || could_be_lonlat((qv_point){point.y, point.x});
}

/* A line or an area goes by the middle of its box. */
static bool check_place(degree_check *check, box around, const char *what, const char *way_out) {
    const scene *run = check->run;
    if (!could_be_degrees(around.low) || !could_be_degrees(around.high)) return true;

    qv_point at = box_centre(around);
    if (is_near(run->map_bounds, at)) return true;
    return qv_plan_prj(run->plan) ? check_by_system(check, at, what, way_out)
                                  : check_by_size(run, at, what);
}

static box box_of_target(const target_list *list, size_t index) {
    qv_ring lone;
    shape whole = target_shape(list, index, &lone);
    box around = EMPTY_BOX;
    for (const qv_ring *ring = whole.rings; ring < whole.rings + whole.count; ring++)
        for (size_t i = 0; i < ring->count; i++) box_widen(&around, ring->points[i]);
    return around;
}

bool scene_check_not_degrees(scene *run, const target_list *list, const char *what,
                             const char *way_out) {
    bool can_tell = qv_plan_prj(run->plan) || run->given->obstacles;
    if (run->is_lonlat || !can_tell) return true;
    if (box_is_empty(run->map_bounds)) run->map_bounds = scene_map_bounds(run);

    degree_check check = {.run = run};
    bool passed = true;
    for (size_t i = 0; passed && i < list->count; i++) {
        passed = check_place(&check, box_of_target(list, i), what, way_out);
        if (passed && list->starts)
            passed = check_place(&check, (box){list->starts[i].at, list->starts[i].at},
                                 "the source of a pair", "name its columns from_lon and from_lat");
    }

    qv_converter_destroy(check.converter);
    return passed;
}
