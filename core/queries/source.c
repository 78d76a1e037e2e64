/* Builds a source: the wavefront, and then only what its uses call for. */
#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/regions.h"
#include "paper/section5_corridors/ocean.h"
#include "see/default_engine/prospect.h"
#include "see/query.h"

static bool place_source(qv_build *build, qv_source *source) {
    uint64_t counts[QV_COUNTERS] = {0};
    qv_status status = qv_locate_free(source->map, &source->at, &source->location, counts);
    if (status != QV_OK) {
        build->error.where = source->at;
        return qv_build_fail(build, status, "the source (%.15g, %.15g) is not %s", source->at.x,
                             source->at.y, status == QV_OUTSIDE ? "in free space" : "a point");
    }

    if (!QV_NEW(&source->pool, source->origin, 1)) return false;
    source->origin[0] = qv_origin_at(source->at, source->location, 0);
    source->origin_count = 1;
    return true;
}

/* With a sight map, every engine searches that map's windows by the funnels alone. */
static bool sees_by_engine(const qv_source *source) {
    return source->uses & QV_FOR_SEE && source->sight == source->map;
}

static bool needs_prospects(const qv_source *source) {
    bool sends_beams = source->engine == QV_ENGINE_AUTO || source->engine == QV_ENGINE_CORRIDORS;
    return sends_beams && sees_by_engine(source);
}

static bool needs_decomposition(const qv_source *source) {
    if (source->uses & QV_FOR_STRUCTURE) return true;
    return qv_uses_cells(source) && (sees_by_engine(source) || source->uses & QV_FOR_REACH);
}

static bool build_source(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    if (!place_source(build, source)) return false;
    if (source->sight != map && !qv_check_sight(build, map, source->sight)) return false;

    if (!qv_source_index(build, source, needs_prospects(source))) return false;
    if (needs_prospects(source) && !qv_prospect_build(build, source)) return false;

    if (needs_decomposition(source) &&
        !(qv_path_map_build(build, source) && qv_decomposition_build(build, source)))
        return false;
    if (source->uses & QV_FOR_STRUCTURE && !qv_ocean_build(build, source)) return false;
    return !(source->uses & QV_FOR_MEET) || qv_source_capsules_build(source);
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
    bool built = build_source(&build, made);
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
