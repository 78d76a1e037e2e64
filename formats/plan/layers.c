/* From inputs to layers: weld, repair, subtract, node the walls, project, and shrink. */
#include <math.h>

#include "geometry/margin.h"
#include "geometry/node.h"
#include "geometry/overlay.h"
#include "geometry/repair.h"
#include "plan/joints.h"

enum {
    TURNS_MAX = 8 /* for two steps that may each leave work for the other; two nearly always do */
};

/* Of the largest coordinate. The half percent that a margin may stray is then just a rounding. */
static const double RADIUS_MIN = 1e-11;

static bool repair_input(loader *l, qvf_input *input) {
    if (!input->path || input->valid) return true;
    l->report->file = input->path;
    if (!qvf_repair(&input->polygons, l->report)) return false;
    input->valid = true;

    if (input == &l->inputs[MINUS]) return true;
    if (!l->plan->obstacles && !input->polygons.rings.count)
        return QVF_FAIL(l->report, 0, "its rings enclose no free space");
    return input != &l->inputs[MAP] || !is_empty(input) ||
           QVF_FAIL(l->report, 0, "its rings enclose nothing");
}

static bool repair_inputs(loader *l) {
    for (int i = 0; i < INPUTS; i++)
        if (!repair_input(l, &l->inputs[i])) return false;
    return true;
}

static bool has_free_space(const loader *l, const qvf_shapes *polygons) {
    return l->plan->obstacles || polygons->rings.count > 0;
}

/* Takes valid polygons out of a map's free space. */
static bool block(loader *l, qvf_shapes *polygons, const qvf_shapes *blocked) {
    if (!l->plan->obstacles) return qvf_subtract(polygons, blocked, l->report);
    return qvf_add_shapes(polygons, blocked) && qvf_mend(polygons, l->report);
}

static bool subtract_minus(loader *l) {
    qvf_input *map = &l->inputs[MAP], *minus = &l->inputs[MINUS];
    if (!minus->path) return true;
    l->report->file = minus->path;
    return block(l, &map->polygons, &minus->polygons) &&
           qvf_add_shapes(&map->walls, &minus->walls) &&
           (has_free_space(l, &map->polygons) ||
            QVF_FAIL(l->report, 0, "its obstacles cover the whole map"));
}

/* Mending rings that noding has bent may make new vertices, so the two take turns. */
static bool node_walls(loader *l, qvf_shapes *polygons, qvf_shapes *walls) {
    if (!walls->rings.count) return true;
    for (int turn = 0; turn < TURNS_MAX; turn++) {
        size_t before = polygons->points.count;
        if (!qvf_node_together((qvf_shapes *[]){polygons, walls}, 2, l->report)) return false;
        if (polygons->points.count == before) return true;
        if (!qvf_mend(polygons, l->report)) return false;
    }
    return QVF_FAIL(l->report, 0,
                    "its thin walls run too close to its rings to be told apart; join them with "
                    "--weld");
}

bool qvf_node_input(loader *l, qvf_input *input) {
    if (!qvf_weld_input(l, input) || !repair_input(l, input)) return false;
    l->report->file = input->path;
    return node_walls(l, &input->polygons, &input->walls);
}

/* Noding comes before the projection too, which would part a wall from an edge that it ends on. */
static bool make_layer(loader *l, qvf_input *input, qvf_layer *layer) {
    if (!input->path) return true;
    l->report->file = input->path;
    qvf_replace(&layer->polygons, &input->polygons);
    qvf_replace(&layer->walls, &input->walls);
    return node_walls(l, &layer->polygons, &layer->walls);
}

static bool mend_layer(loader *l, qvf_layer *layer) {
    return qvf_mend(&layer->polygons, l->report) && node_walls(l, &layer->polygons, &layer->walls);
}

/* Without welding, two plain maps are left for the core to compare as they were drawn. */
static bool needs_fitting(const loader *l) {
    bool has_walls = l->plan->layers[QV_LAYER_MAP].walls.rings.count > 0;
    bool is_plain = !l->inputs[MINUS].path && !has_walls && !l->plan->lonlat;
    return l->inputs[SIGHT].path && !(is_plain && l->options->weld == 0);
}

/* The map may have gained rounded vertices on edges that it shares with the sight map, and the
 * projection bends an edge differently with them than without. It must stay within all the same. */
static bool fit_sight(loader *l) {
    qvf_layer *map = &l->plan->layers[QV_LAYER_MAP], *sight = &l->plan->layers[QV_LAYER_SIGHT];
    if (!needs_fitting(l)) return true;

    l->report->file = l->inputs[SIGHT].path;
    bool changed = true;
    for (int turn = 0; changed && turn < TURNS_MAX; turn++) {
        if (!qvf_fit_sight(l, &changed)) return false;
        if (changed && !(mend_layer(l, map) && mend_layer(l, sight))) return false;
    }
    return true;
}

static bool project_layer(loader *l, qvf_layer *layer) {
    return qvf_project_shapes(&l->plan->projection, &layer->polygons) &&
           qvf_project_shapes(&l->plan->projection, &layer->walls) && mend_layer(l, layer);
}

static bool finish_layer(loader *l, const qvf_input *input, qvf_layer *layer) {
    if (!input->path) return true;
    l->report->file = input->path;
    if (l->plan->lonlat && !project_layer(l, layer)) return false;
    if (!has_free_space(l, &layer->polygons))
        return QVF_FAIL(l->report, 0, "its rings enclose no free space, but for rounding");
    return input != &l->inputs[MAP] || layer->polygons.rings.count || layer->walls.rings.count ||
           QVF_FAIL(l->report, 0, "its obstacles are no more than points, but for rounding");
}

static bool make_layers(loader *l) {
    qvf_input *map = &l->inputs[MAP], *sight = &l->inputs[SIGHT];
    qvf_layer *layers = l->plan->layers;
    return make_layer(l, map, &layers[QV_LAYER_MAP]) &&
           make_layer(l, sight, &layers[QV_LAYER_SIGHT]) && fit_sight(l) &&
           finish_layer(l, map, &layers[QV_LAYER_MAP]) &&
           finish_layer(l, sight, &layers[QV_LAYER_SIGHT]) &&
           (!needs_fitting(l) || qvf_fill_slivers(l));
}

static bool shrink(loader *l, double radius) {
    const qvf_layer *map = &l->plan->layers[QV_LAYER_MAP];
    qvf_shapes *walk = &l->plan->layers[QV_LAYER_WALK].polygons;
    l->report->file = l->inputs[MAP].path;
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, &map->polygons);
    qvf_box_add_shapes(&box, &map->walls);
    if (radius < RADIUS_MIN * fmax(qvf_box_reach(box), QV_COORDINATE_MIN / QVF_ROUNDING))
        return QVF_FAIL(l->report, 0,
                        "a radius of %s is lost in the rounding of its coordinates; use 0",
                        qvf_say_number(radius).text);

    bool may_fit =
        l->plan->obstacles || 2 * radius < fmin(box.high.x - box.low.x, box.high.y - box.low.y);
    if (may_fit &&
        !qvf_shrink(walk, &map->polygons, &map->walls, l->plan->obstacles, radius, l->report))
        return false;
    return has_free_space(l, walk) ||
           QVF_FAIL(l->report, 0, "a walker of radius %s fits nowhere in it; use a smaller radius",
                    qvf_say_number(radius).text);
}

bool qvf_make_layers(loader *l) {
    return qvf_weld_inputs(l) && repair_inputs(l) && subtract_minus(l) && make_layers(l) &&
           (l->options->radius == 0 || shrink(l, l->options->radius));
}
