#include "common/wavefront/spread.h"

#include "common/wavefront/envelope.h"
#include "common/wavefront/opposing.h"
#include "common/wavefront/portal.h"

/* No path can beat the straight line from a lone origin, so its triangles are sealed against
 * wavelets that come back. The mark is in the envelope of the own slot, which has no other use. */
static void seal(qv_wavefront *wave, qv_id triangle) {
    wave->envelope[qv_own_slot(triangle)].top = 0;
}

static bool is_sealed(const qv_wavefront *wave, qv_id triangle) {
    return wave->envelope[qv_own_slot(triangle)].top != QV_NONE;
}

/* Queues a funnel at the far side of its exit, unless it is already beaten there. */
static bool send_on(qv_wavefront *wave, qv_id before, qv_departure departure) {
    const qv_map *map = wave->map;
    if (qv_is_wall(map, departure.exit)) return true;
    qv_id entry = qv_twin(map, departure.exit);
    if (is_sealed(wave, qv_triangle_of(entry))) return true;
    QV_PREFETCH(&map->edge[entry]);

    qv_wavelet wavelet = qv_wavelet_at(entry, departure.funnel, before);
    if (!qv_wavelet_narrow(wave, &wavelet)) return true;

    double least = qv_wavelet_least(wave, &wavelet);
    wavelet.funnel.lower = qv_bound_below(map, least);
    return qv_enqueue(wave, &wavelet, least);
}

/* Each triangle that the origin stands in keeps a funnel that is the origin alone. */
static bool set_out(qv_wavefront *wave, const qv_origin *origin, qv_id node) {
    const qv_map *map = wave->map;
    qv_funnel alone = {node, node, node, qv_bound_below(map, origin->length)};

    for (qv_id i = 0; i < qv_incident_count(map, origin->location); i++) {
        qv_id incident = qv_incident_edge(map, origin->location, i);
        if (!qv_origin_stands_in(map, origin, incident)) continue;

        qv_id triangle = qv_triangle_of(incident);
        qv_wavelet wavelet = qv_wavelet_at(qv_own_slot(triangle), alone, QV_NONE);
        qv_id kept = qv_keep_wavelet(wave, &wavelet);
        if (node == QV_SOURCE_NODE) seal(wave, triangle);

        qv_departure departures[3];
        qv_id count = qv_leave_origin(wave, node, origin->location.kind, incident, departures);
        if (kept == QV_NONE || count == 0) return false;
        for (qv_id k = 0; k < count; k++)
            if (!send_on(wave, kept, departures[k])) return false;
    }
    return true;
}

static bool cross_triangle(qv_wavefront *wave, const qv_wavelet *wavelet) {
    qv_funnel parts[2];
    if (!qv_split_funnel(wave, wavelet->funnel, qv_opposite(wave->map, wavelet->entry), parts))
        return false;

    qv_id kept = qv_keep_wavelet(wave, wavelet);
    return kept != QV_NONE &&
           send_on(wave, kept, (qv_departure){qv_previous(wavelet->entry), parts[QV_LEFT]}) &&
           send_on(wave, kept, (qv_departure){qv_next(wavelet->entry), parts[QV_RIGHT]});
}

/* On a large map, each wavelet in the queue leads to another part of memory. */
static void prefetch_next_wavelet(const qv_wavefront *wave) {
    const size_t long_queue = 256; /* under this, all of the wavefront stays in the cache */
    const qv_keyed *queued = wave->queue.items;
    if (wave->queue.count < long_queue) return;
    QV_PREFETCH(&wave->waiting[queued[1].id]);
    QV_PREFETCH(&wave->waiting[queued[2].id]);

    const qv_wavelet *next = &wave->waiting[queued[0].id];
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(qv_triangle_of(next->entry), i);
        if (!qv_is_wall(wave->map, edge)) QV_PREFETCH(&wave->envelope[qv_twin(wave->map, edge)]);
        QV_PREFETCH(&wave->map->point[qv_from(wave->map, edge)]);
    }

    QV_PREFETCH(&wave->envelope[next->entry]);
    QV_PREFETCH(&wave->node[next->funnel.left]);
    QV_PREFETCH(&wave->node[next->funnel.right]);
    QV_PREFETCH(&wave->node[next->funnel.apex]);
}

/* Takes the nearest wavelet. Rivals that were kept while it waited may have beaten it, or left it
 * only a further part of its portal, so that it must wait again. */
static bool take_nearest(qv_wavefront *wave) {
    qv_id slot = qv_heap_pop(&wave->queue);
    qv_wavelet *waiting = &wave->waiting[slot];
    prefetch_next_wavelet(wave);

    qv_interval had = waiting->interval;
    bool is_alive = qv_wavelet_narrow(wave, waiting);
    if (is_alive && (waiting->interval.from != had.from || waiting->interval.to != had.to)) {
        double least = qv_wavelet_least(wave, waiting);
        waiting->funnel.lower = qv_bound_below(wave->map, least);
        if (qv_heap_has_less(&wave->queue, least))
            return qv_heap_push(wave->pool, &wave->queue, least, slot);
    }

    qv_wavelet wavelet = qv_take_waiting(wave, slot);
    if (!is_alive || qv_wavelet_is_opposed(wave, &wavelet)) return true;
    return cross_triangle(wave, &wavelet);
}

static bool run_to_the_end(qv_build *build, qv_wavefront *wave) {
    while (wave->queue.count) {
        /* How many funnels there will be is not known; two to a triangle is usual. */
        size_t expected = wave->kept_count / 2 + wave->map->free_count;
        if (!qv_build_tick(build, "spreading", wave->kept_count, expected)) return false;
        if (!take_nearest(wave)) return false;
    }
    return true;
}

static bool set_out_from_all(qv_wavefront *wave, const qv_origin *origins, qv_id count,
                             qv_id *origin_node) {
    for (qv_id i = 0; i < count; i++) {
        bool is_alone = count == 1 && origins[i].length == 0;
        origin_node[i] = is_alone ? QV_SOURCE_NODE : qv_add_origin(wave, &origins[i]);
        if (origin_node[i] == QV_NONE || !set_out(wave, &origins[i], origin_node[i])) return false;
    }
    return true;
}

bool qv_wavefront_spread(qv_build *build, const qv_map *map, const qv_origin *origins, qv_id count,
                         qv_id *origin_node, qv_wavefront *wave) {
    qv_pool *pool = &build->scratch;
    *wave = (qv_wavefront){.map = map, .pool = pool};
    QV_NEW_NONE(pool, wave->envelope, qv_slot_count(map->free_count));
    if (!QV_RESERVE(pool, wave->kept, map->free_count) || !qv_reserve_nodes(wave, map->free_count))
        return false;

    bool spread = qv_wavefront_restart(wave, count ? origins[0].at : map->low) &&
                  set_out_from_all(wave, origins, count, origin_node) &&
                  run_to_the_end(build, wave);
    if (wave->is_too_large)
        qv_build_fail(build, QV_TOO_LARGE, "the shortest path map needs over 2^32 funnels");

    qv_pool_free(pool, wave->envelope);
    qv_pool_free(pool, wave->skip_rank);
    wave->envelope = NULL;
    wave->skip_rank = NULL;
    return spread;
}
