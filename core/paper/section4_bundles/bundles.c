/* One pass of the bundles: pruning, and then the search of what is left, region by region. The two
 * passes share this code, since `turn` and `zone` already count the mirrored way in the second. */
#include "paper/section4_bundles/star.h"

typedef struct pass {
    qv_star *star;
    qv_bundle *bundle;
    int side;
    qv_id home; /* the region of the path to the centre */
    qv_id *top; /* the bundle sequence */
    qv_id top_count;
} pass;

static qv_spoke *spoke_of(const pass *p, qv_id bundle) {
    return &p->star->work->spokes[p->bundle[bundle].spoke];
}

static bool path_crosses(const pass *p, qv_id path, qv_id spoke) {
    const qv_reading *end = &spoke_of(p, path)->ends[1];
    return qv_paths_cross(&p->star->source->decomposition->paths,
                          (qv_route){0, end->rank.knot, end->arrival.at},
                          &spoke_of(p, spoke)->whole);
}

/* The first top bundle that reaches beyond this place round the centre. */
static qv_id first_beyond(const pass *p, qv_id turn) {
    qv_id low = 0, high = p->top_count;
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (p->bundle[p->top[middle]].last_turn < turn)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The paths that cross the new spoke are a prefix of the later bundles, each wrap index before its
 * children. They are pruned, and the new path wraps round the rest. */
static void take(pass *p, qv_id id) {
    qv_bundle *bundle = p->bundle, *fresh = &bundle[id];
    qv_id place = first_beyond(p, fresh->turn);
    qv_id first = place < p->top_count ? p->top[place] : QV_NONE;
    if (first != QV_NONE && bundle[first].turn < fresh->turn) return; /* shut in by that bundle */
    qv_id last = first == QV_NONE ? QV_NONE : p->top[p->top_count - 1];
    while (first != QV_NONE && path_crosses(p, first, id)) {
        const qv_bundle *pruned = &bundle[first];
        if (first == last) last = pruned->last_child;
        if (pruned->first_child != QV_NONE) bundle[pruned->last_child].next = pruned->next;
        first = pruned->first_child != QV_NONE ? pruned->first_child : pruned->next;
    }
    fresh->first_child = first;
    fresh->last_child = last;
    fresh->next = QV_NONE;
    fresh->last_turn = first == QV_NONE ? fresh->turn : bundle[last].last_turn;
    fresh->first_leaf = first == QV_NONE ? id : bundle[first].first_leaf;
    if (place) bundle[p->top[place - 1]].next = id;
    p->top[place] = id;
    p->top_count = place + 1;
}

static qv_id zone_at(const pass *p, qv_id ahead) {
    qv_id count = p->star->source->decomposition->zone_count;
    return (p->side > 0 ? p->home + ahead : p->home + count - ahead) % count;
}

/* The last region from `from` up to before `to` whose boundary the spoke crosses, or else `from`.
 * The range may pass the end of the regions' numbers, and is then two. */
static qv_id last_crossed(const pass *p, const qv_spoke *spoke, qv_id from, qv_id to) {
    qv_id count = p->star->source->decomposition->zone_count;
    while (to > from + 1) {
        qv_id last = zone_at(p, to - 1), room = p->side > 0 ? last : count - 1 - last;
        qv_id span = to - from - 2 < room ? to - from - 2 : room;
        qv_id found =
            p->side > 0 ? qv_range_search(p->star->source, &spoke->whole, last - span, last, true)
                        : qv_range_search(p->star->source, &spoke->whole, last, last + span, false);
        if (found != QV_NONE) return to - 1 - (p->side > 0 ? last - found : found - last);
        to -= span + 1;
    }
    return from;
}

static void scan(const pass *p, qv_id id, qv_id from, qv_id to) {
    qv_spoke *spoke = spoke_of(p, id);
    if (spoke->hidden_side == -p->side) return;
    double before = p->star->best->length;
    spoke->searched = true;
    for (qv_id ahead = from; ahead <= to; ahead++)
        qv_run_try_zone(&spoke->run, zone_at(p, ahead), spoke->ends);
    if (p->star->best->length < before) p->star->winner = p->bundle[id].spoke;
}

/* Each bundle starts where the one before it ended, so a region is searched for few spokes. */
static void search(const pass *p) {
    qv_id *stack = p->top, depth = 0;
    if (p->top_count) p->bundle[stack[depth++]].from = 0;
    while (depth) {
        qv_id id = stack[--depth];
        const qv_bundle *bundle = &p->bundle[id];
        if (bundle->next != QV_NONE) p->bundle[stack[depth++] = bundle->next].from = bundle->zone;
        if (bundle->first_child == QV_NONE) {
            scan(p, id, bundle->from, bundle->zone);
            continue;
        }
        qv_id inner = p->bundle[bundle->first_leaf].zone;
        qv_id crossed = last_crossed(p, spoke_of(p, id), bundle->from, inner);
        scan(p, id, bundle->from, crossed);
        if (inner > crossed) scan(p, id, inner, inner);
        p->bundle[stack[depth++] = bundle->first_child].from = crossed;
    }
}

void qv_bundles_pass(qv_star *star, qv_id count, int side, qv_id *stack) {
    pass p = {star,  star->work->bundles,
              side,  qv_zone_of(star->source->decomposition, star->rank),
              stack, 0};
    for (qv_id id = 0; id < count; id++) {
        take(&p, id);
        if (star->watch) star->watch(star, p.top, p.top_count, id, side);
    }
    search(&p);
}
