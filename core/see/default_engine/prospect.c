#include "see/default_engine/prospect.h"

#include "common/map/hourglass.h"

typedef struct spread {
    qv_id entry;
    unsigned bearings;
} spread;

typedef struct painter {
    const qv_map *map;
    qv_prospect *prospect;
    uint8_t *inward;  /* by half-edge: the bearings that can cross it into its triangle */
    uint8_t *outward; /* and out of it */
    uint8_t *blank;   /* the inward bearings that have no prospect yet */
    spread *stack;
} painter;

/* A bearing that runs along the edge, or within rounding of it, counts both ways. */
static void find_bearings(painter *paint, qv_id edge) {
    qv_point v = qv_sub(qv_head(paint->map, edge), qv_tail(paint->map, edge));
    const double across[4] = {-v.y, v.x - v.y, v.x, v.x + v.y};
    double margin = 1e-14 * (fabs(v.x) + fabs(v.y));
    unsigned in = 0, out = 0;
    for (unsigned k = 0; k < 4; k++) {
        unsigned left = across[k] >= -margin, right = across[k] <= margin;
        in |= left << k | right << (k + 4);
        out |= right << k | left << (k + 4);
    }
    paint->inward[edge] = (uint8_t)(in | in >> 1 | in << 7);
    paint->outward[edge] = (uint8_t)(out | out >> 1 | out << 7);
    paint->blank[edge] = qv_is_wall(paint->map, edge) ? 0 : paint->inward[edge];
}

/* Gives the value to every blank from which a line of those bearings can get to `entry`. */
static bool paint_back(painter *paint, qv_pool *pool, spread first, uint16_t value) {
    size_t depth = 0;
    paint->stack[depth++] = first;
    while (depth) {
        spread at = paint->stack[--depth];
        unsigned bearings = at.bearings & paint->blank[at.entry];
        if (!bearings) continue;
        paint->blank[at.entry] &= (uint8_t)~bearings;
        uint16_t *beyond = paint->prospect->beyond[at.entry];
        for (unsigned k = 0; k < QV_OCTANTS; k++) beyond[k] = bearings >> k & 1 ? value : beyond[k];
        if (!QV_RESERVE(pool, paint->stack, depth + 2)) return false;
        qv_id exit = qv_twin(paint->map, at.entry);
        paint->stack[depth++] = (spread){qv_next(exit), bearings};
        paint->stack[depth++] = (spread){qv_previous(exit), bearings};
    }
    return true;
}

static bool paint_all(qv_build *build, const qv_source *source, qv_prospect *prospect) {
    const qv_map *map = source->map;
    qv_pool *pool = &build->scratch;
    size_t edges = 4 * (size_t)map->free_count, count = 0;
    painter paint = {.map = map, .prospect = prospect};
    qv_keyed *order, *spare;
    QV_NEW(pool, paint.inward, edges);
    QV_NEW(pool, paint.outward, edges);
    QV_NEW(pool, paint.blank, edges);
    QV_NEW(pool, paint.stack, 64);
    QV_NEW(pool, order, edges);
    QV_NEW(pool, spare, edges);
    if (pool->failed) return false;
    double most = 1;
    for (qv_id edge = 0; edge < edges; edge++) {
        if (edge % 4 != 3) find_bearings(&paint, edge);
        if (source->inflow[edge] == INFINITY) continue;
        order[count++].id = edge;
        most = qv_max(most, source->inflow[edge]);
    }
    double scale = (QV_HOPELESS - 1) / most;
    prospect->per_length = scale / map->tolerance;
    for (size_t i = 0; i < count; i++)
        order[i].key = (uint64_t)(source->inflow[order[i].id] * scale);
    qv_sort(order, spare, count);
    for (size_t i = 0; i < count; i++) {
        qv_id side = order[i].id;
        uint16_t value = (uint16_t)order[i].key;
        if (!qv_build_tick(build, "bounding", i, count)) return false;
        qv_id later = order[i + 12 < count ? i + 12 : i].id;
        QV_PREFETCH(&paint.blank[later]);
        QV_PREFETCH(&paint.outward[later]);
        QV_PREFETCH(&map->edge[later]);
        QV_PREFETCH(prospect->beyond[later]);
        for (qv_id entry = side & ~3u; entry % 4 != 3; entry++) {
            if (entry == side) continue;
            qv_id exit = qv_next(entry) == side ? qv_previous(entry) : qv_next(entry);
            unsigned bearings = side % 4 == 3 ? 0xff : paint.outward[exit];
            if (!paint_back(&paint, pool, (spread){entry, bearings}, value)) return false;
        }
    }
    return true;
}

static bool has_side_inflow(const qv_source *source, qv_id t) {
    qv_id onward = qv_twin(source->map, 4 * (t + 1));
    return source->inflow[onward ^ 3] < INFINITY || source->inflow[4 * t + 3] < INFINITY;
}

static bool find_quiet(const qv_source *source, qv_hourglass_tree runs, qv_id first, qv_id size) {
    if (first >= runs.length) return true;
    bool quiet = true;
    for (qv_id t = first; size == QV_LEAF_TRIANGLES && t < qv_hourglass_end(runs, first, size); t++)
        quiet &= !has_side_inflow(source, runs.origin + t);
    for (qv_id half = 0; size > QV_LEAF_TRIANGLES && half < 2; half++)
        quiet &= find_quiet(source, runs, first + half * (size / 2), size / 2);
    return source->prospect->quiet[qv_hourglass_index(runs, first, size)] = quiet;
}

bool qv_prospect_build(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    qv_prospect *prospect = QV_NEW(&source->pool, source->prospect, 1);
    if (!prospect) return false;
    QV_NEW_NONE(&source->pool, prospect->beyond, 4 * (size_t)map->free_count);
    QV_NEW_ZERO(&source->pool, prospect->quiet, map->hourglass_start[map->free_sleeve_count]);
    if (source->pool.failed) return false;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        qv_hourglass_tree runs = qv_hourglass_tree_of(map, sleeve);
        find_quiet(source, runs, 0, qv_root_size(runs));
    }
    return paint_all(build, source, prospect);
}
