#include "plan/survey.h"

#include <stdlib.h>
#include <string.h>

#include "base/shell.h"
#include "coordinates/bisect.h"
#include "read/json.h"

/* The errors that pass without a warning: of our projection, and of the user's, who chose it. */
static const double OUR_ERROR_MAX = 0.001, THEIR_ERROR_MAX = 0.01;

static qvf_words say_percent(double fraction) {
    return qvf_say_number(ceil(fabs(fraction) * 1e4) / 100);
}

static qvf_words say_kilometres(double metres) {
    return qvf_say_number(round(metres / 1000));
}

/* ---- Choosing the projection ----------------------------------------------------------------- */

/* The angle to the farthest vertex, on a sphere. */
static double reach_from(qv_point middle, const qv_shapes *const *shapes, size_t count) {
    double sine = sin(middle.y * QVF_RADIANS_PER_DEGREE);
    double cosine = cos(middle.y * QVF_RADIANS_PER_DEGREE), least = 1;
    for (size_t s = 0; s < count; s++) {
        for (size_t i = 0; i < shapes[s]->points.count; i++) {
            qv_point point = shapes[s]->points.items[i];
            double north = point.y * QVF_RADIANS_PER_DEGREE;
            double east = (point.x - middle.x) * QVF_RADIANS_PER_DEGREE;
            least = fmin(least, sine * sin(north) + cosine * cos(north) * cos(east));
        }
    }
    return acos(fmax(-1, least));
}

static bool refuse_too_wide(qv_plan *plan, double metres) {
    return QVF_FAIL(&plan->report, 0,
                    "it reaches %s km from its middle, too far for one flat projection; use "
                    "--planar if these are not degrees, or clip it to the west, south, east and "
                    "north that you need, as in: ogr2ogr -clipsrc -30 20 40 70 part.geojson %s",
                    say_kilometres(metres).text, qvf_quote_for_shell(plan->report.file).text);
}

bool qvf_choose_projection(qv_plan *plan, qv_box map, const qv_shapes *const *shapes,
                           size_t count) {
    qv_point middle = qvf_halfway(map.low, map.high);
    double reach = reach_from(middle, shapes, count);

    /* From a pole the seam is straight, so its two sides meet exactly whatever their vertices. */
    bool all_round = plan->projection.unwrapping.all_round;
    if (all_round || map.high.x - map.low.x > QVF_HALF_TURN) {
        qv_point pole = {plan->projection.unwrapping.seam + QVF_HALF_TURN,
                         copysign(QVF_POLE, middle.y)};
        double from_pole = reach_from(pole, shapes, count);
        if (all_round || from_pole < reach) {
            middle = pole;
            reach = from_pole;
        }
    }

    const qvf_system *system = &plan->site.system;
    if (reach > QVF_ANGLE_MAX) return refuse_too_wide(plan, reach * system->radius);
    return qvf_projection_init(&plan->projection, system->radius, system->flattening, middle, reach,
                               &plan->report);
}

/* ---- Plans in longitude and latitude --------------------------------------------------------- */

static double farthest_of(const qv_shapes *shapes) {
    double farthest = 0;
    for (size_t i = 0; i < shapes->points.count; i++)
        farthest = fmax(farthest, qv_distance((qv_point){0, 0}, shapes->points.items[i]));
    return farthest;
}

static bool index_edges(qv_plan *plan) {
    qvf_edge_index *edges = &plan->projection.edges;
    for (int i = 0; i < QVF_LAYERS; i++) {
        /* The walker's margin was made in the plane. */
        bool in_degrees = i != QV_LAYER_WALK;
        if (!qvf_edges_add(edges, &plan->layers[i].polygons, plan->obstacles, in_degrees) ||
            !qvf_edges_add(edges, &plan->layers[i].walls, plan->obstacles, in_degrees))
            return false;
    }
    return qvf_edges_arrange(edges);
}

static bool survey_lonlat(qv_plan *plan) {
    /* Walls count only in the open: else no walk gets beyond the polygons. */
    const qvf_layer *map = &plan->layers[QV_LAYER_MAP];
    double farthest =
        fmax(farthest_of(&map->polygons), plan->obstacles ? farthest_of(&map->walls) : 0);
    if (farthest > QVF_ANGLE_MAX * plan->site.system.radius) return refuse_too_wide(plan, farthest);

    plan->unit = "metre";
    if (!qvf_add_note(&plan->report, QV_NOTE_READING, 0,
                      "taken as longitude and latitude, so lengths are in metres; use --planar if "
                      "that is wrong"))
        return false;

    plan->error = qvf_stretch_within(&plan->projection, farthest);
    if (plan->error > OUR_ERROR_MAX &&
        !qvf_add_note(&plan->report, QV_NOTE_WARNING, 0,
                      "it reaches %s km from its middle, where the projection may make a walk up "
                      "to %s%% longer than the shortest; clip it to do better",
                      say_kilometres(farthest).text, say_percent(plan->error).text))
        return false;
    return index_edges(plan);
}

/* ---- Projected plans ------------------------------------------------------------------------- */

static bool warn_of_scale(const qvf_system *system, double error, const char *where,
                          qvf_report *report) {
    return qvf_add_note(
        report, QV_NOTE_WARNING, 0,
        "%s, %s makes lengths up to %s%% too %s; for lengths on the ground, convert "
        "the map to longitude and latitude, as ogr2ogr does with -t_srs EPSG:4326",
        where, system->name, say_percent(error).text, error > 0 ? "long" : "short");
}

static bool survey_projected(qv_plan *plan) {
    const qvf_system *system = &plan->site.system;
    if (system->unit_size != 1 &&
        !qvf_add_note(&plan->report, QV_NOTE_WARNING, 0,
                      "lengths are not in metres, but in the unit of its crs, the %s",
                      system->unit))
        return false;

    if (!qvf_scale_error(system, plan->site.box, &plan->error, &plan->report)) return false;
    return fabs(plan->error) <= THEIR_ERROR_MAX ||
           warn_of_scale(system, plan->error, "here", &plan->report);
}

/* ---- The crs of results ---------------------------------------------------------------------- */

/* Whether results with no crs, and so on WGS 84, land where they should. */
static bool passes_for_wgs84(const qv_plan *plan, bool *passes) {
    const double shift_max = 2; /* metres; WGS 84 itself is defined no better */
    const qvf_system *own = &plan->site.system;
    qvf_report unsaid = {0};
    qvf_system wgs84;
    qv_converter *converter = NULL;
    *passes = qvf_identify(QVF_WGS84, &wgs84, &unsaid) &&
              qvf_converter_create(own, &wgs84, &converter, &unsaid);
    bool done = *passes || unsaid.fault.status != QV_OK;

    if (*passes) {
        qv_point there = plan->projection.middle, shifted = qv_convert(converter, there);
        shifted.x = qvf_longitude_near(shifted.x, there.x);
        *passes = qv_distance(there, shifted) * qvf_metres_in_unit(own) <= shift_max;
    }
    qv_converter_destroy(converter);
    qvf_system_free(&wgs84);
    return done;
}

static bool name_crs(qv_plan *plan, const qvf_input *map) {
    const qvf_system *system = &plan->site.system;
    bool needless = false;
    if (plan->lonlat && !passes_for_wgs84(plan, &needless)) return false;
    if (needless) return true;

    if (system->definition && map->crs_member) {
        plan->crs = strdup(map->crs_member);
        return plan->crs != NULL;
    }

    char urn[sizeof system->code + 32];
    (void)snprintf(urn, sizeof urn, "urn:ogc:def:crs:%s", system->code);
    const char *name = system->definition ? system->definition : QVF_LOCAL_PLANE;
    json_t *member = json_pack("{s:s,s:{s:s}}", "type", "name", "properties", "name",
                               *system->code ? urn : name);
    plan->crs = member ? qvf_json_dump(member) : NULL;
    json_decref(member);
    return plan->crs != NULL;
}

/* ---- Any plan -------------------------------------------------------------------------------- */

bool qvf_survey(qv_plan *plan, const qvf_input *map) {
    const qvf_system *system = &plan->site.system;
    plan->unit = *system->unit ? system->unit : map->unit;
    if (plan->lonlat && !survey_lonlat(plan)) return false;
    if (system->kind == QVF_PROJECTED && !survey_projected(plan)) return false;
    return name_crs(plan, map);
}

static bool warn_of_reach(const qv_plan *plan, qv_box box, qvf_report *report) {
    double farthest = hypot(fmax(-box.low.x, box.high.x), fmax(-box.low.y, box.high.y));
    double error = qvf_stretch_within(&plan->projection, farthest);
    return error > fmax(OUR_ERROR_MAX, plan->error) &&
           qvf_add_note(report, QV_NOTE_WARNING, 0,
                        "sources and targets lie up to %s km from the middle of the obstacles, "
                        "where the projection may make a walk up to %s%% longer than the shortest",
                        say_kilometres(farthest).text, say_percent(error).text);
}

static bool warn_of_their_scale(const qv_plan *plan, qv_box box, qvf_report *report) {
    double error;
    return qvf_scale_error(&plan->site.system, box, &error, report) &&
           fabs(error) > fmax(THEIR_ERROR_MAX, fabs(plan->error) + THEIR_ERROR_MAX / 10) &&
           warn_of_scale(&plan->site.system, error, "at the sources and targets", report);
}

bool qv_plan_warning(const qv_plan *plan, qv_point low, qv_point high, qv_fault *warning) {
    /* No walk leaves a map of free space, so its own notes say all. */
    if (!plan->obstacles || !(low.x <= high.x && low.y <= high.y)) return false;

    qvf_report report = {0};
    qv_box box = {low, high};
    bool warned = plan->lonlat ? warn_of_reach(plan, box, &report)
                               : plan->site.system.kind == QVF_PROJECTED &&
                                     warn_of_their_scale(plan, box, &report);
    if (warned && warning) {
        warning->status = QV_OK;
        (void)snprintf(warning->message, sizeof warning->message, "%s", report.notes.items[0].text);
    }
    qvf_report_free(&report);
    return warned;
}
