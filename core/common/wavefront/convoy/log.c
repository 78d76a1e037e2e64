/* Records each step of a convoy, and in the end lists the packs of each triangle for queries. */
#include "common/base/sort.h"
#include "common/wavefront/convoy/convoy.h"

enum {
    RECORD_HEADER = 2, /* the half-edge and the count */

    /* A query tests each listed pack. Where many convoys have come through one portal, their packs
     * are paired once more. It affects only speed and memory. */
    MOST_PACKS_FOR_PORTAL = 6 * QV_LONGEST_ROW
};

void qv_log_convoy(qv_convoy_log *log, const qv_convoy *convoy) {
    size_t size = log->size + RECORD_HEADER + convoy->pack_count;
    if (convoy->pack_count == 0 || !QV_RESERVE(convoy->wave->pool, log->record, size)) return;

    qv_id *record = log->record + log->size;
    record[0] = convoy->entry;
    record[1] = convoy->pack_count;
    memcpy(record + RECORD_HEADER, convoy->pack, convoy->pack_count * sizeof *record);
    log->size = size;
}

/* A counting sort by half-edge. `start` is zero, with an item for each and two more. */
static void sort_log(const qv_convoy_log *log, size_t edge_count, qv_id *start, qv_id *pack) {
    const qv_id *end = log->record + log->size;
    for (const qv_id *record = log->record; record < end; record += RECORD_HEADER + record[1])
        start[record[0] + 2] += record[1];
    for (size_t edge = 1; edge < edge_count + 2; edge++) start[edge] += start[edge - 1];

    for (const qv_id *record = log->record; record < end; record += RECORD_HEADER + record[1]) {
        memcpy(pack + start[record[0] + 1], record + RECORD_HEADER, record[1] * sizeof *pack);
        start[record[0] + 1] += record[1];
    }
}

static bool pack_lies_further_left(const void *convoy, qv_id a, qv_id b) {
    return qv_middle_of(qv_extent_of_pack(convoy, a)) < qv_middle_of(qv_extent_of_pack(convoy, b));
}

/* Makes one convoy of the packs that came in by a half-edge, and returns how many it has. None is
 * opened: rows that interleave would be taken apart anew at each portal. */
static qv_id gather_packs(qv_convoy *convoy, qv_id entry, qv_id *pack, qv_id count) {
    if (!QV_RESERVE(convoy->wave->pool, convoy->pack, count)) return count;
    qv_convoy_move_to(convoy, entry);
    convoy->first_new_slice = convoy->wave->convoys.slice_count;
    convoy->pack_count = count;
    memcpy(convoy->pack, pack, count * sizeof *pack);

    qv_sort_by(convoy->pack, pack, count, pack_lies_further_left, convoy);
    qv_convoy_thin_out(convoy);
    qv_pair_packs(convoy);
    memcpy(pack, convoy->pack, convoy->pack_count * sizeof *pack);
    return convoy->pack_count;
}

bool qv_list_packs(const qv_convoy_log *log, qv_convoy *convoy) {
    qv_wavefront *wave = convoy->wave;
    qv_convoys *all = &wave->convoys;
    size_t edge_count = qv_slot_count(wave->map->free_count);
    wave->is_too_large = log->size >= QV_NONE;
    if (log->size == 0 || wave->is_too_large) return !wave->is_too_large;

    qv_id *start, *sorted;
    QV_NEW_ZERO(wave->pool, start, edge_count + 2);
    QV_NEW(wave->pool, wave->has_convoys, edge_count);
    QV_NEW(wave->pool, all->pack_start, wave->map->free_count + 1);
    if (!QV_NEW(wave->pool, sorted, log->size)) return false;
    sort_log(log, edge_count, start, sorted);

    qv_pack_list listed = {0};
    for (qv_id edge = 0; edge < edge_count && !wave->pool->failed; edge++) {
        qv_id *pack = sorted + start[edge];
        qv_id count = start[edge + 1] - start[edge];
        if (count > MOST_PACKS_FOR_PORTAL) count = gather_packs(convoy, edge, pack, count);

        if (qv_edge_index(edge) == 0) all->pack_start[qv_triangle_of(edge)] = listed.count;
        wave->has_convoys[edge] = count > 0;
        if (count > 0) qv_list_in_layers(convoy, edge, (qv_pack_list){pack, count}, &listed);
    }
    all->pack_start[wave->map->free_count] = listed.count;
    all->pack = listed.pack;

    qv_pool_free(wave->pool, start);
    qv_pool_free(wave->pool, sorted);
    QV_TRIM(wave->pool, all->pack, listed.count);
    return !wave->pool->failed;
}
