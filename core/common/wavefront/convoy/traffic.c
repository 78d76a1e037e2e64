#include "common/wavefront/convoy/traffic.h"

/* These affect only speed and memory. */
enum {
    CONVOYS_UNTIL_BUSY = 2,
    LEAST_WAIT_FOR_FLUSH = 64 /* in steps */
};

static size_t all_steps(const qv_traffic *traffic) {
    return traffic->steps + traffic->convoy.wave->kept_count;
}

static bool is_busy(const qv_traffic *traffic, qv_id entry) {
    return traffic->portal[entry].convoys >= CONVOYS_UNTIL_BUSY;
}

/* ---- Coming to a portal ---------------------------------------------------------------------- */

/* Held portals are in the order of their nearer ends, which wavelets have reached. */
static void hold_portal(qv_traffic *traffic, qv_id entry) {
    const qv_convoy *convoy = &traffic->convoy;
    const qv_wavefront *wave = convoy->wave;
    size_t soonest = all_steps(traffic) + LEAST_WAIT_FOR_FLUSH;
    if (traffic->held.count == 0 && traffic->flush_at < soonest) traffic->flush_at = soonest;

    double key = INFINITY;
    const qv_id ends[2] = {qv_from(wave->map, entry), qv_to(wave->map, entry)};
    for (int i = 0; i < 2; i++) {
        qv_id node = convoy->best_node[ends[i]];
        if (node != QV_NONE) key = qv_min(key, wave->node[node].length);
    }
    qv_heap_push(wave->pool, &traffic->held, key, entry);
}

static void wait_at_portal(qv_traffic *traffic, qv_id entry, qv_id row, double key) {
    qv_id *rows = &traffic->portal[entry].rows;
    if (!is_busy(traffic, entry))
        qv_heap_push(traffic->convoy.wave->pool, &traffic->queue, key, entry);
    else if (*rows == QV_NONE)
        hold_portal(traffic, entry);
    qv_row_push(&traffic->convoy, rows, row, false);
}

static bool start_traffic(qv_traffic *traffic) {
    const qv_map *map = traffic->convoy.wave->map;
    qv_pool *pool = traffic->convoy.wave->pool;
    size_t slots = qv_slot_count(map->free_count);
    QV_NEW(pool, traffic->portal, slots);
    if (!QV_NEW_NONE(pool, traffic->convoy.best_node, map->corner_count)) return false;

    for (size_t edge = 0; edge < slots; edge++)
        traffic->portal[edge] = (qv_portal_traffic){.rows = QV_NONE};
    traffic->convoy.free_cells = QV_NONE;
    traffic->convoy.margin = qv_wedge_margin(map);
    return true;
}

bool qv_traffic_board(qv_traffic *traffic, const qv_wavelet *wavelet) {
    qv_convoy *convoy = &traffic->convoy;
    if (!traffic->portal && !start_traffic(traffic)) return false;

    qv_slice whole = {wavelet->funnel, {QV_OPEN_SIDE, QV_OPEN_SIDE}, -INFINITY};
    qv_id slice = qv_add_slice(convoy, whole), row = QV_NONE;
    if (slice != QV_NONE) qv_row_push(convoy, &row, slice, false);
    if (row == QV_NONE) return false;

    wait_at_portal(traffic, wavelet->entry, row,
                   qv_length_of_bound(convoy->wave->map, wavelet->funnel.lower));
    return !convoy->wave->pool->failed;
}

/* ---- Crossing a triangle --------------------------------------------------------------------- */

/* Returns whether the row is one slice with no border, which then leaves the traffic. It may do so
 * only into a new sleeve, so that a sleeve's list of classes stays short. */
static bool leaves_as_wavelet(qv_traffic *traffic, qv_id exit, qv_id row) {
    qv_convoy *convoy = &traffic->convoy;
    const qv_map *map = convoy->wave->map;
    qv_row_cell first = convoy->cell[row];
    if (first.next != QV_NONE || qv_is_pair(first.pack)) return false;

    const qv_slice *slice = qv_slice_in(convoy, first.pack);
    qv_id ahead = qv_triangle_of(qv_twin(map, exit));
    if (!qv_is_open(slice, QV_LEFT) || !qv_is_open(slice, QV_RIGHT) ||
        qv_sleeve(map, ahead) == qv_sleeve(map, qv_triangle_of(exit)))
        return false;

    if (QV_RESERVE(convoy->wave->pool, traffic->whole, traffic->whole_count + 1))
        traffic->whole[traffic->whole_count++] = (qv_departure){exit, slice->funnel};
    return true;
}

/* About the least length that a row has at the convoy's portal. */
static double key_of_row(const qv_convoy *convoy, qv_id row) {
    double least = INFINITY;
    for (; row != QV_NONE; row = convoy->cell[row].next) {
        qv_id slice = qv_outer_slice(convoy, convoy->cell[row].pack, QV_LEFT);
        double middle = qv_middle_of(qv_extent_of_pack(convoy, slice));
        least = qv_min(least, qv_sample_slice(convoy, slice, middle).length);
    }
    return least;
}

static void send_row(qv_traffic *traffic, qv_id exit, qv_id row) {
    qv_convoy *convoy = &traffic->convoy;
    qv_id entry = qv_twin(convoy->wave->map, exit);
    if (qv_is_sealed(convoy->wave, qv_triangle_of(entry)) ||
        leaves_as_wavelet(traffic, exit, row)) {
        while (row != QV_NONE) qv_row_pop(convoy, &row);
        return;
    }

    qv_convoy_move_to(convoy, entry);
    wait_at_portal(traffic, entry, row, is_busy(traffic, entry) ? 0 : key_of_row(convoy, row));
}

static bool move_convoy(qv_build *build, qv_traffic *traffic, qv_id entry) {
    qv_convoy *convoy = &traffic->convoy;
    qv_portal_traffic *portal = &traffic->portal[entry];
    if (portal->rows == QV_NONE) return true;

    qv_convoy_form(convoy, entry, portal->rows);
    portal->rows = QV_NONE;
    if (convoy->pack_count > 0) portal->convoys++;
    qv_log_convoy(&traffic->log, convoy);

    qv_id rows[2];
    qv_convoy_divide(convoy, rows);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (rows[side] != QV_NONE) send_row(traffic, qv_exit_on_side(entry, side), rows[side]);

    traffic->steps++;
    return !convoy->wave->pool->failed && qv_report_spreading(build, convoy->wave, traffic->steps);
}

/* ---- Flushing -------------------------------------------------------------------------------- */

/* A busy portal that leads to this one, and that the present flush has not come by; or QV_NONE. */
static qv_id next_upstream(const qv_traffic *traffic, qv_id entry) {
    qv_id exit = qv_twin(traffic->convoy.wave->map, entry);
    const qv_id before[2] = {qv_next(exit), qv_previous(exit)};
    for (int i = 0; i < 2; i++)
        if (is_busy(traffic, before[i]) && traffic->portal[before[i]].flush != traffic->flush_count)
            return before[i];
    return QV_NONE;
}

/* A depth-first search upstream, which moves each portal's convoy as it returns from there. */
static bool flush_down_to(qv_build *build, qv_traffic *traffic, qv_id entry) {
    size_t depth = 0;
    while (entry != QV_NONE) {
        traffic->portal[entry].flush = traffic->flush_count;
        qv_id before = next_upstream(traffic, entry);
        if (before != QV_NONE) {
            if (!QV_RESERVE(traffic->convoy.wave->pool, traffic->upstream, depth + 1)) return false;
            traffic->upstream[depth++] = entry;
            entry = before;
            continue;
        }

        traffic->flush_cost++;
        if (!move_convoy(build, traffic, entry)) return false;
        entry = depth > 0 ? traffic->upstream[--depth] : QV_NONE;
    }
    return true;
}

/* More portals are held as the convoys go on, and are flushed in turn. */
static bool flush_traffic(qv_build *build, qv_traffic *traffic) {
    traffic->flush_count++;
    traffic->flush_cost = 0;
    while (traffic->held.count > 0) {
        qv_id entry = qv_heap_pop(&traffic->held);
        if (traffic->portal[entry].rows != QV_NONE && !flush_down_to(build, traffic, entry))
            return false;
    }
    traffic->flush_at = all_steps(traffic) + traffic->flush_cost;
    return true;
}

static bool is_flush_due(const qv_traffic *traffic) {
    return traffic->held.count > 0 && all_steps(traffic) >= traffic->flush_at;
}

bool qv_traffic_is_due(const qv_traffic *traffic) {
    const qv_heap *wavelets = &traffic->convoy.wave->queue;
    if (wavelets->count == 0 || is_flush_due(traffic)) return true;
    return traffic->queue.count > 0 && !qv_heap_has_less(wavelets, qv_heap_least(&traffic->queue));
}

bool qv_traffic_step(qv_build *build, qv_traffic *traffic) {
    if (is_flush_due(traffic)) return flush_traffic(build, traffic);
    if (traffic->queue.count == 0) return move_convoy(build, traffic, qv_heap_pop(&traffic->held));

    /* A portal that has become busy since has let its row go, and any new one is held. */
    qv_id entry = qv_heap_pop(&traffic->queue);
    return is_busy(traffic, entry) || move_convoy(build, traffic, entry);
}

bool qv_traffic_finish(qv_traffic *traffic) {
    qv_convoy *convoy = &traffic->convoy;
    qv_pool *pool = convoy->wave->pool;
    qv_pool_free(pool, traffic->portal);
    bool is_listed = qv_list_packs(&traffic->log, convoy);

    void *rest[] = {convoy->pack,      convoy->cell,   convoy->best_node,   traffic->queue.items,
                    traffic->upstream, traffic->whole, traffic->held.items, traffic->log.record};
    for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) qv_pool_free(pool, rest[i]);
    return is_listed;
}
