/* Builds a source: its origins, the wavefront, and then only what its uses call for. */
#include "common/lines/line_source.h"
#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/regions.h"
#include "paper/section5_corridors/ocean.h"
#include "see/default_engine/handover.h"
#include "see/default_engine/prospect.h"
#include "see/query.h"

/* ---- The origins ----------------------------------------------------------------------------- */

static bool is_lone_point(const qv_ring *ring) {
    return ring->kind == QV_RING_WALL && ring->count == 1;
}

/* `ring` is QV_NO_INDEX for a plain source. */
static bool locate_source_point(qv_build *build, const qv_map *map, size_t ring, qv_point at,
                                qv_origin *origin) {
    uint64_t counts[QV_COUNTERS] = {0};
    qv_location location;
    qv_status status = qv_locate_free(map, &at, &location, counts);
    if (status == QV_OK) {
        *origin = qv_origin_at(at, location, ring == QV_NO_INDEX ? 0 : (qv_id)ring);
        return true;
    }

    build->error.ring = ring;
    build->error.where = at;
    return qv_build_fail(build, status, "the source (%.15g, %.15g) is not %s", at.x, at.y,
                         status == QV_OUTSIDE ? "in free space" : "a point");
}

static bool place_one_point(qv_build *build, qv_source *source, qv_point at) {
    source->origin_count = 1;
    return QV_NEW(&source->pool, source->origin, 1) &&
           locate_source_point(build, source->map, QV_NO_INDEX, at, source->origin);
}

static bool place_points(qv_build *build, qv_source *source, const qv_ring *rings, size_t count) {
    if (!QV_NEW(&source->pool, source->origin, count)) return false;
    for (size_t r = 0; r < count; r++) {
        if (!is_lone_point(&rings[r])) continue;
        qv_origin *origin = &source->origin[source->origin_count++];
        if (!locate_source_point(build, source->map, r, rings[r].points[0], origin)) return false;
    }
    return true;
}

static bool place_lines(qv_build *build, qv_source *source, const qv_ring *rings, size_t count) {
    qv_collector collector;
    source->origin_count = 0;
    if (!qv_collector_start(&collector, build, source)) return false;
    qv_emit_shape(&collector.emitter, rings, count);
    if (!qv_collector_finish(&collector)) return false;

    if (!qv_shape_has_area(rings, count)) return true;
    source->areas = qv_areas_build(&source->pool, rings, count);
    return source->areas != NULL;
}

static bool has_lines(const qv_ring *rings, size_t count) {
    for (size_t r = 0; r < count; r++)
        if (rings[r].count > 0 && !is_lone_point(&rings[r])) return true;
    return false;
}

/* The paper's structures rest on one tree of paths, and `see` and `reach` on walks that start at
 * points. */
static bool check_uses_of_shape(qv_build *build, qv_source *source, bool is_of_lines) {
    if (is_of_lines && source->uses != 0)
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "a source with lines or areas serves only paths; set its uses to 0");
    if (is_of_lines || source->origin_count <= 1) return true;

    if (source->uses & QV_FOR_STRUCTURE)
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "the structures are built only for a source of one point");
    if (qv_uses_cells(source) && source->uses & (QV_FOR_SEE | QV_FOR_REACH))
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "the engine '%s' takes a source of one point; use 'auto' or 'windows'",
                             qv_engine_name(source->engine));
    return true;
}

static bool place_shape(qv_build *build, qv_source *source, const qv_ring *rings, size_t count) {
    if (count > QV_VERTICES_MAX)
        return qv_build_fail(build, QV_TOO_LARGE, "the source has more than %d rings",
                             QV_VERTICES_MAX);
    if (!qv_is_shape(rings, count))
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "the source has a null pointer, an unknown kind of ring, or a "
                             "coordinate that is not a number up to 1e50");

    bool is_of_lines = has_lines(rings, count);
    if (!place_points(build, source, rings, count) ||
        !check_uses_of_shape(build, source, is_of_lines))
        return false;
    if (is_of_lines && !place_lines(build, source, rings, count)) return false;

    return source->origin_count > 0 || qv_shape_covers_a_part(source->map, rings, count) ||
           qv_build_fail(build, QV_OUTSIDE, "the source has no point in free space");
}

/* ---- The index ------------------------------------------------------------------------------- */

/* With a sight map, every engine searches that map's windows by the funnels alone. */
static bool sees_by_engine(const qv_source *source) {
    return source->uses & QV_FOR_SEE && source->sight == source->map;
}

static bool needs_prospects(const qv_source *source) {
    return source->engine == QV_ENGINE_AUTO && sees_by_engine(source);
}

static bool needs_ocean(const qv_source *source) {
    if (source->uses & QV_FOR_STRUCTURE || source->beam_budget > 0) return true;
    return source->engine == QV_ENGINE_CORRIDORS && sees_by_engine(source);
}

static bool needs_decomposition(const qv_source *source) {
    if (needs_ocean(source)) return true;
    return qv_uses_cells(source) && (sees_by_engine(source) || source->uses & QV_FOR_REACH);
}

static bool index_source(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    if (source->sight != map && !qv_check_sight(build, map, source->sight)) return false;

    if (!qv_source_index(build, source, needs_prospects(source))) return false;
    if (needs_prospects(source) &&
        !(qv_prospect_build(build, source) && qv_choose_beam_budget(build, source)))
        return false;

    if (needs_decomposition(source) &&
        !(qv_path_map_build(build, source) && qv_decomposition_build(build, source)))
        return false;
    if (needs_ocean(source) && !qv_ocean_build(build, source)) return false;
    return !(source->uses & QV_FOR_MEET) || qv_source_capsules_build(source);
}

/* ---- The interface --------------------------------------------------------------------------- */

/* An empty source, or NULL if the build has failed. */
static qv_source *begin_source(qv_build *build, const qv_map *map, const qv_options *options,
                               qv_source **result) {
    if (result) *result = NULL;
    if (!qv_build_start(build, options)) return NULL;
    if (!map || !result || !qv_engine_name(build->options.engine)) {
        qv_build_fail(build, QV_BAD_ARGUMENT,
                      "the map or the source is a null pointer, or the engine is unknown");
        return NULL;
    }

    qv_pool pool = qv_pool_like(&build->scratch);
    qv_source *source;
    if (!QV_NEW(&pool, source, 1)) return NULL;
    *source = (qv_source){.pool = pool,
                          .map = map,
                          .sight = qv_sight_of(build, map),
                          .engine = build->options.engine,
                          .uses = build->options.uses & ~(unsigned)QV_FOR_MANY_PAIRS};
    return source;
}

static qv_status finish_source(qv_build *build, qv_source *source, bool is_placed,
                               qv_source **result, qv_error *error) {
    bool built = is_placed && index_source(build, source);
    if (source) source->pool.allowance = NULL;
    if (built)
        *result = source;
    else
        qv_source_destroy(source);
    return qv_build_finish(build, built, error);
}

qv_status qv_source_create(const qv_map *map, qv_point at, const qv_options *options,
                           qv_source **source, qv_error *error) {
    qv_build build;
    qv_source *made = begin_source(&build, map, options, source);
    return finish_source(&build, made, made && place_one_point(&build, made, at), source, error);
}

qv_status qv_source_create_shape(const qv_map *map, const qv_ring *rings, size_t count,
                                 const qv_options *options, qv_source **source, qv_error *error) {
    qv_build build;
    qv_source *made = begin_source(&build, map, options, source);
    return finish_source(&build, made, made && place_shape(&build, made, rings, count), source,
                         error);
}

void qv_source_destroy(qv_source *source) {
    if (!source) return;
    qv_pool pool = source->pool;
    qv_pool_release(&pool);
}
