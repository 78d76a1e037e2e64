/* From inputs to layers: weld, repair, subtract, node the walls, project, and shrink. */
#include "builders/margin/margin.h"
#include "builders/overlay/overlay.h"
#include "plan/joints.h"
#include "read/repair.h"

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

static bool has_free_space(const loader *l, const qv_shapes *polygons) {
    return l->plan->obstacles || polygons->rings.count > 0;
}

/* Takes valid polygons out of a map's free space. */
static bool block(loader *l, qv_shapes *polygons, const qv_shapes *blocked) {
    if (!l->plan->obstacles) return qv_subtract(polygons, blocked, &l->report->job);
    return qv_add_shapes(polygons, blocked) && qv_mend(polygons, &l->report->job);
}

static bool subtract_minus(loader *l) {
    qvf_input *map = &l->inputs[MAP], *minus = &l->inputs[MINUS];
    if (!minus->path) return true;
    l->report->file = minus->path;
    return block(l, &map->polygons, &minus->polygons) &&
           qv_add_shapes(&map->walls, &minus->walls) &&
           (has_free_space(l, &map->polygons) ||
            QVF_FAIL(l->report, 0, "its obstacles cover the whole map"));
}

bool qvf_node_input(loader *l, qvf_input *input) {
    if (!qvf_weld_input(l, input) || !repair_input(l, input)) return false;
    l->report->file = input->path;
    return qv_node_walls(&input->polygons, &input->walls, &l->report->job);
}

/* Noding comes before the projection too, which would part a wall from an edge that it ends on. */
static bool make_layer(loader *l, qvf_input *input, qvf_layer *layer) {
    if (!input->path) return true;
    l->report->file = input->path;
    qv_shapes_replace(&layer->polygons, &input->polygons);
    qv_shapes_replace(&layer->walls, &input->walls);
    return qv_node_walls(&layer->polygons, &layer->walls, &l->report->job);
}

static bool mend_layer(loader *l, qvf_layer *layer) {
    return qv_mend(&layer->polygons, &l->report->job) &&
           qv_node_walls(&layer->polygons, &layer->walls, &l->report->job);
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
    if (!needs_fitting(l)) return true;

    l->report->file = l->inputs[SIGHT].path;
    return qvf_fit_sight(l);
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
    qv_shapes *walk = &l->plan->layers[QV_LAYER_WALK].polygons;
    l->report->file = l->inputs[MAP].path;
    if (qv_is_radius_lost(qv_box_of_both(&map->polygons, &map->walls), radius))
        return QVF_FAIL(l->report, 0,
                        "a radius of %s is lost in the rounding of its coordinates; use 0",
                        qvf_say_number(radius).text);

    if (!qv_shrink_shapes(walk, &map->polygons, &map->walls, l->plan->obstacles, radius,
                          &l->report->job))
        return false;
    return has_free_space(l, walk) ||
           QVF_FAIL(l->report, 0, "a walker of radius %s fits nowhere in it; use a smaller radius",
                    qvf_say_number(radius).text);
}

bool qvf_make_layers(loader *l) {
    return qvf_weld_inputs(l) && repair_inputs(l) && subtract_minus(l) && make_layers(l) &&
           (l->options->radius == 0 || shrink(l, l->options->radius));
}
