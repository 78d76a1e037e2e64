#include "common/wavefront/spread.h"

#include "common/wavefront/convoy/traffic.h"
#include "common/wavefront/envelope.h"
#include "common/wavefront/opposing.h"
#include "common/wavefront/portal.h"

/* A wavelet that comes to a crowded portal joins a convoy. Convoys save memory where there are many
 * funnels, and cost time where there are few. So the bar is the map's `crowd` at first, and falls
 * once crowds have added much to the size of the whole. These affect only speed and memory. */
enum {
    FUNNELS_IN_LARGE_MAP = 2,      /* the bar once the surplus is spent */
    TRIANGLES_FOR_EACH_SURPLUS = 2 /* a surplus funnel is one that only the high bar lets by */
};

typedef struct spreading {
    qv_wavefront *wave;
    qv_traffic traffic;
    uint8_t *crossings;  /* by half-edge: the wavelets that have come in by it */
    qv_id surplus;       /* how many more such funnels there may be */
    qv_wavelet *runners; /* a stack of those that have yet to run on into a dead end */
} spreading;

/* Counts the wavelet if it may cross as one. */
static bool is_crowded(spreading *spread, qv_id entry) {
    uint8_t *crossings = &spread->crossings[entry];
    if (*crossings >= spread->wave->map->crowd) return true;
    if (*crossings >= FUNNELS_IN_LARGE_MAP) {
        if (spread->surplus == 0) return true;
        spread->surplus--;
    }
    ++*crossings;
    return false;
}

/* Queues a funnel at the far side of its exit, unless it is already beaten there. */
static bool send_on(qv_wavefront *wave, qv_id before, qv_departure departure) {
    const qv_map *map = wave->map;
    if (qv_is_wall(map, departure.exit)) return true;
    qv_id entry = qv_twin(map, departure.exit);
    if (qv_is_sealed(wave, qv_triangle_of(entry))) return true;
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
        if (node == QV_SOURCE_NODE) qv_seal(wave, triangle);

        if (origin->is_in_sliver) return kept != QV_NONE;

        qv_departure departures[3];
        qv_id count = qv_leave_origin(wave, node, origin->location.kind, incident, departures);
        if (kept == QV_NONE || count == 0) return false;
        for (qv_id k = 0; k < count; k++)
            if (!send_on(wave, kept, departures[k])) return false;
    }
    return true;
}

/* ---- Dead ends ------------------------------------------------------------------------------- */

/* Most of a map is dead ends, and most of those are entered by one wavelet alone. So a wavelet that
 * has all of its portal does not wait its turn there: it runs on, depth first, wherever no other
 * has been. The order changes no distance. If a rival does come later, it has cost one funnel too
 * many in some triangles. */
QV_INLINE bool may_run_ahead(const qv_wavefront *wave, qv_id exit) {
    const qv_map *map = wave->map;
    if (qv_has_edge(map->ways, exit)) return false;

    qv_id entry = qv_twin(map, exit);
    return wave->envelope[entry].newest == QV_NONE && wave->envelope[exit].newest == QV_NONE &&
           !qv_is_sealed(wave, qv_triangle_of(entry));
}

/* Takes a wavelet across its triangle, and on through the dead ends there if it may. */
static bool cross_triangle(spreading *spread, qv_wavelet wavelet) {
    qv_wavefront *wave = spread->wave;
    const qv_map *map = wave->map;
    bool has_whole_portal = qv_is_whole_portal(wavelet.interval);

    for (size_t depth = 0;; wavelet = spread->runners[--depth]) {
        qv_funnel parts[2];
        if (!qv_split_funnel(wave, wavelet.funnel, qv_opposite(map, wavelet.entry), parts))
            return false;
        qv_id kept = qv_keep_wavelet(wave, &wavelet);
        if (kept == QV_NONE || !QV_RESERVE(wave->pool, spread->runners, depth + 2)) return false;

        for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
            qv_id exit = qv_exit_on_side(wavelet.entry, side);
            if (qv_is_wall(map, exit)) continue;

            if (has_whole_portal && may_run_ahead(wave, exit)) {
                qv_wavelet *runner = &spread->runners[depth++];
                parts[side].lower = qv_bound_below(map, qv_funnel_least(wave, &parts[side]));
                *runner = qv_wavelet_at(qv_twin(map, exit), parts[side], kept);
                spread->crossings[runner->entry]++;
            } else if (!send_on(wave, kept, (qv_departure){exit, parts[side]})) {
                return false;
            }
        }
        if (depth == 0) return true;
    }
}

/* ---- In order of distance -------------------------------------------------------------------- */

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
static bool take_nearest(spreading *spread) {
    qv_wavefront *wave = spread->wave;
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
    if (is_crowded(spread, wavelet.entry)) return qv_traffic_board(&spread->traffic, &wavelet);
    return cross_triangle(spread, wavelet);
}

static bool move_traffic(qv_build *build, spreading *spread) {
    qv_traffic *traffic = &spread->traffic;
    if (!qv_traffic_step(build, traffic)) return false;

    while (traffic->whole_count > 0)
        if (!send_on(spread->wave, QV_NONE, traffic->whole[--traffic->whole_count])) return false;
    return true;
}

static bool run_to_the_end(qv_build *build, spreading *spread) {
    const qv_wavefront *wave = spread->wave;
    for (size_t steps = 0;; steps++) {
        bool went_on;
        if (!qv_traffic_is_idle(&spread->traffic) && qv_traffic_is_due(&spread->traffic))
            went_on = move_traffic(build, spread);
        else if (wave->queue.count > 0)
            went_on = take_nearest(spread);
        else
            return true;

        if (!went_on || !qv_report_spreading(build, wave, steps)) return false;
    }
}

static bool is_lone_origin(const qv_origin *origins, qv_id count) {
    return count == 1 && origins[0].length == 0;
}

static bool set_out_from_all(qv_wavefront *wave, const qv_origin *origins, qv_id count,
                             qv_id *origin_node) {
    for (qv_id i = 0; i < count; i++) {
        bool is_alone = is_lone_origin(origins, count);
        origin_node[i] = is_alone ? QV_SOURCE_NODE : qv_add_origin(wave, &origins[i]);
        if (origin_node[i] == QV_NONE || !set_out(wave, &origins[i], origin_node[i])) return false;
    }
    return true;
}

bool qv_wavefront_spread(qv_build *build, const qv_map *map, const qv_origin *origins, qv_id count,
                         qv_id *origin_node, qv_wavefront *wave) {
    qv_pool *pool = &build->scratch;
    *wave = (qv_wavefront){.map = map, .pool = pool};
    spreading spread = {
        .wave = wave,
        .traffic = {.convoy = {.wave = wave, .has_one_origin = is_lone_origin(origins, count)}},
        .surplus = map->free_count / TRIANGLES_FOR_EACH_SURPLUS};
    QV_NEW_NONE(pool, wave->envelope, qv_slot_count(map->free_count));
    QV_NEW_ZERO(pool, spread.crossings, qv_slot_count(map->free_count));
    if (!QV_RESERVE(pool, wave->kept, map->free_count) || !qv_reserve_nodes(wave, map->free_count))
        return false;

    bool is_done = qv_wavefront_restart(wave, count ? origins[0].at : map->low) &&
                   set_out_from_all(wave, origins, count, origin_node) &&
                   run_to_the_end(build, &spread) && qv_traffic_finish(&spread.traffic);
    if (wave->is_too_large)
        qv_build_fail(build, QV_TOO_LARGE, "the shortest path map needs over 2^32 funnels");

    qv_pool_free(pool, spread.crossings);
    qv_pool_free(pool, spread.runners);
    qv_pool_free(pool, wave->envelope);
    qv_pool_free(pool, wave->skip_rank);
    wave->envelope = NULL;
    wave->skip_rank = NULL;
    return is_done;
}
