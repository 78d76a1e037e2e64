#include "common/wavefront/wavefront.h"

#include "common/visibility/cone.h"

bool qv_reserve_nodes(qv_wavefront *wave, size_t count) {
    const size_t most = QV_NONE - 1;
    if (count <= wave->node_capacity) return true;
    if (count > most) {
        wave->is_too_large = true;
        return false;
    }

    /* Growing by half makes adding a node take O(1) time on average. */
    size_t capacity = count < most - count / 2 ? count + count / 2 : most;
    QV_TRIM(wave->pool, wave->node, capacity);
    QV_TRIM(wave->pool, wave->corner, capacity);
    QV_TRIM(wave->pool, wave->skip_rank, capacity);
    if (wave->pool->failed) return false;

    wave->node_capacity = (qv_id)capacity;
    return true;
}

/* A node at which walks start. Its jump is the one step to the top. */
static qv_id add_start(qv_wavefront *wave, qv_point at) {
    qv_id id = wave->node_count;
    if (!qv_reserve_nodes(wave, (size_t)id + 1)) return QV_NONE;

    wave->node[id] = (qv_node){.at = at, .parent = QV_SOURCE_NODE, .skip = QV_SOURCE_NODE};
    wave->corner[id] = QV_NONE;
    wave->skip_rank[id] = id == QV_SOURCE_NODE ? 0 : 1;
    wave->node_count++;
    return id;
}

void qv_wavefront_forget_wavelets(qv_wavefront *wave) {
    wave->kept_count = 0;
    wave->waiting_count = 0;
    wave->free_slot = QV_NONE;
    wave->queue.count = 0;
}

bool qv_wavefront_restart(qv_wavefront *wave, qv_point top) {
    wave->is_too_large = false;
    wave->node_count = 0;
    qv_wavefront_forget_wavelets(wave);
    return add_start(wave, top) != QV_NONE;
}

void qv_wavefront_free(qv_wavefront *wave) {
    qv_pool_free(wave->pool, wave->node);
    qv_pool_free(wave->pool, wave->corner);
    qv_pool_free(wave->pool, wave->skip_rank);
    qv_pool_free(wave->pool, wave->kept);
    qv_pool_free(wave->pool, wave->waiting);
    qv_pool_free(wave->pool, wave->queue.items);
    qv_pool_free(wave->pool, wave->has_convoys);
    qv_pool_free(wave->pool, wave->convoys.slice);
    qv_pool_free(wave->pool, wave->convoys.pair);
    qv_pool_free(wave->pool, wave->convoys.pack);
    qv_pool_free(wave->pool, wave->convoys.pack_start);
}

qv_id qv_add_origin(qv_wavefront *wave, const qv_origin *origin) {
    qv_id start = add_start(wave, origin->start);
    if (start == QV_NONE || qv_same(origin->start, origin->at)) return start;

    QV_ASSERT(origin->location.kind == QV_ON_VERTEX && origin->is_one_sided);
    return qv_add_node(wave, start, qv_from(wave->map, origin->location.edge));
}

qv_id qv_leave_origin(qv_wavefront *wave, qv_id node, qv_location_kind kind, qv_id incident,
                      qv_departure departures[3]) {
    /* Every corner but the origin's own gets a node. Exit i starts at the i-th of them. */
    qv_id first = wave->node_count;
    qv_id corner_count = kind == QV_ON_VERTEX ? 2 : 3;
    for (qv_id i = 0; i < corner_count; i++)
        if (qv_add_node(wave, node, qv_from(wave->map, qv_nth_exit(incident, i))) == QV_NONE)
            return 0;

    qv_id exit_count = qv_exits_per_triangle((qv_location){kind, incident});
    for (qv_id i = 0; i < exit_count; i++) {
        qv_funnel funnel = {.left = first + (i + 1) % 3, .right = first + i, .apex = node};
        departures[i] = (qv_departure){qv_nth_exit(incident, i), funnel};
    }
    return exit_count;
}
