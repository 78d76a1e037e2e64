/* Reads the files of a plan, and brings them into one coordinate system. */
#include <stdlib.h>

#include "builders/overlay/clip.h"
#include "coordinates/measures.h"
#include "plan/loader.h"
#include "plan/survey.h"

static qv_box box_of(const qvf_input *input) {
    return qv_box_of_both(&input->polygons, &input->walls);
}

static bool read_inputs(loader *l, const char *path) {
    const qv_plan_options *options = l->options;
    const char *paths[INPUTS] = {path, options->minus, options->sight};
    const qvf_selection chosen = {options->layers, options->layer_count, options->where, true};
    const qvf_selection only_layer = {0};

    for (int i = 0; i < INPUTS; i++) {
        if (!paths[i]) continue;
        bool obstacles = i == MINUS || options->obstacles;
        if (!qvf_read_input(paths[i], obstacles, i == MAP ? &chosen : &only_layer, &l->inputs[i],
                            l->report))
            return false;
        if (!is_empty(&l->inputs[i])) continue;
        if (i == MAP || !obstacles)
            return QVF_FAIL(l->report, 0,
                            obstacles ? "it has no polygon or line to be an obstacle"
                                      : "it has no free space");
        if (!qvf_add_note(l->report, QV_NOTE_WARNING, 0, "it has no polygon or line")) return false;
    }
    return true;
}

/* Whether the input matters only where it meets the map's box. */
static bool is_confined(const loader *l, int input) {
    return input == MINUS && !l->plan->obstacles;
}

/* ---- Converting ------------------------------------------------------------------------------ */

static bool clip(loader *l, qv_shapes *shapes, qv_box box) {
    qv_shapes inside = {0};
    bool done = qv_add_clipped(shapes, box, &inside, &l->report->job);
    if (done) qv_shapes_replace(shapes, &inside);
    qv_shapes_free(&inside);
    return done;
}

/* A projection serves its own part of the world. The far side of a continent, taken through it,
 * could land anywhere. So a file in degrees is first clipped to the map's surroundings. */
static bool clip_to_surroundings(loader *l, qvf_input *input, qv_converter *converter) {
    if (!converter->from_degrees || converter->to_degrees) return true;
    qv_box around = qvf_convert_box(converter, l->plan->site.box, PJ_INV);
    double width = around.high.x - around.low.x, height = around.high.y - around.low.y;
    if (!(width >= 0 && width < QVF_HALF_TURN)) return true; /* it holds 180 or a pole */

    /* An edge that is cut moves by a rounding, so the margin spares all that are near the map. */
    around = qv_box_around(around.low, around.high, 1 + fmax(width, height) / 4);
    qvf_unwrapping unwrapping = {0};
    bool done = qvf_unwrap(&unwrapping, &input->polygons, &around, l->report) &&
                qvf_unwrap(&unwrapping, &input->walls, &around, l->report);
    qv_point_table_free(&unwrapping.written);
    return done && qvf_node_input(l, input) && clip(l, &input->polygons, around) &&
           clip(l, &input->walls, around);
}

static bool convert_shapes(loader *l, qv_converter *converter, qv_shapes *shapes) {
    if (!qvf_convert_shapes(converter, shapes, qvf_site_stray(&l->plan->site), l->report))
        return false;

    /* Rounding may leave a ring with too few points to be tidy. */
    qv_shapes tidy = {0};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        done = qv_add_ring(&tidy, shapes, &shapes->rings.items[r]);
        if (!done || qv_end_made_ring(&tidy)) continue;
        qv_drop_last_ring(&tidy);
        if (shapes->rings.items[r].kind == QV_RING_OUTER) r = qv_polygon_end(shapes, r) - 1;
    }
    if (done) qv_shapes_replace(shapes, &tidy);
    qv_shapes_free(&tidy);
    return done;
}

/* It is noded first: a wall that ends on another would part from it as they bend. */
static bool convert_input(loader *l, int i, qv_converter *converter) {
    qvf_input *input = &l->inputs[i];
    if (is_confined(l, i) && !clip_to_surroundings(l, input, converter)) return false;
    if (converter->from_degrees && !(qvf_make_continuous(&input->polygons, l->report) &&
                                     qvf_make_continuous(&input->walls, l->report)))
        return false;
    if (!qvf_node_input(l, input)) return false;

    input->valid = false;
    return convert_shapes(l, converter, &input->polygons) &&
           convert_shapes(l, converter, &input->walls);
}

static bool bring_to_site(loader *l, int i) {
    qvf_input *input = &l->inputs[i];
    if (is_empty(input)) return true;
    l->report->file = input->path;

    qv_converter *converter;
    bool done =
        qvf_site_admit(&l->plan->site, &input->claim, box_of(input), &converter, l->report) &&
        (!converter || convert_input(l, i, converter));
    qv_converter_destroy(converter);
    return done;
}

/* ---- Longitude and latitude ------------------------------------------------------------------ */

static bool check_degrees(loader *l, const qv_shapes *shapes) {
    for (size_t i = 0; i < shapes->points.count; i++)
        if (!qvf_is_lonlat(shapes->points.items[i]))
            return QVF_FAIL(l->report, 0,
                            "%s is no longitude and latitude; put the longitude first, or use "
                            "--planar",
                            qvf_say_point(shapes->points.items[i]).text);
    return true;
}

static bool choose_seam(loader *l) {
    qvf_unwrapping *unwrapping = &l->plan->projection.unwrapping;
    for (int i = 0; i < INPUTS; i++) {
        qvf_input *input = &l->inputs[i];
        l->report->file = input->path;
        if (!check_degrees(l, &input->polygons) || !check_degrees(l, &input->walls)) return false;
        if (is_confined(l, i)) continue;
        if (!qvf_cover_longitudes(unwrapping, &input->polygons, l->report) ||
            !qvf_cover_longitudes(unwrapping, &input->walls, l->report))
            return false;
    }
    qvf_choose_seam(unwrapping);
    return true;
}

static bool unwrap_input(loader *l, int i) {
    qvf_input *input = &l->inputs[i];
    qvf_unwrapping *unwrapping = &l->plan->projection.unwrapping;
    qv_box map = box_of(&l->inputs[MAP]);
    const qv_box *confines = is_confined(l, i) ? &map : NULL;

    l->report->file = input->path;
    unwrapping->short_rings = unwrapping->long_rings = 0;
    if (!qvf_unwrap(unwrapping, &input->polygons, confines, l->report) ||
        !qvf_unwrap(unwrapping, &input->walls, confines, l->report))
        return false;

    if (unwrapping->short_rings &&
        !qvf_add_note(l->report, QV_NOTE_READING, 0,
                      "edges of over 180 degrees were taken the short way round"))
        return false;
    return !unwrapping->long_rings ||
           qvf_add_note(l->report, QV_NOTE_READING, 0,
                        "edges of over 180 degrees were taken as written, the long way round; to "
                        "cross the antimeridian, cut them there");
}

static bool prepare_projection(loader *l) {
    if (!choose_seam(l)) return false;
    for (int i = 0; i < INPUTS; i++)
        if (!unwrap_input(l, i)) return false;

    const qv_shapes *spanned[2 * INPUTS];
    size_t count = 0;
    for (int i = 0; i < INPUTS; i++) {
        if (is_confined(l, i)) continue;
        spanned[count++] = &l->inputs[i].polygons;
        if (l->plan->obstacles) spanned[count++] = &l->inputs[i].walls;
    }

    l->report->file = l->inputs[MAP].path;
    if (is_empty(&l->inputs[MAP])) return QVF_FAIL(l->report, 0, "its rings enclose nothing");
    return qvf_choose_projection(l->plan, box_of(&l->inputs[MAP]), spanned, count);
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* The usual cause is a file in other coordinates that does not say so. */
static bool check_minus_meets_map(loader *l, bool had_rings) {
    const qvf_input *minus = &l->inputs[MINUS];
    if (!had_rings || !is_confined(l, MINUS)) return true;
    if (!is_empty(minus) && qv_box_gap(box_of(minus), box_of(&l->inputs[MAP])) == 0) return true;

    l->report->file = minus->path;
    return qvf_add_note(l->report, QV_NOTE_WARNING, 0,
                        "it lies wholly outside the map, and so takes nothing out; check that it "
                        "is in the map's coordinates");
}

static bool settle_coordinates(loader *l) {
    qv_plan *plan = l->plan;
    const qvf_input *map = &l->inputs[MAP];
    l->report->file = map->path;
    if (!qvf_site_init(&plan->site, &map->claim, box_of(map), l->options->coordinates, l->report))
        return false;
    plan->lonlat = plan->site.system.kind == QVF_GEOGRAPHIC;

    bool minus_has_rings = !is_empty(&l->inputs[MINUS]);
    return bring_to_site(l, MINUS) && bring_to_site(l, SIGHT) &&
           (!plan->lonlat || prepare_projection(l)) && check_minus_meets_map(l, minus_has_rings);
}

bool qvf_load(qv_plan *plan, const char *path, const qv_plan_options *options) {
    loader l = {.plan = plan, .options = options, .report = &plan->report};
    plan->obstacles = options->obstacles;
    bool done = read_inputs(&l, path) && settle_coordinates(&l) && qvf_make_layers(&l);
    if (!done) qvf_explain(l.report);

    plan->report.file = path;
    plan->format = l.inputs[MAP].format;
    plan->backdrop = l.inputs[MAP].backdrop;
    l.inputs[MAP].backdrop.path = NULL;
    done = done && qvf_survey(plan, &l.inputs[MAP]);
    for (int i = 0; i < INPUTS; i++) qvf_input_free(&l.inputs[i]);
    return done;
}
