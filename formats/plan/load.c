/* Reads the files of a plan, and brings them into one coordinate system. */
#include <math.h>
#include <string.h>

#include "plan/loader.h"

static bool read_inputs(loader *l, const char *path) {
    const char *paths[INPUTS] = {path, l->options->minus, l->options->sight};
    for (int i = 0; i < INPUTS; i++) {
        if (!paths[i]) continue;
        bool obstacles = i == MINUS || l->options->obstacles;
        if (!qvf_read_input(paths[i], obstacles, &l->inputs[i], l->report)) return false;
        if (!is_empty(&l->inputs[i])) continue;
        if (i == MAP || !obstacles)
            return QVF_FAIL(l->report, 0,
                            obstacles ? "it has no polygon or line to be an obstacle"
                                      : "it has no free space");
        if (!qvf_add_note(l->report, QV_NOTE_WARNING, 0, "it has no polygon or line")) return false;
    }
    return true;
}

/* The first point beyond a longitude of `limit` either way, or beyond a pole; or NULL. */
static const qv_point *beyond_degrees(const qvf_input *input, double limit) {
    for (int walls = 0; walls < 2; walls++) {
        const qvf_shapes *shapes = walls ? &input->walls : &input->polygons;
        for (size_t i = 0; i < shapes->points.count; i++) {
            const qv_point *point = &shapes->points.items[i];
            if (fabs(point->x) > limit || !qvf_is_lonlat(*point)) return point;
        }
    }
    return NULL;
}

static bool choose_coordinates(loader *l) {
    const qvf_input *map = &l->inputs[MAP];
    l->report->file = map->path;
    l->plan->lonlat = l->options->coordinates == QV_COORDINATES_LONLAT;
    if (l->options->coordinates != QV_COORDINATES_AUTO) return true;
    if (map->datum == QVF_PLANAR)
        return !map->crs ||
               qvf_add_note(l->report, QV_NOTE_READING, 0,
                            "taken as planar, since its crs is not longitude and latitude");
    const qv_point *beyond = beyond_degrees(map, map->datum == QVF_LONLAT ? 360 : 180);
    l->plan->lonlat = !beyond;
    return !beyond || qvf_add_note(l->report, QV_NOTE_READING, 0,
                                   "taken as planar, since %s is no longitude and latitude",
                                   qvf_say_point(*beyond).text);
}

static bool check_coordinates(loader *l, const qvf_input *input) {
    l->report->file = input->path;
    const char *crs = l->inputs[MAP].crs;
    bool differs = l->plan->lonlat ? input->crs != NULL
                                   : input != &l->inputs[MAP] && input->datum == QVF_LONLAT &&
                                         l->inputs[MAP].datum != QVF_LONLAT;
    if (l->options->coordinates == QV_COORDINATES_AUTO &&
        (differs || (crs && input->crs && strcmp(crs, input->crs) != 0)))
        return QVF_FAIL(l->report, 0,
                        "its crs is not the map's; convert it with ogr2ogr -t_srs, or use %s if "
                        "they do agree",
                        l->plan->lonlat ? "--lonlat" : "--planar");
    const qv_point *beyond = l->plan->lonlat ? beyond_degrees(input, 360) : NULL;
    return !beyond || QVF_FAIL(l->report, 0,
                               "%s is no longitude and latitude; put the longitude first, or use "
                               "--planar",
                               qvf_say_point(*beyond).text);
}

static bool settle_coordinates(loader *l) {
    if (!choose_coordinates(l)) return false;
    for (int i = 0; i < INPUTS; i++)
        if (l->inputs[i].path && !check_coordinates(l, &l->inputs[i])) return false;
    l->report->file = l->inputs[MAP].path;
    return !l->plan->lonlat ||
           qvf_projection_init(&l->plan->projection, l->inputs, INPUTS, l->report);
}

bool qvf_load(qv_plan *plan, const char *path, const qv_plan_options *options) {
    loader l = {.plan = plan, .options = options, .report = &plan->report};
    l.geos = qvf_geos_open(l.report);
    plan->obstacles = options->obstacles;
    bool done =
        l.geos.handle && read_inputs(&l, path) && settle_coordinates(&l) && qvf_make_layers(&l);
    plan->format = l.inputs[MAP].format;
    plan->crs = l.inputs[MAP].crs;
    l.inputs[MAP].crs = NULL;
    for (int i = 0; i < INPUTS; i++) qvf_input_free(&l.inputs[i]);
    qvf_geos_close(l.geos);
    return done;
}
