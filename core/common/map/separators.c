#include "common/map/separators.h"

#include "common/triangulation/edge_set.h"

/* The ranks on the two sides of an edge. It belongs to the separators in (below, above]. */
typedef struct rank_range {
    qv_id below, above;
} rank_range;

/* The separator of a range that a binary search meets first: the one whose number has the most
 * trailing zeros. It is `above` without the bits below the highest in which the two differ. */
static qv_id first_separator_in(rank_range range) {
    qv_id differing = range.below ^ range.above;
    for (unsigned shift = 1; shift < 32; shift *= 2) differing |= differing >> shift;
    return range.above & ~(differing >> 1);
}

/* A half-edge that runs east has its triangle above it. */
static bool separator_edge_runs_east(const qv_map *map, qv_separator_edge edge) {
    return qv_from(map, edge.edge) == edge.west;
}

static rank_range ranks_beside(const qv_separators *separators, const qv_map *map,
                               qv_separator_edge edge) {
    qv_id own = separators->rank[qv_triangle_of(edge.edge)];
    if (!separator_edge_runs_east(map, edge)) return (rank_range){own, map->triangle_count + 1};
    if (qv_is_frame_edge(map, edge.edge)) return (rank_range){0, own};
    return (rank_range){separators->rank[qv_triangle_of(qv_twin(map, edge.edge))], own};
}

/* ---- Searching ---- */

/* The last edge stored in a separator that does not start east of the point. */
static qv_separator_edge separator_edge_at(const qv_separators *separators, const qv_map *map,
                                           qv_id separator, qv_point point) {
    const qv_separator_edge *found = separators->edges + separators->start[separator];
    qv_id count = separators->start[separator + 1] - separators->start[separator];
    QV_ASSERT(count > 0);

    while (count > 1) {
        qv_id half = count / 2;
        if (!qv_precedes(point, map->point[found[half].west])) found += half;
        count -= half;
    }
    return *found;
}

qv_id qv_separators_search(const qv_separators *separators, const qv_map *map, qv_point point) {
    rank_range possible = {0, map->triangle_count + 1};
    while (possible.below < possible.above) {
        qv_id separator = first_separator_in(possible);
        qv_separator_edge edge = separator_edge_at(separators, map, separator, point);
        bool runs_east = separator_edge_runs_east(map, edge);
        qv_point east = runs_east ? qv_head(map, edge.edge) : qv_tail(map, edge.edge);

        /* One test decides every separator that this edge belongs to. */
        rank_range beside = ranks_beside(separators, map, edge);
        if (qv_orient(map->point[edge.west], east, point) >= 0)
            possible.below = beside.above;
        else
            possible.above = beside.below;
    }
    return separators->triangle[possible.below];
}

/* ---- Building ---- */

/* An edge on its way to its separator. */
typedef struct unplaced_edge {
    qv_separator_edge edge;
    qv_id separator;
} unplaced_edge;

typedef struct separator_builder {
    const qv_map *map;
    qv_separators *separators;
    qv_edge_set *lower;      /* by triangle: its half-edges that run east, and so bound it below */
    unplaced_edge *unplaced; /* every edge, from west to east */
    size_t edge_count;
} separator_builder;

/* Returns how many triangles lie just below this one. */
static uint8_t find_lower_edges(separator_builder *builder, qv_id triangle) {
    const qv_map *map = builder->map;
    qv_edge_set lower = 0;
    uint8_t below = 0;
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(triangle, i);
        if (!qv_precedes(qv_tail(map, edge), qv_head(map, edge))) continue;

        lower |= qv_edge_bit(edge);
        if (!qv_is_frame_edge(map, edge)) below++;
    }
    builder->lower[triangle] = lower;
    return below;
}

/* A topological sort. Depth first, so that a stack of thin triangles gets ranks in a row. */
static bool rank_triangles(qv_pool *scratch, separator_builder *builder) {
    const qv_map *map = builder->map;
    uint8_t *unranked_below; /* by triangle */
    qv_id *ready;
    QV_NEW(scratch, unranked_below, map->triangle_count);
    QV_NEW(scratch, ready, map->triangle_count);
    if (scratch->failed) return false;

    qv_id ready_count = 0;
    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++) {
        unranked_below[triangle] = find_lower_edges(builder, triangle);
        if (unranked_below[triangle] == 0) ready[ready_count++] = triangle;
    }

    qv_id rank = 0;
    while (ready_count > 0) {
        qv_id triangle = ready[--ready_count];
        rank++;
        builder->separators->triangle[rank] = triangle;
        builder->separators->rank[triangle] = rank;

        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            if (qv_has_edge(builder->lower, edge) || qv_is_frame_edge(map, edge)) continue;

            qv_id above = qv_triangle_of(qv_twin(map, edge));
            unranked_below[above]--;
            if (unranked_below[above] == 0) ready[ready_count++] = above;
        }
    }
    QV_ASSERT(rank == map->triangle_count);

    qv_pool_free(scratch, unranked_below);
    qv_pool_free(scratch, ready);
    return true;
}

/* One half-edge stands for each edge. This is its western corner, or QV_NONE for any other. */
QV_INLINE qv_id west_corner_if_chosen(const separator_builder *builder, qv_id edge) {
    if (qv_is_own_slot(edge)) return QV_NONE;
    if (qv_has_edge(builder->lower, edge)) return qv_from(builder->map, edge);
    return qv_is_frame_edge(builder->map, edge) ? qv_to(builder->map, edge) : QV_NONE;
}

/* A counting sort by western vertex. `next` is zero, with an item for each vertex. */
static void list_edges_from_west(separator_builder *builder, const qv_id *by_x, qv_id *next) {
    const qv_map *map = builder->map;
    qv_id slots = (qv_id)qv_slot_count(map->triangle_count);
    for (qv_id edge = 0; edge < slots; edge++) {
        qv_id west = west_corner_if_chosen(builder, edge);
        if (west != QV_NONE) next[qv_vertex(map, west)]++;
    }

    qv_id listed = 0;
    for (qv_id i = 0; i < map->vertex_count; i++) {
        qv_id count = next[by_x[i]];
        next[by_x[i]] = listed;
        listed += count;
    }
    QV_ASSERT(listed == builder->edge_count);

    for (qv_id edge = 0; edge < slots; edge++) {
        qv_separator_edge chosen = {west_corner_if_chosen(builder, edge), edge};
        if (chosen.west == QV_NONE) continue;

        qv_id separator = first_separator_in(ranks_beside(builder->separators, map, chosen));
        qv_id vertex = qv_vertex(map, chosen.west);
        builder->unplaced[next[vertex]++] = (unplaced_edge){chosen, separator};
    }
}

/* A second counting sort, which keeps that order. The counts are made two items on, so that after
 * summing, each separator's start is one item on; placing its edges turns that into its end, which
 * is where the next starts. */
static void place_edges_in_separators(const separator_builder *builder, qv_id start_count) {
    qv_id *start = builder->separators->start;
    for (size_t i = 0; i < builder->edge_count; i++) start[builder->unplaced[i].separator + 2]++;
    for (qv_id i = 1; i < start_count; i++) start[i] += start[i - 1];

    for (size_t i = 0; i < builder->edge_count; i++) {
        qv_id *next = &start[builder->unplaced[i].separator + 1];
        builder->separators->edges[*next] = builder->unplaced[i].edge;
        *next += 1;
    }
}

bool qv_separators_build(qv_build *build, qv_map *map, const qv_id *by_x,
                         qv_separators *separators) {
    qv_pool *scratch = &build->scratch;
    qv_id triangles = map->triangle_count;
    qv_id separator_count = triangles + 2; /* one for each rank, those beyond the frame too */
    qv_id start_count = separator_count + 2;

    /* Every edge but the frame's has two half-edges. */
    separator_builder builder = {.map = map,
                                 .separators = separators,
                                 .edge_count = (3 * (size_t)triangles + QV_FRAME_VERTICES) / 2};
    qv_id *next_at_vertex;
    QV_NEW(scratch, builder.lower, triangles);
    QV_NEW_ZERO(scratch, next_at_vertex, map->vertex_count);
    QV_NEW(scratch, builder.unplaced, builder.edge_count);
    QV_NEW(&map->pool, separators->rank, triangles);
    QV_NEW(&map->pool, separators->triangle, triangles + 1);
    QV_NEW_ZERO(&map->pool, separators->start, start_count);
    QV_NEW(&map->pool, separators->edges, builder.edge_count);
    if (scratch->failed || map->pool.failed) return false;

    if (!rank_triangles(scratch, &builder)) return false;
    list_edges_from_west(&builder, by_x, next_at_vertex);
    place_edges_in_separators(&builder, start_count);
    return true;
}
