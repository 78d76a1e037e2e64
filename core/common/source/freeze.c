/* Turns the wavefront's records into a source's arrays: the tree in preorder, the funnels by
 * strand. */
#include "common/source/wedges.h"

/* Visits are in order of distance, so each leads to another part of the map. Loops over them fetch
 * this far ahead. */
enum {
    AHEAD = 16
};

static const qv_wavelet *visit_ahead(const qv_wavefront *wave, qv_id id) {
    const qv_wavelet *visit = &wave->kept[id < wave->count ? id : 0];
    return visit->entry == QV_NONE ? &wave->kept[1] : visit;
}

/* `renamed` gets each node's new number. */
static bool freeze_tree(qv_source *source, qv_wavefront *wave, qv_id *renamed) {
    qv_pool *scratch = &wave->build->scratch;
    qv_id count = source->node_count = wave->count;
    QV_NEW(&source->pool, source->node, count);
    QV_NEW(&source->pool, source->corner, count);
    QV_NEW_NONE(&source->pool, source->best_node, source->map->corner_count);
    if (source->pool.failed || !qv_tree_freeze(scratch, wave->node, count, source->node, renamed))
        return false;
    source->corner[0] = QV_NONE;
    for (qv_id id = 1; id < count; id++) {
        qv_id corner = source->corner[renamed[id]] = wave->corner[id];
        qv_id *best = &source->best_node[corner];
        if (*best == QV_NONE || wave->node[id].length < source->node[*best].length)
            *best = renamed[id];
    }
    qv_pool_free(scratch, wave->node);
    qv_pool_free(scratch, wave->corner);
    return true;
}

/* Whether the visit carries on the strand of the one before it. One that came into the sleeve from
 * the side, or starts in it, may send a funnel each way; it goes with the one that runs up. */
static bool continues(const qv_map *map, const qv_wavefront *wave, const qv_wavelet *visit) {
    if (visit->before == QV_NONE) return false;
    qv_id t = visit->entry / 4;
    const qv_wavelet *before = &wave->kept[visit->before];
    qv_id previous = before->entry / 4;
    if (qv_sleeve(map, t) != qv_sleeve(map, previous) || t - previous + 1 > 2) return false;
    return t > previous || previous + 1 == map->sleeve_start[qv_sleeve(map, t) + 1] ||
           (before->entry % 4 != 3 && qv_twin(map, before->entry) / 4 == previous + 1);
}

static bool freeze_funnels(qv_source *source, const qv_wavefront *wave, const qv_id *renamed,
                           qv_id *strand_of) {
    const qv_map *map = source->map;
    qv_id strands = 0;
    qv_id *start = QV_NEW_ZERO(&source->pool, source->homotopy_start, map->free_sleeve_count + 2);
    if (!start) return false;
    for (qv_id id = 0; id < wave->count; id++) {
        const qv_wavelet *visit = &wave->kept[id];
        QV_PREFETCH(&map->edge[visit_ahead(wave, id + 2 * AHEAD)->entry]);
        QV_PREFETCH(&start[qv_sleeve(map, visit_ahead(wave, id + AHEAD)->entry / 4)]);
        if (visit->entry == QV_NONE) continue;
        source->funnel_count++;
        strand_of[id] = continues(map, wave, visit) ? 0 : QV_NONE;
        if (strand_of[id]) start[qv_sleeve(map, visit->entry / 4) + 2]++, strands++;
    }
    QV_NEW(&source->pool, source->homotopy, strands);
    QV_NEW(&source->pool, source->funnel, source->funnel_count);
    QV_NEW(&source->pool, source->least, map->free_sleeve_count);
    if (source->pool.failed) return false;
    for (qv_id s = 1; s < map->free_sleeve_count + 2; s++) start[s] += start[s - 1];
    for (qv_id id = 0; id < wave->count; id++) {
        const qv_wavelet *visit = &wave->kept[id];
        qv_id t = visit->entry / 4;
        QV_PREFETCH(&map->edge[visit_ahead(wave, id + 3 * AHEAD)->entry]);
        QV_PREFETCH(&start[qv_sleeve(map, visit_ahead(wave, id + 2 * AHEAD)->entry / 4)]);
        QV_PREFETCH(
            &source->homotopy[start[qv_sleeve(map, visit_ahead(wave, id + AHEAD)->entry / 4) + 1]]);
        if (visit->entry == QV_NONE) continue;
        if (strand_of[id]) {
            strand_of[id] = start[qv_sleeve(map, t) + 1]++;
            source->homotopy[strand_of[id]] = (qv_homotopy){t, t, 0, 0};
        } else {
            qv_homotopy *strand = &source->homotopy[strand_of[id] = strand_of[visit->before]];
            *(t < strand->low ? &strand->low : &strand->high) = t;
        }
    }
    for (qv_id s = 0, used = 0; s < strands; s++) {
        qv_homotopy *strand = &source->homotopy[s];
        strand->base = used - strand->low;
        strand->lower = INFINITY;
        used += strand->high - strand->low + 1;
    }
    for (qv_id id = wave->count; id--;) {
        const qv_wavelet *visit = &wave->kept[id];
        if (visit->entry == QV_NONE) continue;
        if (id > 2 * AHEAD && wave->kept[id - 2 * AHEAD].entry != QV_NONE)
            QV_PREFETCH(&source->homotopy[strand_of[id - 2 * AHEAD]]);
        qv_homotopy *strand = &source->homotopy[strand_of[id]];
        qv_funnel f = visit->funnel;
        if (f.lower < strand->lower) strand->lower = f.lower;
        source->funnel[strand->base + visit->entry / 4] =
            (qv_funnel){renamed[f.left], renamed[f.right], renamed[f.apex], strand->lower};
    }
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        source->least[sleeve] = INFINITY;
        for (qv_id s = start[sleeve]; s < start[sleeve + 1]; s++)
            if (source->homotopy[s].lower < source->least[sleeve])
                source->least[sleeve] = source->homotopy[s].lower;
    }
    return true;
}

static bool record_inflow(qv_source *source, const qv_wavefront *wave) {
    size_t count = 4 * (size_t)source->map->free_count;
    if (!QV_NEW(&source->pool, source->inflow, count)) return false;
    for (size_t i = 0; i < count; i++) source->inflow[i] = INFINITY;
    for (qv_id id = 0; id < wave->count; id++) {
        const qv_wavelet *visit = &wave->kept[id];
        if (visit->entry != QV_NONE && visit->funnel.lower < source->inflow[visit->entry])
            source->inflow[visit->entry] = visit->funnel.lower;
    }
    return true;
}

bool qv_source_freeze(qv_source *source, qv_wavefront *wave) {
    qv_pool *scratch = &wave->build->scratch;
    qv_id *renamed, *strand_of;
    if (!QV_NEW(scratch, renamed, wave->count) || !freeze_tree(source, wave, renamed) ||
        !QV_NEW(scratch, strand_of, wave->count) ||
        !freeze_funnels(source, wave, renamed, strand_of))
        return false;
    qv_pool_free(scratch, renamed);
    struct qv_member *members = qv_crowds_gather(source, wave, strand_of);
    if (!members || (source->uses & QV_FOR_SEE && !record_inflow(source, wave))) return false;
    qv_pool_free(scratch, wave->kept);
    qv_pool_free(scratch, strand_of);
    bool planted = qv_crowds_plant(wave->build, source, members);
    qv_pool_release(scratch);
    return planted;
}
