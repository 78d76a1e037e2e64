/* Turns a wavefront's records into a source's arrays. Each of the wavefront's arrays is freed as
 * soon as it has been read, since this is when a build needs the most memory. */
#include "common/source/homotopy.h"
#include "common/wavefront/spread.h"

/* `renamed` gets each node's new number. */
static bool freeze_tree(qv_source *source, qv_wavefront *wave, qv_id *renamed) {
    qv_id count = wave->node_count;
    source->node_count = count;
    QV_NEW(&source->pool, source->node, count);
    QV_NEW(&source->pool, source->corner, count);
    QV_NEW_NONE(&source->pool, source->best_node, source->map->corner_count);
    if (source->pool.failed) return false;
    if (!qv_tree_freeze(wave->pool, wave->node, count, source->node, renamed)) return false;

    for (qv_id id = 0; id < count; id++) {
        qv_id corner = wave->corner[id];
        source->corner[renamed[id]] = corner;
        if (corner == QV_NONE) continue;

        qv_id best = source->best_node[corner];
        if (best == QV_NONE || wave->node[id].length < source->node[best].length)
            source->best_node[corner] = renamed[id];
    }

    qv_pool_free(wave->pool, wave->node);
    qv_pool_free(wave->pool, wave->corner);
    return true;
}

/* An origin on a vertex is itself the best node of the corners that it stands in. */
static void claim_corners(qv_source *source, const qv_origin *origin, qv_id node) {
    const qv_map *map = source->map;
    if (origin->location.kind != QV_ON_VERTEX || origin->length > 0) return;

    for (qv_id i = 0; i < qv_incident_count(map, origin->location); i++) {
        qv_id incident = qv_incident_edge(map, origin->location, i);
        if (qv_origin_stands_in(map, origin, incident))
            source->best_node[qv_from(map, incident)] = node;
    }
}

static bool freeze_origins(qv_source *source, const qv_id *renamed) {
    for (qv_id i = 0; i < source->origin_count; i++) {
        source->origin_node[i] = renamed[source->origin_node[i]];
        claim_corners(source, &source->origin[i], source->origin_node[i]);
    }
    if (source->origin_count == 1 && source->origin_node[0] == QV_SOURCE_NODE) return true;

    qv_id *origin_of = QV_NEW_ZERO(&source->pool, source->origin_of, source->node_count);
    if (!origin_of) return false;
    for (qv_id i = 0; i < source->origin_count; i++) {
        qv_id node = source->origin_node[i];
        origin_of[qv_is_start(source, node) ? node : source->node[node].parent] = i;
    }
    for (qv_id id = 0; id < source->node_count; id++)
        if (!qv_is_start(source, id)) origin_of[id] = origin_of[source->node[id].parent];
    return true;
}

/* ---- Convoys --------------------------------------------------------------------------------- */

static bool freeze_convoys(qv_source *source, qv_wavefront *wave, const qv_id *renamed) {
    qv_convoys *convoys = &source->convoys;
    if (!wave->convoys.pack_start) return true;

    *convoys = wave->convoys;
    void *arrays[] = {convoys->slice, convoys->pair, convoys->pack, convoys->pack_start};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        qv_pool_hand_over(wave->pool, &source->pool, arrays[i]);
    QV_TRIM(&source->pool, convoys->slice, convoys->slice_count);
    QV_TRIM(&source->pool, convoys->pair, convoys->pair_count);

    for (qv_id id = 0; id < convoys->slice_count; id++) {
        qv_funnel *funnel = &convoys->slice[id].funnel;
        qv_id apex = renamed[funnel->apex];
        *funnel = (qv_funnel){renamed[funnel->left], renamed[funnel->right], apex,
                              qv_bound_below(source->map, source->node[apex].length)};
    }
    return !source->pool.failed;
}

/* No point of an edge is nearer than this, or one of its ends would be nearer than it is. */
static float bound_by_ends(const qv_source *source, qv_id edge) {
    const qv_map *map = source->map;
    const qv_node *from = &source->node[source->best_node[qv_from(map, edge)]];
    const qv_node *to = &source->node[source->best_node[qv_to(map, edge)]];
    double least = (from->length + to->length - qv_distance(from->at, to->at)) / 2;
    return qv_bound_below(map, qv_max(0, least - map->tolerance));
}

/* To ask the slices themselves how near they come would take a step for each. */
static void bound_convoys(qv_source *source, const bool *has_convoys) {
    for (qv_id edge = 0; edge < qv_slot_count(source->map->free_count); edge++) {
        if (!has_convoys[edge]) continue;

        float bound = bound_by_ends(source, edge);
        float *least = &source->least[qv_sleeve(source->map, qv_triangle_of(edge))];
        if (bound < *least) *least = bound;
    }
}

/* ---- Inflows --------------------------------------------------------------------------------- */

/* There is no branch, since none could be predicted. So `outward` needs room for one more. */
QV_INLINE void lower_inflow(qv_source *source, bool *is_listed, qv_id edge, float bound) {
    source->inflow[edge] = bound < source->inflow[edge] ? bound : source->inflow[edge];

    qv_id triangle = qv_triangle_of(edge);
    source->outward[source->outward_count] = triangle;
    source->outward_count += !is_listed[triangle];
    is_listed[triangle] = true;
}

static bool record_inflow(qv_source *source, const qv_wavefront *wave) {
    qv_id triangles = source->map->free_count;
    bool *is_listed;
    QV_NEW(&source->pool, source->inflow, qv_slot_count(triangles));
    QV_NEW(&source->pool, source->outward, triangles + 1);
    if (!QV_NEW_ZERO(wave->pool, is_listed, triangles) || source->pool.failed) return false;

    for (size_t edge = 0; edge < qv_slot_count(triangles); edge++) source->inflow[edge] = INFINITY;
    for (qv_id id = 0; id < wave->kept_count; id++)
        lower_inflow(source, is_listed, wave->kept[id].entry, wave->kept[id].funnel.lower);

    for (qv_id edge = 0; wave->has_convoys && edge < qv_slot_count(triangles); edge++)
        if (wave->has_convoys[edge])
            lower_inflow(source, is_listed, edge, bound_by_ends(source, edge));
    return true;
}

/* ---- The whole ------------------------------------------------------------------------------- */

static void enclose_origins(qv_source *source) {
    if (source->origin_count == 0) return;
    source->at = source->origin[0].at;
    source->location = source->origin[0].location;
    for (qv_id i = 1; i < source->origin_count; i++)
        source->radius = qv_max(source->radius, qv_distance(source->at, source->origin[i].at));
}

bool qv_source_index(qv_build *build, qv_source *source, bool with_inflow) {
    qv_pool *scratch = &build->scratch;
    enclose_origins(source);

    qv_wavefront wave;
    if (!QV_NEW(&source->pool, source->origin_node, source->origin_count) ||
        !qv_wavefront_spread(build, source->map, source->origin, source->origin_count,
                             source->origin_node, &wave))
        return false;

    qv_id *renamed;
    if (!QV_NEW(scratch, renamed, wave.node_count)) return false;
    if (!freeze_tree(source, &wave, renamed) || !freeze_origins(source, renamed)) return false;

    if (!qv_sort_into_classes(source, &wave, renamed)) return false;
    if (with_inflow && !record_inflow(source, &wave)) return false;

    if (!freeze_convoys(source, &wave, renamed)) return false;
    if (wave.has_convoys) bound_convoys(source, wave.has_convoys);
    qv_pool_release(scratch);
    QV_ASSERT_VALID(qv_source_validate(source));
    return true;
}
