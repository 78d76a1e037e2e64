#include "common/map/separators.h"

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

/* Which way an edge runs cannot be predicted, so the loops here have no branch on that. They write
 * each half-edge at the end of a list, and then lengthen the list or not. */
typedef struct separator_builder {
    const qv_map *map;
    qv_separators *separators;
    qv_id *column;           /* by corner: the place of its vertex in the order from west to east */
    qv_edge_set *lower;      /* by triangle: its half-edges that run east, and so bound it below */
    qv_id *chosen;           /* one half-edge for each edge, as in qv_separator_edge */
    unplaced_edge *unplaced; /* every edge, from west to east */
    size_t edge_count;
} separator_builder;

static void number_columns(separator_builder *builder, const qv_id *by_x) {
    const qv_map *map = builder->map;
    for (qv_id i = 0; i < map->vertex_count; i++) builder->column[by_x[i]] = i;
    for (qv_id corner = map->vertex_count; corner < map->corner_count; corner++)
        builder->column[corner] = builder->column[map->vertex[corner]];
}

/* Also counts the triangles that lie just below each. */
static void find_lower_edges(separator_builder *builder, uint8_t *below) {
    const qv_map *map = builder->map;
    size_t chosen = 0;
    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++) {
        qv_id first = qv_first_edge(triangle);
        unsigned lower = 0, inner = 0;
        for (qv_id i = 0; i < 3; i++) {
            bool runs_east = builder->column[qv_from(map, first + i)] <
                             builder->column[qv_from(map, first + (i + 1) % 3)];
            bool is_on_frame = qv_is_frame_edge(map, first + i);
            lower |= (unsigned)runs_east << i;
            inner += runs_east & !is_on_frame;
            builder->chosen[chosen] = first + i;
            chosen += runs_east | is_on_frame;
        }
        builder->lower[triangle] = (qv_edge_set)lower;
        below[triangle] = (uint8_t)inner;
    }
    QV_ASSERT(chosen == builder->edge_count);
}

/* A topological sort. Depth first, so that a stack of thin triangles gets ranks in a row. */
static bool rank_triangles(qv_pool *scratch, separator_builder *builder) {
    const qv_map *map = builder->map;
    uint8_t *unranked_below; /* by triangle */
    qv_id *ready;
    QV_NEW(scratch, unranked_below, map->triangle_count);
    QV_NEW(scratch, ready, map->triangle_count + 1);
    if (scratch->failed) return false;

    find_lower_edges(builder, unranked_below);
    qv_id ready_count = 0;
    for (int i = 0; i < QV_FRAME_VERTICES; i++) {
        qv_id triangle = qv_triangle_of(map->frame_edge[i]);
        if (unranked_below[triangle] != 0) continue;
        ready[ready_count++] = triangle;
        unranked_below[triangle] = UINT8_MAX; /* it may have a second edge on the frame */
    }

    qv_id rank = 0;
    while (ready_count > 0) {
        qv_id triangle = ready[--ready_count];
        rank++;
        builder->separators->triangle[rank] = triangle;
        builder->separators->rank[triangle] = rank;

        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            if (QV_RARELY(qv_is_frame_edge(map, edge))) continue;

            bool is_above = !qv_has_edge(builder->lower, edge);
            qv_id neighbour = qv_triangle_of(qv_twin(map, edge));
            unranked_below[neighbour] -= is_above;
            ready[ready_count] = neighbour;
            ready_count += is_above & (unranked_below[neighbour] == 0);
        }
    }
    QV_ASSERT(rank == map->triangle_count);

    qv_pool_free(scratch, unranked_below);
    qv_pool_free(scratch, ready);
    return true;
}

QV_INLINE qv_separator_edge chosen_edge(const separator_builder *builder, size_t i) {
    qv_id edge = builder->chosen[i];
    bool runs_east = QV_USUALLY(qv_has_edge(builder->lower, edge));
    return (qv_separator_edge){qv_from(builder->map, runs_east ? edge : qv_next(edge)), edge};
}

/* A counting sort by western vertex. `next` is zero, with an item for each column and one more. */
static void list_edges_from_west(separator_builder *builder, qv_id *next) {
    const qv_map *map = builder->map;
    for (size_t i = 0; i < builder->edge_count; i++)
        next[builder->column[chosen_edge(builder, i).west] + 1]++;
    for (qv_id column = 0; column < map->vertex_count; column++) next[column + 1] += next[column];

    for (size_t i = 0; i < builder->edge_count; i++) {
        qv_separator_edge edge = chosen_edge(builder, i);
        qv_id separator = first_separator_in(ranks_beside(builder->separators, map, edge));
        builder->unplaced[next[builder->column[edge.west]]++] = (unplaced_edge){edge, separator};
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
    qv_id *next_in_column;
    QV_NEW(scratch, builder.column, map->corner_count);
    QV_NEW(scratch, builder.chosen, builder.edge_count + 1);
    QV_NEW(scratch, builder.lower, triangles);
    QV_NEW_ZERO(scratch, next_in_column, map->vertex_count + 1);
    QV_NEW(scratch, builder.unplaced, builder.edge_count);
    QV_NEW(&map->pool, separators->rank, triangles);
    QV_NEW(&map->pool, separators->triangle, triangles + 1);
    QV_NEW_ZERO(&map->pool, separators->start, start_count);
    QV_NEW(&map->pool, separators->edges, builder.edge_count);
    if (scratch->failed || map->pool.failed) return false;

    number_columns(&builder, by_x);
    if (!rank_triangles(scratch, &builder)) return false;
    list_edges_from_west(&builder, next_in_column);
    place_edges_in_separators(&builder, start_count);
    return true;
}
