/* Points outside free space: moving them onto it, or saying why they are outside and what to do. */
#include "scene/scene.h"

/* A suggested distance is printed to three digits, and must still suffice when it is rounded. */
static const double ROUNDING_MARGIN = 1.01;

/* The layer with the walls that nothing may be moved through. */
static qv_layer walls_of(const scene *run, qv_layer layer) {
    return layer == QV_LAYER_WALK && run->given->radius > 0 ? QV_LAYER_MAP : layer;
}

static bool build_edges(scene *run, qv_layer layer) {
    if (!scene_build_map(run, layer)) return false;
    if (run->edges[layer].chains) return true;

    size_t count;
    const qv_ring *rings = qv_plan_rings(run->plan, layer, &count);
    run->edges[layer] = edge_tree_build(rings, count);
    stopwatch_lap(&run->watch, PHASE_BUILD);
    return true;
}

bool scene_prepare_to_snap(scene *run, qv_layer layer) {
    return build_edges(run, layer) && build_edges(run, walls_of(run, layer));
}

snapper scene_snapper(const scene *run, qv_layer layer, qv_workspace *work) {
    qv_layer walls = walls_of(run, layer);
    return (snapper){.onto = {run->maps[layer], &run->edges[layer]},
                     .walls = {run->maps[walls], &run->edges[walls]},
                     .distance = run->given->snap,
                     .work = work};
}

bool scene_snaps_targets(const scene *run) {
    return run->given->snap > 0 && run->given->command != COMMAND_FIELD;
}

bool scene_prepare_to_snap_targets(scene *run) {
    bool snaps_watchers = run->given->all && run->given->snap > 0;
    return !(scene_snaps_targets(run) || snaps_watchers) ||
           scene_prepare_to_snap(run, scene_target_layer(run));
}

/* With every digit, since a point on the boundary that is rounded may be free no more. */
static void put_point(buffer *text, qv_point point) {
    put_number(text, point.x);
    put_char(text, ',');
    put_number(text, point.y);
}

static bool any_place_will_do(const void *context, qv_workspace *work, qv_point at) {
    (void)context;
    (void)work;
    (void)at;
    return true;
}

static void put_suggestion(buffer *text, const scene *run, qv_layer layer, qv_point at,
                           bool only_radius) {
    snapper rules = scene_snapper(run, layer, run->work);
    rules.distance = INFINITY;
    rules.is_useful = any_place_will_do;
    qv_point nearest = snap_point(&rules, at);
    if (isnan(nearest.x)) {
        if (only_radius) put(text, "; there is no room for the walker on its side of the walls");
        return;
    }

    put_format(text, "; the nearest %s is ", only_radius ? "point with room" : "free point");
    put_point(text, qv_plan_unproject(run->plan, nearest));
    put_format(text, ", and --snap %.3g would move it there",
               distance(at, nearest) * ROUNDING_MARGIN);
}

void scene_explain_outside(scene *run, qv_layer layer, const char *what, qv_point given) {
    if (!scene_prepare_to_snap(run, layer)) return;
    qv_point at = qv_plan_project(run->plan, given), swapped = {given.y, given.x};
    qv_layer walls = walls_of(run, layer);
    bool only_radius = walls != layer && qv_contains(run->maps[walls], at);

    buffer text = {0};
    put_format(&text, "%s ", what);
    put_point(&text, given);
    if (only_radius)
        put_format(&text, " is closer to an obstacle of %s than the --radius of %g%s",
                   run->given->map, run->given->radius, run->units.length);
    else
        put_format(&text, " is not in the free space of %s", scene_file_of(run, layer));

    if (run->is_lonlat && qv_contains(run->maps[layer], qv_plan_project(run->plan, swapped))) {
        put(&text, "; the longitude comes first, as in ");
        put_point(&text, swapped);
    } else {
        put_suggestion(&text, run, layer, at, only_radius);
    }

    note("%.*s", (int)text.length, text.bytes);
    buffer_free(&text);
}

bool scene_place_point(scene *run, const char *what, bool quietly, target *point) {
    if (qv_contains(run->maps[QV_LAYER_WALK], point->at)) return true;
    if (!scene_prepare_to_snap(run, QV_LAYER_WALK)) return false;

    snapper rules = scene_snapper(run, QV_LAYER_WALK, run->work);
    qv_point moved = run->given->snap > 0 ? snap_point(&rules, point->at) : NOWHERE;
    if (isnan(moved.x)) {
        scene_explain_outside(run, QV_LAYER_WALK, what, point->given);
        return false;
    }

    buffer place = {0};
    point->given = qv_plan_unproject(run->plan, moved);
    put_point(&place, point->given);
    if (!quietly)
        note("note: moved %s by %.3g%s, to %.*s", what, distance(point->at, moved),
             run->units.length, (int)place.length, place.bytes);
    buffer_free(&place);
    point->at = moved;
    return true;
}
