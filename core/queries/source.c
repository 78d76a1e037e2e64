/* Builds a source: the wavefront, and then only what its uses call for. */
#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/regions.h"
#include "paper/section5_corridors/ocean.h"
#include "see/default_engine/prospect.h"
#include "see/query.h"

static bool assemble(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    uint64_t counts[QV_COUNTERS] = {0};
    qv_location place;
    qv_status status = qv_locate_free(map, &source->at, &place, counts);
    if (status != QV_OK) {
        build->error.where = source->at;
        return qv_build_fail(build, status, "the source (%.15g, %.15g) is not %s", source->at.x,
                             source->at.y, status == QV_OUTSIDE ? "in free space" : "a point");
    }
    qv_wavefront wave;
    source->location = place;
    if (source->sight != map && !qv_check_sight(build, map, source->sight)) return false;
    if (!qv_wavefront_spread(build, map, source->at, place, &wave) ||
        !qv_source_freeze(source, &wave))
        return false;
    for (qv_id i = 0; place.kind == QV_ON_VERTEX && i < qv_incident_count(map, place); i++)
        source->best_node[qv_from(map, qv_incident_edge(map, place, i))] = 0;
    bool sees = source->uses & QV_FOR_SEE && source->sight == map;
    bool bounds = source->engine == QV_ENGINE_AUTO || source->engine == QV_ENGINE_CORRIDORS;
    bool cells = source->uses & QV_FOR_STRUCTURE ||
                 (qv_uses_cells(source) && (sees || source->uses & QV_FOR_REACH));
    return (!(sees && bounds) || qv_prospect_build(build, source)) &&
           (!cells ||
            (qv_path_map_build(build, source) && qv_decomposition_build(build, source))) &&
           (!(source->uses & QV_FOR_STRUCTURE) || qv_ocean_build(build, source)) &&
           (!(source->uses & QV_FOR_MEET) || qv_source_capsules_build(source));
}

qv_status qv_source_create(const qv_map *map, qv_point at, const qv_options *options,
                           qv_source **source, qv_error *error) {
    qv_build build;
    if (source) *source = NULL;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || !source || !qv_engine_name(build.options.engine)) {
        qv_build_fail(&build, QV_BAD_ARGUMENT,
                      "the map or the source is a null pointer, or the engine is unknown");
        return qv_build_finish(&build, false, error);
    }
    qv_pool pool = qv_pool_like(&build.scratch);
    qv_source *made;
    if (!QV_NEW(&pool, made, 1)) return qv_build_finish(&build, false, error);
    *made = (qv_source){.pool = pool,
                        .map = map,
                        .sight = build.options.sight ? build.options.sight : map,
                        .engine = build.options.engine,
                        .uses = build.options.uses,
                        .at = at};
    bool built = assemble(&build, made);
    made->pool.allowance = NULL;
    if (built) *source = made;
    if (!built) qv_source_destroy(made);
    return qv_build_finish(&build, built, error);
}

void qv_source_destroy(qv_source *source) {
    if (!source) return;
    qv_pool pool = source->pool;
    qv_pool_release(&pool);
}
