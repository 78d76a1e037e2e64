/* Builds the prospects by passing each inflow backward along the lines that have it beside them.
 *
 *              /\             A line that enters a triangle leaves by one of the other two edges,
 *        side /  \ exit       and has the third beside it. So an entry's prospect is the least of:
 *            /   _\.->          - the inflow of each edge that can be the side;
 *           /__.'__\            - the prospect of each edge that can be the exit.
 *             / entry         The first is known at once. The second is found by relaxing.
 *
 * Lines that head for the source get their prospects from nearer triangles, and other lines from
 * further ones. So a few passes, outward and inward in turn, settle most. What they leave is
 * settled as by Dijkstra's algorithm, the least first, so a prospect falls again only within one
 * bucket of the queue. There is a bucket for every few triangles, which makes it O(n) in all. */
#include "see/default_engine/prospect.h"

#include "common/map/hourglass.h"

/* All three affect only speed. */
enum {
    WARM_UP_PASSES = 2,
    TRIANGLES_FOR_EACH_BUCKET = 4,
    TRIANGLES_FETCHED_AHEAD = 8 /* the passes jump about the map */
};

enum {
    SETTLED = UINT16_MAX /* in place of a bucket */
};

/* A triangle's place in the queue. It is void once the triangle has been given an earlier one. */
typedef struct ticket {
    qv_id triangle, next;
} ticket;

typedef struct prospect_builder {
    const qv_map *map;
    qv_build *build;
    qv_prospects *beyond;
    qv_prospects *mask;      /* by set of octants: it keeps those, and makes the rest hopeless */
    qv_octant_set *entering; /* by half-edge: in which a line can enter by it; none at a wall */

    /* A bucket queue of the triangles that have news ahead of them, by the least of that news. */
    unsigned bucket_shift; /* from a prospect to its bucket */
    uint16_t *due;         /* by triangle: its bucket, or SETTLED; 0 until it is first settled */
    qv_id *bucket;         /* the first of a list of tickets */
    ticket *tickets;
    size_t ticket_count;
} prospect_builder;

/* ---- Within one triangle --------------------------------------------------------------------- */

static void make_masks(qv_prospects *mask) {
    mask[0] = qv_all_octants_at(QV_HOPELESS);
    for (unsigned k = 0; k < QV_OCTANTS; k++) {
        qv_prospects without = qv_all_octants_at(QV_HOPELESS);
        without.in[k] = 0;
        for (unsigned lower = 0; lower < 1u << k; lower++)
            mask[1u << k | lower] = qv_lesser_prospects(mask[lower], without);
    }
}

/* They are kept with the exit of the triangle behind. A wall's are its own, and stay hopeless. */
QV_INLINE qv_prospects *prospects_of_entry(const prospect_builder *builder, qv_id entry) {
    return &builder->beyond[qv_twin_or_self(builder->map, entry)];
}

/* The factor from an inflow to a prospect, chosen so that all fit. No inflow is more than the
 * longer of the paths to its portal's ends. */
static double scale_of_prospects(const qv_source *source) {
    double longest = source->map->tolerance; /* not 0, since it divides */
    for (qv_id id = 0; id < source->node_count; id++)
        longest = qv_max(longest, source->node[id].length);
    return (QV_HOPELESS - 1) / (double)qv_bound_above(source->map, longest);
}

/* Gives each entry the inflows that a line can pass in this triangle alone. The own slot's is 0
 * where an origin stands, and is beside every line. Its prospects stay hopeless. */
QV_INLINE void start_prospects(const prospect_builder *builder, const float *inflow, double scale,
                               qv_id triangle) {
    const qv_map *map = builder->map;
    qv_id first = qv_first_edge(triangle);

    qv_prospects value[QV_SLOTS_PER_TRIANGLE], leaving[3];
    for (qv_id i = 0; i < QV_SLOTS_PER_TRIANGLE; i++)
        value[i] = qv_all_octants_at((int16_t)qv_min(inflow[first + i] * scale, QV_HOPELESS));

    qv_octant_set inward[3];
    for (qv_id i = 0; i < 3; i++) {
        qv_point along = qv_sub(qv_tail(map, first + (i + 1) % 3), qv_tail(map, first + i));
        inward[i] = qv_octants_crossing(along);
        leaving[i] = builder->mask[qv_opposite_octants(inward[i])];
    }

    for (qv_id i = 0; i < 3; i++) {
        qv_id one = (i + 1) % 3, other = (i + 2) % 3;
        qv_prospects beside = qv_lesser_prospects(qv_masked(value[other], leaving[one]),
                                                  qv_masked(value[one], leaving[other]));

        qv_id entering = qv_choose(qv_is_wall(map, first + i), 0, inward[i]);
        builder->entering[first + i] = (qv_octant_set)entering;
        *prospects_of_entry(builder, first + i) =
            qv_masked(qv_lesser_prospects(beside, value[QV_OWN_SLOT]), builder->mask[entering]);
    }
    builder->beyond[qv_own_slot(triangle)] = qv_all_octants_at(QV_HOPELESS);
}

/* ---- From triangle to triangle --------------------------------------------------------------- */

/* What a line that enters a triangle by its i-th edge can hope for beyond the other two. */
QV_INLINE qv_prospects onward_prospects(const prospect_builder *builder, qv_id triangle, qv_id i) {
    const qv_prospects *beyond = &builder->beyond[qv_first_edge(triangle)];
    return qv_masked(qv_lesser_prospects(beyond[(i + 1) % 3], beyond[(i + 2) % 3]),
                     builder->mask[builder->entering[qv_edge_of(triangle, i)]]);
}

static qv_id bucket_count(const prospect_builder *builder) {
    return ((qv_id)QV_HOPELESS >> builder->bucket_shift) + 1;
}

/* Tells a triangle that some prospects ahead of it have fallen. */
QV_INLINE void queue_news(prospect_builder *builder, qv_id triangle, qv_prospects news) {
    uint16_t bucket = (uint16_t)(qv_least_prospect(news) >> builder->bucket_shift);
    if (builder->due[triangle] <= bucket) return;
    if (!QV_RESERVE(&builder->build->scratch, builder->tickets, builder->ticket_count + 1)) return;

    builder->due[triangle] = bucket;
    builder->tickets[builder->ticket_count] = (ticket){triangle, builder->bucket[bucket]};
    builder->bucket[bucket] = (qv_id)builder->ticket_count++;
}

QV_INLINE void settle_triangle(prospect_builder *builder, qv_id triangle) {
    builder->due[triangle] = SETTLED;
    for (qv_id i = 0; i < 3; i++) {
        qv_id entry = qv_edge_of(triangle, i);
        qv_prospects onward = onward_prospects(builder, triangle, i);
        qv_prospects *known = prospects_of_entry(builder, entry);
        qv_octant_set lowered = qv_octants_below(onward, *known);
        if (!lowered) continue;

        *known = qv_lesser_prospects(onward, *known);
        queue_news(builder, qv_triangle_of(qv_twin(builder->map, entry)),
                   qv_masked(onward, builder->mask[lowered]));
    }
}

/* The i-th triangle of a pass, once one further on has been fetched. Passes go each way in turn. */
QV_INLINE qv_id triangle_in_pass(const prospect_builder *builder, const qv_source *source, int pass,
                                 qv_id i) {
    qv_id last = source->outward_count - 1;
    qv_id ahead = i + TRIANGLES_FETCHED_AHEAD < last ? i + TRIANGLES_FETCHED_AHEAD : last;
    qv_id edge = qv_first_edge(source->outward[pass % 2 == 0 ? ahead : last - ahead]);
    QV_PREFETCH(&builder->map->edge[edge]);
    QV_PREFETCH(&builder->beyond[edge]);
    QV_PREFETCH(&builder->entering[edge]);
    return source->outward[pass % 2 == 0 ? i : last - i];
}

static void warm_up(prospect_builder builder, const qv_source *source, int pass) {
    for (qv_id i = 0; i < source->outward_count; i++) {
        qv_id triangle = triangle_in_pass(&builder, source, pass, i);
        for (qv_id k = 0; k < 3; k++) {
            qv_prospects *known = prospects_of_entry(&builder, qv_edge_of(triangle, k));
            *known = qv_lesser_prospects(onward_prospects(&builder, triangle, k), *known);
        }
    }
}

static void settle_all(prospect_builder *builder, const qv_source *source) {
    for (qv_id i = 0; i < source->outward_count; i++)
        settle_triangle(builder, triangle_in_pass(builder, source, WARM_UP_PASSES, i));

    for (qv_id bucket = 0; bucket < bucket_count(builder); bucket++) {
        while (builder->bucket[bucket] != QV_NONE) {
            ticket first = builder->tickets[builder->bucket[bucket]];
            builder->bucket[bucket] = first.next;
            if (builder->due[first.triangle] == bucket) settle_triangle(builder, first.triangle);
        }
    }
}

static bool spread_prospects(prospect_builder *builder, const qv_source *source) {
    double scale = scale_of_prospects(source);
    source->prospect->per_length = scale * builder->map->per_tolerance;
    make_masks(builder->mask);
    for (qv_id triangle = 0; triangle < builder->map->free_count; triangle++)
        start_prospects(builder, source->inflow, scale, triangle);

    for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
        if (!qv_build_report(builder->build, "bounding", (size_t)pass, WARM_UP_PASSES + 1))
            return false;
        warm_up(*builder, source, pass);
    }
    settle_all(builder, source);
    return !builder->build->scratch.failed;
}

static bool find_prospects(qv_build *build, const qv_source *source) {
    const qv_map *map = source->map;
    qv_pool *scratch = &build->scratch;
    prospect_builder builder = {.map = map, .build = build, .beyond = source->prospect->beyond};
    while (bucket_count(&builder) > 1 + map->free_count / TRIANGLES_FOR_EACH_BUCKET)
        builder.bucket_shift++;

    QV_NEW(scratch, builder.mask, 1u << QV_OCTANTS);
    QV_NEW(scratch, builder.entering, qv_slot_count(map->free_count));
    QV_NEW_ZERO(scratch, builder.due, map->free_count);
    QV_NEW_NONE(scratch, builder.bucket, bucket_count(&builder));
    bool is_done = !scratch->failed && spread_prospects(&builder, source);

    qv_pool_free(scratch, builder.mask);
    qv_pool_free(scratch, builder.entering);
    qv_pool_free(scratch, builder.due);
    qv_pool_free(scratch, builder.bucket);
    qv_pool_free(scratch, builder.tickets);
    return is_done;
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

    qv_prospect *prospect = source->prospect;
    QV_NEW(&source->pool, prospect->beyond, qv_slot_count(map->free_count));
    QV_NEW_ZERO(&source->pool, prospect->quiet, map->hourglass_start[map->free_sleeve_count]);
    if (source->pool.failed) return false;

    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        qv_hourglass_tree tree = qv_hourglass_tree_of(map, sleeve);
        mark_quiet(source, tree, 0, qv_root_size(tree));
    }

    bool is_done = find_prospects(build, source);
    qv_pool_free(&source->pool, source->outward);
    source->outward = NULL;
    return is_done;
}
