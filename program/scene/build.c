/* Builds the maps and the indexes that a command needs, and no others. */
#include "scene/scene.h"

#include <stdlib.h>

qv_options scene_build_options(const scene *run) {
    qv_options build = QV_OPTIONS_INIT;
    build.memory_limit = run->given->memory_limit;
    if (progress_is_watched()) build.progress = progress_of_build;
    return build;
}

qv_options scene_index_options(const scene *run, unsigned uses) {
    qv_options build = QV_OPTIONS_INIT;
    build.memory_limit = run->given->memory_limit;
    build.engine = run->engine;
    build.uses = uses;

    bool looks = run->given->sight || scene_target_layer(run) == QV_LAYER_SIGHT;
    if (looks && run->maps[QV_LAYER_SIGHT] != run->maps[QV_LAYER_WALK])
        build.sight = run->maps[QV_LAYER_SIGHT];
    return build;
}

static qv_options watched_index_options(const scene *run, unsigned uses) {
    qv_options build = scene_index_options(run, uses);
    build.progress = scene_build_options(run).progress;
    return build;
}

bool scene_refuse_build(const scene *run, const qv_error *why) {
    const options *given = run->given;
    if (why->status == QV_BAD_MAP && given->sight)
        return fail("the sight map %s must contain all of %s, and does not: %s", given->sight,
                    given->map, why->message);
    return fail("%s: %s%s", given->map, why->message, scene_way_out(why->status, why->message));
}

bool scene_build_map(scene *run, qv_layer layer) {
    if (run->maps[layer]) return true;
    const options *given = run->given;
    size_t count, other_count;
    const qv_ring *rings = qv_plan_rings(run->plan, layer, &count);
    if (count == 0 && layer == QV_LAYER_WALK && given->radius > 0)
        return fail("a walker of radius %g fits nowhere in %s; use a smaller --radius",
                    given->radius, given->map);

    qv_options build = scene_build_options(run);
    qv_error why;
    stopwatch_lap(&run->watch, PHASE_READ);
    if (qv_map_create(rings, count, &build, &run->maps[layer], &why) != QV_OK)
        return fail("%s: %s%s", scene_file_of(run, layer), why.message,
                    scene_way_out(why.status, why.message));
    stopwatch_lap(&run->watch, PHASE_BUILD);
    run->index_bytes += qv_map_count(run->maps[layer], QV_MAP_BYTES);

    for (int other = 0; other < LAYER_COUNT; other++)
        if (qv_plan_rings(run->plan, (qv_layer)other, &other_count) == rings)
            run->maps[other] = run->maps[layer];
    return true;
}

/* ---- Routers --------------------------------------------------------------------------------- */

/* The library compares a map with its sight map when it builds an index, such as this. */
bool scene_build_router(scene *run, qv_layer layer) {
    if (run->routers[layer]) return true;
    if (!scene_build_map(run, layer)) return false;

    qv_options build = watched_index_options(run, 0);
    if (layer != QV_LAYER_WALK) build.sight = run->maps[QV_LAYER_SIGHT];
    qv_error why;
    if (qv_router_create(run->maps[layer], &build, &run->routers[layer], &why) != QV_OK)
        return scene_refuse_build(run, &why);

    stopwatch_lap(&run->watch, PHASE_BUILD);
    run->index_bytes += qv_router_bytes(run->routers[layer]);
    return true;
}

bool scene_prepare_router(scene *run, bool optional) {
    qv_options build = watched_index_options(run, QV_FOR_MANY_PAIRS);
    qv_router *prepared, **router = &run->routers[QV_LAYER_WALK];
    qv_error why;
    qv_status status = qv_router_create(run->maps[QV_LAYER_WALK], &build, &prepared, &why);
    stopwatch_lap(&run->watch, PHASE_BUILD);
    if (status != QV_OK)
        return (optional && status == QV_TOO_LARGE) || scene_refuse_build(run, &why);

    run->index_bytes += qv_router_bytes(prepared) - qv_router_bytes(*router);
    qv_router_destroy(*router);
    *router = prepared;
    run->is_prepared = true;
    return true;
}

/* ---- One index of all the sources ------------------------------------------------------------ */

static qv_status create_from_all_sources(scene *run, const qv_options *build, qv_error *why) {
    const target_list *sources = &run->sources;
    const qv_map *map = run->maps[QV_LAYER_WALK];
    if (sources->count == 1 && sources->ring_count == 0)
        return qv_source_create(map, sources->items[0].at, build, &run->source, why);

    size_t count = 0, most = sources->count + sources->ring_count;
    qv_ring *rings = reallocate(NULL, most, sizeof *rings);
    run->source_of_ring = reallocate(NULL, most, sizeof(size_t));
    for (size_t i = 0; i < sources->count; i++) {
        qv_ring lone;
        shape one = target_shape(sources, i, &lone);
        for (size_t r = 0; r < one.count; r++, count++) {
            rings[count] = one.rings[r];
            run->source_of_ring[count] = i;
        }
    }

    qv_status status = qv_source_create_shape(map, rings, count, build, &run->source, why);
    free(rings);
    return status;
}

static void choose_engine(scene *run, unsigned uses) {
    bool needs_one_tree = run->engine == QV_ENGINE_BUNDLES || run->engine == QV_ENGINE_CORRIDORS;
    bool is_one_point = run->sources.count == 1 && run->sources.ring_count == 0;
    if (!needs_one_tree || is_one_point || !(uses & (QV_FOR_SEE | QV_FOR_REACH))) return;

    note("note: the engine '%s' rests on one tree of paths, so with several sources 'auto' answers",
         qv_engine_name(run->engine));
    run->engine = QV_ENGINE_AUTO;
}

bool scene_build_source(scene *run, unsigned uses) {
    bool needs_sight = run->given->sight || (uses & QV_FOR_SEE);
    if (!scene_build_map(run, QV_LAYER_WALK) || !scene_place_sources(run) ||
        (needs_sight && !scene_build_map(run, QV_LAYER_SIGHT)))
        return false;

    choose_engine(run, uses);
    qv_options build = watched_index_options(run, uses);
    qv_error why;
    if (create_from_all_sources(run, &build, &why) != QV_OK) return scene_refuse_build(run, &why);

    stopwatch_lap(&run->watch, PHASE_BUILD);
    run->index_bytes += qv_source_count(run->source, QV_SOURCE_BYTES);
    return true;
}

/* ---- By the query ---------------------------------------------------------------------------- */

unsigned scene_source_uses(const scene *run) {
    switch (run->given->query) {
    case COMMAND_SEE:
        return QV_FOR_SEE;
    case COMMAND_REACH:
        return QV_FOR_REACH;
    case COMMAND_MEET:
        return QV_FOR_MEET;
    default:
        return 0;
    }
}

static bool build_maps(scene *run) {
    const options *given = run->given;
    bool looks = scene_target_layer(run) == QV_LAYER_SIGHT;
    if (given->query != COMMAND_VIEW && !scene_build_map(run, QV_LAYER_WALK)) return false;
    if ((looks || given->sight) && !scene_build_map(run, QV_LAYER_SIGHT)) return false;
    return looks || scene_build_map(run, QV_LAYER_MAP);
}

/* A view has no other index that would check its sight map, and `reach` asks routers which shapes
 * have a free point. */
static bool build_helping_routers(scene *run) {
    const options *given = run->given;
    if (given->query == COMMAND_VIEW) return !given->sight || scene_build_router(run, QV_LAYER_MAP);
    if (given->query != COMMAND_REACH) return true;
    return scene_build_router(run, QV_LAYER_WALK) &&
           (given->radius == 0 || scene_build_router(run, QV_LAYER_MAP));
}

bool scene_build_maps_for_query(scene *run) {
    return build_maps(run) && build_helping_routers(run) && scene_prepare_to_snap_targets(run);
}

bool scene_build_for_query(scene *run) {
    return scene_build_maps_for_query(run) &&
           (run->given->query == COMMAND_VIEW || scene_build_source(run, scene_source_uses(run)));
}
