/* Builds the prospects by spreading each inflow backward along the lines that pass it.
 *
 * The inflows are taken in rising order, so the first value that a portal gets for an octant is its
 * least, and it is never visited for that octant again. With a linear sort that makes O(n) in all.
 * A set of octants is a byte, with bit k for octant k, so all eight spread together. */
#include "see/default_engine/prospect.h"

#include "common/map/hourglass.h"

/* The test of an edge against a diagonal rounds a few times, by 1e-16 of the edge's size each. A
 * direction within this share of the edge's own counts as crossing it both ways. Any value well
 * above those roundings is safe; a larger one only weakens the bounds. */
#define OCTANT_MARGIN 1e-14

enum {
    ALL_OCTANTS = 0xff,
    HALF_TURN_OCTANTS = QV_OCTANTS / 2,
    FIRST_SPREAD_ROOM = 64,    /* the stack grows from this */
    INFLOWS_FETCHED_AHEAD = 12 /* sorted inflows jump about the map; this affects only speed */
};

/* Lines in these octants that enter a triangle by this half-edge can get to the inflow at hand. */
typedef struct prospect_step {
    qv_id entry;
    unsigned octants;
} prospect_step;

typedef struct prospect_builder {
    const qv_map *map;
    qv_prospect *prospect;
    qv_pool *scratch;
    uint8_t
        *outward;   /* by half-edge: the octants in which a line can cross it out of its triangle */
    uint8_t *unset; /* those in which a line can cross it inward, and that have no prospect yet */
    prospect_step *stack;
} prospect_builder;

/* ---- The octants in which an edge can be crossed --------------------------------------------- */

/* Boundary k is the direction at the start of octant k, and at the end of the octant before. An
 * octant holds a direction that crosses an edge if either of its boundaries does. */
static uint8_t octants_beside(unsigned boundaries) {
    return (uint8_t)(boundaries | boundaries >> 1 | boundaries << (QV_OCTANTS - 1));
}

static void find_crossing_octants(prospect_builder *builder, qv_id edge) {
    const qv_map *map = builder->map;
    qv_point along = qv_sub(qv_head(map, edge), qv_tail(map, edge));
    double margin = OCTANT_MARGIN * (fabs(along.x) + fabs(along.y));

    /* The edge's cross products with the first four boundaries: (1, 0), (1, 1), (0, 1) and (-1, 1).
     * The triangle is on the edge's left, so a positive one points inward. */
    const double inwardness[HALF_TURN_OCTANTS] = {-along.y, along.x - along.y, along.x,
                                                  along.x + along.y};
    unsigned inward = 0, outward = 0;
    for (unsigned k = 0; k < HALF_TURN_OCTANTS; k++) {
        inward |= inwardness[k] >= -margin ? 1u << k : 0;
        outward |= inwardness[k] <= margin ? 1u << k : 0;
    }

    /* The other four boundaries are the opposites of these. */
    builder->outward[edge] = octants_beside(outward | inward << HALF_TURN_OCTANTS);
    builder->unset[edge] =
        qv_is_wall(map, edge) ? 0 : octants_beside(inward | outward << HALF_TURN_OCTANTS);
}

/* ---- Spreading ------------------------------------------------------------------------------- */

/* Gives the value to this portal, and to every portal from which a line could get to it, in each of
 * the octants that has none yet. Returns false if there is no memory. */
static bool spread_backward(prospect_builder *builder, prospect_step first, uint16_t value) {
    size_t depth = 0;
    builder->stack[depth++] = first;

    while (depth > 0) {
        prospect_step step = builder->stack[--depth];
        unsigned octants = step.octants & builder->unset[step.entry];
        if (!octants) continue;

        builder->unset[step.entry] &= (uint8_t)~octants;
        uint16_t *prospects = builder->prospect->beyond[step.entry];
        for (unsigned k = 0; k < QV_OCTANTS; k++)
            prospects[k] = octants >> k & 1 ? value : prospects[k];

        /* The line came out of the triangle behind, having entered that by either other edge. */
        if (!QV_RESERVE(builder->scratch, builder->stack, depth + 2)) return false;
        qv_id exit = qv_twin(builder->map, step.entry);
        builder->stack[depth++] = (prospect_step){qv_next(exit), octants};
        builder->stack[depth++] = (prospect_step){qv_previous(exit), octants};
    }
    return true;
}

/* A line has the half-edge `side` beside it if it enters the triangle by a second edge and leaves
 * by the third. `side` may also be the own slot of a triangle that holds the source, which is
 * beside every line through that triangle. */
static bool spread_inflow(prospect_builder *builder, qv_id side, uint16_t value) {
    for (qv_id entry = qv_first_edge(qv_triangle_of(side)); !qv_is_own_slot(entry); entry++) {
        if (entry == side) continue;
        unsigned octants =
            qv_is_own_slot(side) ? ALL_OCTANTS : builder->outward[qv_third_edge(entry, side)];
        if (!spread_backward(builder, (prospect_step){entry, octants}, value)) return false;
    }
    return true;
}

/* Lists the half-edges that have an inflow, in rising order, keyed by that inflow as a prospect.
 * The scale is chosen so that the greatest just fits. Returns how many there are. */
static size_t sort_inflows(const qv_source *source, qv_keyed *sorted, qv_keyed *spare) {
    size_t slots = qv_slot_count(source->map->free_count);
    size_t count = 0;
    double greatest = 1; /* not 0, since it divides */
    for (qv_id edge = 0; edge < slots; edge++) {
        if (source->inflow[edge] == INFINITY) continue;
        sorted[count++].id = edge;
        greatest = qv_max(greatest, source->inflow[edge]);
    }

    double scale = (QV_HOPELESS - 1) / greatest;
    source->prospect->per_length = scale / source->map->tolerance;
    for (size_t i = 0; i < count; i++)
        sorted[i].key = (uint64_t)(source->inflow[sorted[i].id] * scale);

    qv_sort(sorted, spare, count);
    return count;
}

QV_INLINE void fetch_for_spreading(const prospect_builder *builder, qv_id edge) {
    QV_PREFETCH(&builder->unset[edge]);
    QV_PREFETCH(&builder->outward[edge]);
    QV_PREFETCH(&builder->map->edge[edge]);
    QV_PREFETCH(builder->prospect->beyond[edge]);
}

static bool spread_all_inflows(qv_build *build, const qv_source *source) {
    qv_pool *scratch = &build->scratch;
    size_t slots = qv_slot_count(source->map->free_count);
    prospect_builder builder = {
        .map = source->map, .prospect = source->prospect, .scratch = scratch};
    qv_keyed *sorted, *spare;
    QV_NEW(scratch, builder.outward, slots);
    QV_NEW(scratch, builder.unset, slots);
    QV_NEW(scratch, builder.stack, FIRST_SPREAD_ROOM);
    QV_NEW(scratch, sorted, slots);
    QV_NEW(scratch, spare, slots);
    if (scratch->failed) return false;

    for (qv_id edge = 0; edge < slots; edge++)
        if (!qv_is_own_slot(edge)) find_crossing_octants(&builder, edge);

    size_t count = sort_inflows(source, sorted, spare);
    for (size_t i = 0; i < count; i++) {
        if (!qv_build_tick(build, "bounding", i, count)) return false;
        if (i + INFLOWS_FETCHED_AHEAD < count)
            fetch_for_spreading(&builder, sorted[i + INFLOWS_FETCHED_AHEAD].id);
        if (!spread_inflow(&builder, sorted[i].id, (uint16_t)sorted[i].key)) return false;
    }
    return true;
}

/* ---- Quiet hourglasses ----------------------------------------------------------------------- */

/* For a triangle inside a sleeve: whether no walk starts in it, or comes in by the edge that joins
 * it to neither of its neighbours in the sleeve. */
static bool is_quiet_triangle(const qv_source *source, qv_id triangle) {
    qv_id onward = qv_twin(source->map, qv_first_edge(triangle + 1));
    qv_id side = qv_third_edge(qv_first_edge(triangle), onward);
    return source->inflow[side] == INFINITY && source->inflow[qv_own_slot(triangle)] == INFINITY;
}

/* Marks the hourglass of `size` triangles from portal `first`, and all those within it. Returns
 * whether it is quiet. The recursion is O(log n) deep. */
static bool mark_quiet(const qv_source *source, qv_hourglass_tree tree, qv_id first, qv_id size) {
    if (first >= tree.length) return true;

    bool is_quiet = true;
    if (size == QV_LEAF_TRIANGLES) {
        qv_id end = qv_hourglass_end(tree, first, size);
        for (qv_id i = first; i < end && is_quiet; i++)
            is_quiet = is_quiet_triangle(source, tree.origin + i);
    } else {
        bool first_half_is_quiet = mark_quiet(source, tree, first, size / 2);
        bool second_half_is_quiet = mark_quiet(source, tree, first + size / 2, size / 2);
        is_quiet = first_half_is_quiet && second_half_is_quiet;
    }

    source->prospect->quiet[qv_hourglass_index(tree, first, size)] = is_quiet;
    return is_quiet;
}

bool qv_prospect_build(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    if (!QV_NEW(&source->pool, source->prospect, 1)) return false;

    /* With every bit set, each prospect starts as QV_HOPELESS. */
    qv_prospect *prospect = source->prospect;
    QV_NEW_NONE(&source->pool, prospect->beyond, qv_slot_count(map->free_count));
    QV_NEW_ZERO(&source->pool, prospect->quiet, map->hourglass_start[map->free_sleeve_count]);
    if (source->pool.failed) return false;

    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        qv_hourglass_tree tree = qv_hourglass_tree_of(map, sleeve);
        mark_quiet(source, tree, 0, qv_root_size(tree));
    }
    return spread_all_inflows(build, source);
}
