/* From inputs to layers: repair, subtract, node the walls, project, and shrink. */
#include <math.h>

#include "geometry/margin.h"
#include "geometry/node.h"
#include "geometry/offset.h"
#include "geometry/overlay.h"
#include "geometry/repair.h"
#include "plan/loader.h"

enum {
    NODING_TURNS_MAX = 8
};

static bool repair_inputs(loader *l) {
    for (int i = 0; i < INPUTS; i++) {
        qvf_input *input = &l->inputs[i];
        if (!input->path || input->valid) continue;
        l->report->file = input->path;
        if (!qvf_repair(l->geos, &input->polygons, l->report)) return false;
        if (i != MINUS && !l->plan->obstacles && !input->polygons.rings.count)
            return QVF_FAIL(l->report, 0, "its rings enclose no free space");
        if (i == MAP && is_empty(input)) return QVF_FAIL(l->report, 0, "its rings enclose nothing");
    }
    return true;
}

/* Takes valid polygons out of a layer's free space. */
static bool block(loader *l, qvf_shapes *polygons, const qvf_shapes *blocked) {
    if (!l->plan->obstacles) return qvf_subtract(l->geos, polygons, blocked);
    return qvf_add_shapes(polygons, blocked) && qvf_unite(l->geos, polygons);
}

static bool has_free_space(const loader *l, const qvf_shapes *polygons) {
    return l->plan->obstacles || polygons->rings.count > 0;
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

/* From the middle of the projection. Walls count only in the open: else no walk gets beyond the
 * polygons. */
static double farthest(const qvf_layer *layer, bool obstacles) {
    double distance = 0;
    for (int walls = 0; walls <= obstacles; walls++) {
        const qvf_shapes *shapes = walls ? &layer->walls : &layer->polygons;
        for (size_t i = 0; i < shapes->points.count; i++)
            distance = fmax(distance, hypot(shapes->points.items[i].x, shapes->points.items[i].y));
    }
    return distance;
}

/* A repair of rings that noding has bent makes new vertices, so the two take turns. */
static bool node_walls(loader *l, qvf_layer *layer) {
    qvf_noding noding;
    for (int turn = 0; turn < NODING_TURNS_MAX; turn++) {
        if (!qvf_node(l->geos, &layer->polygons, &layer->walls, &noding)) return false;
        if (!noding.finished) break;
        if (!noding.rings_bent) return true;
        if (!qvf_repair(l->geos, &layer->polygons, NULL)) return false;
    }
    if (noding.too_many)
        return QVF_TOO_LARGE(l->report, 0,
                             "its thin walls cross too often for the limit of %d vertices; "
                             "simplify them",
                             QV_VERTICES_MAX);
    return QVF_FAIL(l->report, 0,
                    "thin walls cross too closely near %s to be told apart; give them a shared "
                    "vertex there",
                    qvf_say_point(noding.last_crossing).text);
}

/* The map may have gained rounded vertices on edges that it shares with the sight map, and the
 * projection bends an edge differently with them than without. It must stay within all the same. */
static bool fit_sight(loader *l, qvf_input *sight) {
    const qvf_layer *map = &l->plan->layers[QV_LAYER_MAP];
    if (!sight->path || !(l->inputs[MINUS].path || map->walls.rings.count || l->plan->lonlat))
        return true;
    l->report->file = sight->path;
    return qvf_adopt_vertices(l->geos, &sight->polygons, &map->polygons) &&
           qvf_adopt_vertices(l->geos, &sight->walls, &map->walls) &&
           qvf_repair(l->geos, &sight->polygons, NULL);
}

/* Noding comes before the projection too, which would part a wall from an edge that it ends on. */
static bool make_layer(loader *l, qvf_input *input, qvf_layer *layer) {
    if (!input->path) return true;
    l->report->file = input->path;
    qvf_replace(&layer->polygons, &input->polygons);
    qvf_replace(&layer->walls, &input->walls);
    return node_walls(l, layer);
}

static bool project_layer(loader *l, const qvf_input *input, qvf_layer *layer) {
    return qvf_project_shapes(&l->plan->projection, &layer->polygons) &&
           qvf_project_shapes(&l->plan->projection, &layer->walls) &&
           (input != &l->inputs[MAP] ||
            qvf_note_projection(farthest(layer, l->plan->obstacles), l->report)) &&
           qvf_repair(l->geos, &layer->polygons, NULL) && node_walls(l, layer);
}

static bool finish_layer(loader *l, const qvf_input *input, qvf_layer *layer) {
    if (!input->path) return true;
    l->report->file = input->path;
    if (l->plan->lonlat && !project_layer(l, input, layer)) return false;
    if (!has_free_space(l, &layer->polygons))
        return QVF_FAIL(l->report, 0, "its rings enclose no free space, but for rounding");
    return input != &l->inputs[MAP] || layer->polygons.rings.count || layer->walls.rings.count ||
           QVF_FAIL(l->report, 0, "its obstacles are no more than points, but for rounding");
}

static bool make_layers(loader *l) {
    qvf_input *map = &l->inputs[MAP], *sight = &l->inputs[SIGHT];
    qvf_layer *layers = l->plan->layers;
    return make_layer(l, map, &layers[QV_LAYER_MAP]) && fit_sight(l, sight) &&
           make_layer(l, sight, &layers[QV_LAYER_SIGHT]) &&
           finish_layer(l, map, &layers[QV_LAYER_MAP]) &&
           finish_layer(l, sight, &layers[QV_LAYER_SIGHT]);
}

/* Moves each ring into free space. One that cannot be moved whole stays, and gets a margin. */
static bool move_rings(loader *l, const qvf_shapes *polygons, double radius, qvf_shapes *walk,
                       qvf_shapes *margin) {
    for (size_t r = 0; r < polygons->rings.count; r++) {
        const qvf_ring *ring = &polygons->rings.items[r];
        qvf_shapes alone = qvf_slice(polygons, r, r + 1);
        bool outward = (ring->kind == QV_RING_OUTER) == l->plan->obstacles, moved;
        if (!qvf_add_offset(walk, polygons, ring, outward, radius, &moved)) return false;
        if (!moved && !(qvf_add_ring(walk, polygons, ring) &&
                        qvf_add_margin(l->geos, &alone, radius, margin)))
            return false;
    }
    /* The rings of one obstacle have moved apart, but those of free space may have met. */
    return l->plan->obstacles || qvf_repair(l->geos, walk, NULL);
}

static bool shrink(loader *l, double radius) {
    const qvf_layer *map = &l->plan->layers[QV_LAYER_MAP];
    qvf_shapes *walk = &l->plan->layers[QV_LAYER_WALK].polygons;
    l->report->file = l->inputs[MAP].path;
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, &map->polygons);
    qvf_box_add_shapes(&box, &map->walls);
    if (radius < 1e-11 * qvf_box_reach(box))
        return QVF_FAIL(l->report, 0,
                        "a radius of %s is lost in the rounding of its coordinates; use 0",
                        qvf_say_number(radius).text);
    /* Far too large a radius would make every stretch overlap every other, for nothing. */
    bool may_fit =
        l->plan->obstacles || 2 * radius < fmin(box.high.x - box.low.x, box.high.y - box.low.y);
    qvf_shapes margin = {0};
    bool done = !may_fit ||
                (move_rings(l, &map->polygons, radius, walk, &margin) &&
                 qvf_add_margin(l->geos, &map->walls, radius, &margin) &&
                 (l->plan->obstacles || qvf_unite(l->geos, &margin)) && block(l, walk, &margin));
    qvf_shapes_free(&margin);
    return done &&
           (has_free_space(l, walk) ||
            QVF_FAIL(l->report, 0, "a walker of radius %s fits nowhere in it; use a smaller radius",
                     qvf_say_number(radius).text));
}

bool qvf_make_layers(loader *l) {
    return repair_inputs(l) && subtract_minus(l) && make_layers(l) &&
           (l->options->radius == 0 || shrink(l, l->options->radius));
}
