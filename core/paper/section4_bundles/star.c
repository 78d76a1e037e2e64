/* Solves a star: puts its regular spokes in order round the centre and round the source, runs the
 * two passes over them, and then answers the degenerate ones one by one. */
#include "paper/section4_bundles/star.h"
#include "common/base/invariant.h"

/* The regular spokes in their two orders. The three arrays share work->order. */
typedef struct spoke_orders {
    qv_id count;
    qv_id *round_source; /* the spokes, by the paths to their far ends */
    qv_id *round_centre; /* by spoke: how many come before it there */
    qv_id *spare;
} spoke_orders;

enum {
    SPOKE_ORDER_ARRAYS = 3
};

static void answer_if_degenerate(qv_star *star, qv_id id) {
    qv_workspace *work = star->work;
    if (!work->spokes[id].degenerate) return;
    work->counts[QV_COUNTER_DEGENERATE_RAYS]++;
    work->counts[QV_COUNTER_SEGMENT_QUERIES]++;

    double length_before = star->best->length;
    qv_track_walk(&work->spokes[id].track);
    qv_star_credit(star, id, length_before);
}

/* A segment query skips what is much worse than the best walk so far. Taken in their order, each
 * spoke could be a little better than the last, so they are taken from coarse to fine. */
static void answer_degenerate_spokes(qv_star *star) {
    size_t widest = 1;
    while (2 * widest <= star->count) widest *= 2;

    for (size_t stride = widest; stride > 0; stride /= 2)
        for (size_t place = stride; place <= star->count; place += 2 * stride)
            answer_if_degenerate(star, (qv_id)(place - 1));
}

/* Going counterclockwise from the path to the centre, whether the Euler tour ends and starts again
 * before it comes to this path. */
static bool is_past_end_of_tour(const qv_star *star, qv_rank rank) {
    return qv_rank_before(rank, star->rank);
}

static bool is_earlier_round_source(const void *context, qv_id a, qv_id b) {
    const qv_star *star = context;
    qv_rank one = star->work->spokes[a].far_end.rank;
    qv_rank other = star->work->spokes[b].far_end.rank;

    bool other_is_past_end = is_past_end_of_tour(star, other);
    if (is_past_end_of_tour(star, one) != other_is_past_end) return other_is_past_end;
    return qv_rank_before(one, other);
}

/* How many regions on a path is, counterclockwise from the path to the centre. It is from 0 up to
 * all of them, since a path in the centre's own region may be a full turn on. */
static qv_id regions_from_centre(const qv_star *star, qv_rank rank) {
    const qv_decomposition *decomposition = star->source->decomposition;
    qv_id cuts = qv_cuts_up_to(decomposition, rank);
    if (is_past_end_of_tour(star, rank)) cuts += decomposition->region_count;

    qv_id regions = cuts - qv_cuts_up_to(decomposition, star->rank);
    QV_ASSERT(regions <= decomposition->region_count);
    return regions;
}

/* The pass for the right is the pass for the left in a mirror, which reverses all three counts. */
static void run_bundle_pass(qv_star *star, const spoke_orders *orders, int side) {
    bool is_mirrored = side == QV_RIGHT;
    qv_id full_turn = star->source->decomposition->region_count;

    for (qv_id i = 0; i < orders->count; i++) {
        qv_id last = orders->count - 1;
        qv_id spoke = orders->round_source[is_mirrored ? last - i : i];
        qv_id order = orders->round_centre[spoke];
        qv_id region = regions_from_centre(star, star->work->spokes[spoke].far_end.rank);
        star->work->bundles[i] = (qv_bundle){.spoke = spoke,
                                             .order = is_mirrored ? last - order : order,
                                             .region = is_mirrored ? full_turn - region : region};
    }
    qv_bundles_pass(star, orders->count, side, orders->spare);
}

void qv_star_solve(qv_star *star) {
    const qv_source *source = star->source;
    qv_workspace *work = star->work;
    size_t room = star->count;
    if (room == 0) return;
    if (!QV_RESERVE(&work->pool, work->order, SPOKE_ORDER_ARRAYS * room)) return;
    if (!QV_RESERVE(&work->pool, work->bundles, room)) return;

    star->rank = qv_rank_of(source, qv_site_of_node(source, star->centre.root), star->centre.at);
    qv_id *regular = work->order;
    spoke_orders orders = {
        .round_source = regular, .spare = regular + room, .round_centre = regular + 2 * room};
    orders.count = qv_list_regular_spokes(star, regular, orders.spare);

    /* The list comes in the order round the centre, which is noted before it is sorted again. */
    for (qv_id i = 0; i < orders.count; i++) orders.round_centre[regular[i]] = i;
    qv_sort_by(regular, orders.spare, orders.count, is_earlier_round_source, star);

    run_bundle_pass(star, &orders, QV_LEFT);
    run_bundle_pass(star, &orders, QV_RIGHT);
    answer_degenerate_spokes(star);

    for (qv_id i = 0; i < orders.count; i++)
        if (!work->spokes[regular[i]].searched) work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
    work->track_stretch_count = 0;
}
