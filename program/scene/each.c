/* --each: every source with every target, by the method that costs least.
 *
 * An index costs about the same from either side, and a query through it next to nothing. So the
 * side with fewer members gets the indexes: a crowd of thousands that must see one target shares
 * one. A table that is small both ways is cheaper by one-off searches. The choice depends on the
 * input alone, and not on the threads. */
#include "base/threads.h"
#include "scene/scene.h"

#include <stdatomic.h>

/* Costs are in indexes. One buys about this many searches between places far apart. */
static const double SEARCHES_PER_INDEX = 20;

/* The targets' indexes are all held at once. Each takes up to twice the bytes of the map, and
 * together they may have this share of the memory limit. */
static const double INDEX_BYTES_PER_MAP_BYTE = 2, MEMORY_SHARE = 0.25;

static bool target_indexes_fit(const scene *run, double count) {
    const options *given = run->given;
    size_t limit = given->memory_limit > 0 ? given->memory_limit : qv_default_memory_limit();
    size_t map_bytes = qv_map_count(run->maps[QV_LAYER_WALK], QV_MAP_BYTES);
    return count * INDEX_BYTES_PER_MAP_BYTE * (double)map_bytes <= MEMORY_SHARE * (double)limit;
}

static method cheapest_method(const scene *run, size_t target_count) {
    const options *given = run->given;
    bool needs_sources = run->sources.ring_count > 0 || given->query == COMMAND_MEET ||
                         given->engine != QV_ENGINE_AUTO;
    if (needs_sources) return METHOD_EACH_SOURCE;

    double sources = (double)run->sources.count, targets = (double)target_count;
    double searches = sources * targets / SEARCHES_PER_INDEX;
    bool has_target_index = given->query != COMMAND_HIDE;
    if (has_target_index && targets < fmin(sources, searches) &&
        (targets == 1 || target_indexes_fit(run, targets)))
        return METHOD_EACH_TARGET;
    return sources <= searches ? METHOD_EACH_SOURCE : METHOD_ROUTER;
}

/* ---- An index of each target ----------------------------------------------------------------- */

typedef struct indexing {
    const scene *run;
    const target_list *targets;
    atomic_size_t next;
} indexing;

/* A build that fails leaves the target to the router, which gives its rows their statuses. */
static target_index index_target(const indexing *job, qv_workspace *work, size_t number) {
    const scene *run = job->run;
    const target_list *targets = job->targets;
    const qv_map *map = run->maps[QV_LAYER_WALK];
    qv_options build = scene_index_options(run, 0);
    target_index index = {.at = targets->items[number].at};

    if (targets->items[number].ring_count > 0) {
        qv_ring lone;
        shape goal = target_shape(targets, number, &lone);
        qv_source_create_shape(map, goal.rings, goal.count, &build, &index.walks, NULL);
        return index;
    }

    if (scene_snaps_targets(run))
        qv_nearest(run->maps[scene_target_layer(run)], work, index.at, &index.at);
    if (run->given->query == COMMAND_SEE) {
        qv_sensor sensor = scene_aim(run, work, index.at, scene_sensor_of(run, targets, number));
        qv_target_create(map, index.at, &sensor, &build, &index.sight, NULL);
    } else {
        qv_source_create(map, index.at, &build, &index.walks, NULL);
    }
    return index;
}

static void *index_targets(void *context) {
    indexing *job = context;
    qv_workspace *work = scene_new_workspace();
    for (size_t i = job->next++; i < job->targets->count; i = job->next++)
        job->run->target_indexes[i] = index_target(job, work, i);
    qv_workspace_destroy(work);
    return NULL;
}

static bool build_target_indexes(scene *run, const target_list *targets) {
    size_t count = targets->count, threads = run->given->threads;
    run->target_indexes = reallocate(NULL, count, sizeof(target_index));
    run->target_index_count = count;

    indexing job = {.run = run, .targets = targets};
    progress_announce("indexing the targets");
    run_on_threads(threads < count ? threads : count, index_targets, &job);
    stopwatch_lap(&run->watch, PHASE_BUILD);

    bool needs_router = scene_snaps_targets(run);
    for (const target_index *each = run->target_indexes; each < run->target_indexes + count;
         each++) {
        run->index_bytes += qv_target_bytes(each->sight);
        if (each->walks) run->index_bytes += qv_source_count(each->walks, QV_SOURCE_BYTES);
        if (!each->sight && !each->walks) needs_router = true;
    }
    return !needs_router || scene_build_router(run, QV_LAYER_WALK);
}

bool scene_build_for_each(scene *run, const target_list *targets) {
    if (!scene_build_maps_for_query(run) || !scene_place_sources(run)) return false;

    /* Indexes that threads build could not say what is wrong with a sight map. */
    run->method = cheapest_method(run, targets->count);
    if ((run->method == METHOD_ROUTER || run->given->sight) &&
        !scene_build_router(run, QV_LAYER_WALK))
        return false;
    return run->method != METHOD_EACH_TARGET || build_target_indexes(run, targets);
}
