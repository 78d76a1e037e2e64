#include "common/wavefront/wavefront.h"

/* Keeps the visit, with a new node for the path through `parent` to a corner. */
static qv_id keep(qv_wavefront *wave, qv_wavelet visit, qv_id parent, qv_id corner) {
    qv_pool *pool = &wave->build->scratch;
    qv_id id = wave->count;
    if (id == QV_NONE - 1) {
        qv_build_fail(wave->build, QV_TOO_LARGE, "the shortest path map needs over 2^32 funnels");
        return QV_NONE;
    }
    if (!QV_RESERVE(pool, wave->node, (size_t)id + 1) ||
        !QV_RESERVE(pool, wave->kept, (size_t)id + 1) ||
        !QV_RESERVE(pool, wave->corner, (size_t)id + 1) ||
        !QV_RESERVE(pool, wave->jump, (size_t)id + 1))
        return QV_NONE;
    const qv_node *up = &wave->node[parent];
    bool doubles = parent && wave->jump[parent] == wave->jump[up->skip];
    qv_id skip = doubles ? wave->node[up->skip].skip : parent;
    qv_point at = wave->map->point[corner];
    wave->node[id] = (qv_node){at, up->length + qv_distance(up->at, at), parent, skip};
    wave->corner[id] = corner;
    wave->jump[id] = doubles ? wave->jump[parent] + 1 : 1;
    wave->kept[id] = visit;
    if (visit.entry != QV_NONE) qv_envelope_add(wave, id);
    return wave->count++;
}

static bool send(qv_wavefront *wave, qv_id before, qv_id exit, qv_funnel funnel) {
    qv_pool *pool = &wave->build->scratch;
    if (qv_is_wall(wave->map, exit)) return true;
    qv_id entry = qv_twin(wave->map, exit);
    if (wave->envelope[entry | 3].root != QV_NONE) return true; /* the source is in that triangle */
    QV_PREFETCH(&wave->map->edge[entry]);
    qv_wavelet visit = {funnel, entry, before, {0}, {0, 1}};
    if (!qv_wavelet_narrow(wave, &visit)) return true;
    double least = qv_wavelet_least(wave, &visit);
    visit.funnel.lower = qv_bound_below(wave->map, least);
    qv_id slot = wave->spare;
    if (slot != QV_NONE)
        wave->spare = wave->waiting[slot].before;
    else if (QV_RESERVE(pool, wave->waiting, wave->waiting_count + 1))
        slot = wave->waiting_count++;
    else
        return false;
    wave->waiting[slot] = visit;
    return qv_heap_push(pool, &wave->queue, least, slot);
}

/* The apex of the triangle splits the funnel in two. */
static bool advance(qv_wavefront *wave, qv_wavelet visit) {
    qv_funnel funnel = visit.funnel;
    qv_id corner = qv_from(wave->map, qv_previous(visit.entry));
    qv_implicit_point spot = qv_implicit_at(wave->map->point[corner]);
    int side;
    qv_id root =
        qv_root((qv_tree){wave->node, wave->map->point_error}, false, &funnel, &spot, &side);
    qv_id id = keep(wave, visit, root, corner);
    return id != QV_NONE &&
           send(wave, id, qv_previous(visit.entry),
                (qv_funnel){funnel.left, id, side > 0 ? root : funnel.apex, 0}) &&
           send(wave, id, qv_next(visit.entry),
                (qv_funnel){id, funnel.right, side < 0 ? root : funnel.apex, 0});
}

/* Each of the source's triangles gets a node for each corner that is not at the source, and with
 * the first a visit whose funnel is the source alone. */
static bool start(qv_wavefront *wave, qv_location place) {
    const qv_map *map = wave->map;
    qv_id corners = place.kind == QV_ON_VERTEX ? 2 : 3;
    for (int sending = 0; sending < 2; sending++) {
        for (qv_id i = 0; i < qv_incident_count(map, place); i++) {
            qv_id side = qv_incident_edge(map, place, i), edge = qv_next(side);
            if (!qv_is_free(map, side)) continue;
            qv_id first = wave->envelope[side | 3].root;
            for (qv_id k = 0; k < corners; k++, edge = qv_next(edge)) {
                qv_wavelet visit = {{0, 0, 0, 0}, k ? QV_NONE : side | 3, QV_NONE, {0}, {0, 1}};
                if (!sending && keep(wave, visit, 0, qv_from(map, edge)) == QV_NONE) return false;
                if (sending && k < 4 - (qv_id)place.kind &&
                    !send(wave, first, edge, (qv_funnel){first + (k + 1) % 3, first + k, 0, 0}))
                    return false;
            }
        }
    }
    return true;
}

/* Each visit in the queue leads to another part of the map. */
static void fetch_next(const qv_wavefront *wave) {
    const qv_keyed *queued = wave->queue.items;
    if (wave->queue.count < 256) return;
    QV_PREFETCH(&wave->waiting[queued[1].id]);
    QV_PREFETCH(&wave->waiting[queued[2].id]);
    const qv_wavelet *next = &wave->waiting[queued[0].id];
    const qv_edge *edge = &wave->map->edge[next->entry & ~3u];
    for (int i = 0; i < 3; i++) {
        if (!(edge[i].across & QV_WALL))
            QV_PREFETCH(&wave->envelope[edge[i].across & QV_EDGE_BITS]);
        QV_PREFETCH(&wave->map->point[edge[i].from]);
    }
    QV_PREFETCH(&wave->envelope[next->entry]);
    QV_PREFETCH(&wave->node[next->funnel.left]);
    QV_PREFETCH(&wave->node[next->funnel.right]);
    QV_PREFETCH(&wave->node[next->funnel.apex]);
}

bool qv_wavefront_spread(qv_build *build, const qv_map *map, qv_point source, qv_location place,
                         qv_wavefront *wave) {
    qv_pool *pool = &build->scratch;
    *wave = (qv_wavefront){.build = build, .map = map, .count = 1, .spare = QV_NONE};
    QV_NEW_NONE(pool, wave->envelope, 4 * (size_t)map->free_count);
    if (!QV_RESERVE(pool, wave->node, map->free_count) ||
        !QV_RESERVE(pool, wave->kept, map->free_count) ||
        !QV_RESERVE(pool, wave->corner, map->free_count) ||
        !QV_RESERVE(pool, wave->jump, map->free_count))
        return false;
    wave->node[0] = (qv_node){source, 0, 0, 0};
    wave->kept[0] = (qv_wavelet){.entry = QV_NONE};
    wave->jump[0] = 0;
    if (!start(wave, place)) return false;
    while (wave->queue.count) {
        /* How many funnels there will be is not known; two to a triangle is usual. */
        if (!qv_build_tick(build, "spreading", wave->count, wave->count / 2 + map->free_count))
            return false;
        qv_id slot = qv_heap_pop(&wave->queue);
        qv_wavelet *visit = &wave->waiting[slot];
        fetch_next(wave);
        qv_interval had = visit->share;
        bool alive = qv_wavelet_narrow(wave, visit);
        if (alive && (visit->share.from != had.from || visit->share.to != had.to)) {
            double least = qv_wavelet_least(wave, visit);
            visit->funnel.lower = qv_bound_below(map, least);
            if (qv_heap_has_less(&wave->queue, least)) {
                if (!qv_heap_push(pool, &wave->queue, least, slot)) return false;
                continue;
            }
        }
        qv_wavelet taken = *visit;
        visit->before = wave->spare;
        wave->spare = slot;
        if (alive && !qv_wavelet_is_met(wave, &taken) && !advance(wave, taken)) return false;
    }
    qv_pool_free(pool, wave->envelope);
    qv_pool_free(pool, wave->jump);
    return true;
}
