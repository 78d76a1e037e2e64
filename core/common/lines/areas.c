#include "common/lines/areas.h"

enum {
    /* A segment is copied into this many slabs on average, beyond its first and last. More slabs
     * would take more memory, and fewer would make each query read more. */
    COPIES_PER_SEGMENT = 2
};

static bool is_area_ring(const qv_ring *ring) {
    return ring->kind != QV_RING_WALL;
}

/* It never falls as y rises, so a segment is in the slab of every height that it spans. */
static qv_id slab_at(const qv_areas *areas, double y) {
    return (qv_id)qv_min(areas->slab_count - 1, (y - areas->low) * areas->slabs_per_unit);
}

static void choose_slabs(qv_areas *areas, const qv_ring *rings, size_t count) {
    double segments = 0, climb = 0;
    areas->low = INFINITY;
    areas->high = -INFINITY;
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; is_area_ring(&rings[r]) && i < rings[r].count; i++) {
            double y = qv_ring_point(&rings[r], i).y;
            areas->low = qv_min(areas->low, y);
            areas->high = qv_max(areas->high, y);
            climb += fabs(qv_ring_point(&rings[r], i + 1).y - y);
            segments++;
        }
    }

    areas->slab_count = 1;
    if (climb == 0) return;
    areas->slabs_per_unit = COPIES_PER_SEGMENT * segments / climb;
    areas->slab_count += (qv_id)((areas->high - areas->low) * areas->slabs_per_unit);
}

/* One half of a counting sort: with no `edge` array yet it counts, and with one it places. */
static void deal_out_edges(qv_areas *areas, const qv_ring *rings, size_t count) {
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; is_area_ring(&rings[r]) && i < rings[r].count; i++) {
            qv_area_edge edge = {.a = qv_ring_point(&rings[r], i),
                                 .b = qv_ring_point(&rings[r], i + 1),
                                 .ring = (qv_id)r,
                                 .is_outer = rings[r].kind == QV_RING_OUTER};
            qv_id last = slab_at(areas, qv_max(edge.a.y, edge.b.y));

            for (qv_id slab = slab_at(areas, qv_min(edge.a.y, edge.b.y)); slab <= last; slab++) {
                if (areas->edge)
                    areas->edge[areas->slab_start[slab + 1]++] = edge;
                else
                    areas->slab_start[slab + 2]++;
            }
        }
    }
}

qv_areas *qv_areas_build(qv_pool *pool, const qv_ring *rings, size_t count) {
    qv_areas *areas;
    if (!QV_NEW_ZERO(pool, areas, 1)) return NULL;
    choose_slabs(areas, rings, count);

    size_t *start = QV_NEW_ZERO(pool, areas->slab_start, (size_t)areas->slab_count + 2);
    if (!start) return NULL;
    deal_out_edges(areas, rings, count);
    for (size_t slab = 1; slab < (size_t)areas->slab_count + 2; slab++)
        start[slab] += start[slab - 1];

    if (!QV_NEW(pool, areas->edge, start[areas->slab_count + 1])) return NULL;
    deal_out_edges(areas, rings, count);
    return areas;
}

qv_id qv_area_at(const qv_areas *areas, qv_point point) {
    if (point.y < areas->low || point.y > areas->high) return QV_NONE;
    qv_id slab = slab_at(areas, point.y);
    size_t end = areas->slab_start[slab + 1];

    ptrdiff_t depth = 0;
    qv_id found = QV_NONE;
    bool is_inside = false;
    for (size_t i = areas->slab_start[slab]; i < end; i++) {
        const qv_area_edge *edge = &areas->edge[i];
        if (qv_crosses_eastward_ray(edge->a, edge->b, point)) is_inside = !is_inside;
        if (i + 1 < end && edge[1].ring == edge->ring) continue;

        /* A hole follows its outer ring, so the last ring to raise the depth from 0 is one whose
         * area holds the point. */
        if (is_inside && edge->is_outer && depth <= 0) found = edge->ring;
        if (is_inside) depth += edge->is_outer ? 1 : -1;
        is_inside = false;
    }
    return depth > 0 ? found : QV_NONE;
}
