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

static void hold_portal(qv_traffic *traffic, qv_id entry) {
    if (!QV_RESERVE(traffic->convoy.wave->pool, traffic->held, traffic->held_count + 1)) return;
    size_t soonest = all_steps(traffic) + LEAST_WAIT_FOR_FLUSH;
    if (traffic->held_count == 0 && traffic->flush_at < soonest) traffic->flush_at = soonest;
    traffic->held[traffic->held_count++] = entry;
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
    QV_NEW_ZERO(pool, traffic->convoy.wave->has_convoys, slots);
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

static void log_convoy(qv_traffic *traffic) {
    const qv_convoy *convoy = &traffic->convoy;
    size_t size = traffic->log_size + 2 + convoy->pack_count;
    if (convoy->pack_count == 0 || !QV_RESERVE(convoy->wave->pool, traffic->log, size)) return;

    qv_id *record = traffic->log + traffic->log_size;
    record[0] = qv_triangle_of(convoy->entry);
    record[1] = convoy->pack_count;
    memcpy(record + 2, convoy->pack, convoy->pack_count * sizeof *record);
    traffic->log_size = size;
    convoy->wave->has_convoys[convoy->entry] = true;
}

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
    log_convoy(traffic);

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

/* The list of held portals grows as the convoys go on. */
static bool flush_traffic(qv_build *build, qv_traffic *traffic) {
    traffic->flush_count++;
    traffic->flush_cost = 0;
    for (size_t i = 0; i < traffic->held_count; i++) {
        qv_id entry = traffic->held[i];
        if (traffic->portal[entry].rows != QV_NONE && !flush_down_to(build, traffic, entry))
            return false;
    }
    traffic->held_count = 0;
    traffic->flush_at = all_steps(traffic) + traffic->flush_cost;
    return true;
}

static bool is_flush_due(const qv_traffic *traffic) {
    return traffic->held_count > 0 && all_steps(traffic) >= traffic->flush_at;
}

bool qv_traffic_is_due(const qv_traffic *traffic) {
    const qv_heap *wavelets = &traffic->convoy.wave->queue;
    if (wavelets->count == 0 || is_flush_due(traffic)) return true;
    return traffic->queue.count > 0 && !qv_heap_has_less(wavelets, qv_heap_least(&traffic->queue));
}

bool qv_traffic_step(qv_build *build, qv_traffic *traffic) {
    if (is_flush_due(traffic)) return flush_traffic(build, traffic);
    if (traffic->queue.count == 0)
        return move_convoy(build, traffic, traffic->held[--traffic->held_count]);

    /* A portal that has become busy since has let its row go, and any new one is held. */
    qv_id entry = qv_heap_pop(&traffic->queue);
    return is_busy(traffic, entry) || move_convoy(build, traffic, entry);
}

/* ---- The result ------------------------------------------------------------------------------ */

/* A counting sort of the log by triangle. */
static bool list_packs(const qv_traffic *traffic) {
    qv_wavefront *wave = traffic->convoy.wave;
    const qv_id *log = traffic->log;
    if (traffic->log_size >= QV_NONE) {
        wave->is_too_large = true;
        return false;
    }

    qv_id *start = QV_NEW_ZERO(wave->pool, wave->convoys.pack_start, wave->map->free_count + 2);
    if (!start) return false;
    for (size_t i = 0; i < traffic->log_size; i += 2 + log[i + 1]) start[log[i] + 2] += log[i + 1];
    for (qv_id triangle = 1; triangle < wave->map->free_count + 2; triangle++)
        start[triangle] += start[triangle - 1];

    qv_id *pack = QV_NEW(wave->pool, wave->convoys.pack, start[wave->map->free_count + 1]);
    if (!pack) return false;
    for (size_t i = 0; i < traffic->log_size; i += 2 + log[i + 1]) {
        memcpy(pack + start[log[i] + 1], log + i + 2, log[i + 1] * sizeof *pack);
        start[log[i] + 1] += log[i + 1];
    }
    return true;
}

bool qv_traffic_finish(qv_traffic *traffic) {
    qv_pool *pool = traffic->convoy.wave->pool;
    void *arrays[] = {traffic->convoy.pack, traffic->convoy.cell, traffic->convoy.best_node,
                      traffic->portal,      traffic->queue.items, traffic->held,
                      traffic->upstream,    traffic->whole};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) qv_pool_free(pool, arrays[i]);

    bool listed = traffic->log_size == 0 || list_packs(traffic);
    qv_pool_free(pool, traffic->log);
    return listed;
}
