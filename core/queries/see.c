/* The shortest walk to see a point: what all engines share, and the choice between them. */
#include "common/map/hourglass.h"
#include "see/default_engine/prospect.h"
#include "see/query.h"

qv_arrival qv_come_within_range(const qv_query *query, qv_id root) {
    const qv_node *node = &query->source->node[root];
    double gap = qv_distance(node->at, query->target);
    if (gap <= query->range) return (qv_arrival){node->length, node->at, root};
    return (qv_arrival){node->length + (gap - query->range),
                        qv_along(query->target, node->at, query->range / gap), root};
}

void qv_try_corner(qv_query *query, qv_id corner) {
    qv_id node = query->source->best_node[corner];
    if (node == QV_NONE || query->source->node[node].length >= query->best.length) return;
    qv_arrival arrival = qv_come_within_range(query, node);
    if (arrival.length >= query->best.length) return;
    query->best = arrival;
    query->window = corner;
    query->wall = (qv_crossing){QV_NONE, QV_NONE};
}

/* The search of one window, which gives up where the rest can hold nothing better. */
typedef struct hunt {
    qv_track track;
    unsigned due; /* stretches until the bounds are next read */
} hunt;

/* A walk that ends on the window beyond a portal comes in by that portal, or by a side edge further
 * on. */
static bool has_prospect(const qv_segment_search *sweep, qv_id entry) {
    const qv_source *source = sweep->source;
    unsigned bearing = qv_octant(qv_sub(sweep->ray.toward, sweep->ray.origin));
    return source->inflow[entry] < qv_bound_above(source->map, sweep->best->length) ||
           source->prospect->beyond[entry][bearing] <
               qv_prospect_ceiling(source->prospect, sweep->best->length);
}

/* Whether the window, from a gate on, is too far from the source even as the crow flies. */
static bool has_drawn_away(const qv_segment_search *sweep, qv_crossing gate) {
    const qv_map *map = sweep->ray.map;
    qv_point source = sweep->source->at;
    double past = qv_min(qv_dot(qv_sub(map->point[gate.left], source), sweep->direction),
                         qv_dot(qv_sub(map->point[gate.right], source), sweep->direction));
    double aside = qv_cross(qv_sub(sweep->ray.origin, source), sweep->direction);
    double most = sweep->best->length + map->tolerance;
    return past > 0 && past * past + aside * aside > most * most;
}

/* Most windows are short, so the bounds are read only now and then. */
static bool sweep_while_hopeful(void *context, const qv_stretch *stretch) {
    hunt *search = context;
    qv_segment_search *sweep = &search->track.sweep;
    qv_crossing gate = stretch->from;
    if (--search->due) return qv_search_stretch(sweep, stretch);
    bool at_corner = gate.left == gate.right;
    search->due = at_corner ? 1 : 4;
    qv_id entry = 4 * stretch->first;
    while (!at_corner && qv_from(sweep->ray.map, entry) != gate.left) entry++;
    if (gate.left == QV_NONE ||
        (!has_drawn_away(sweep, gate) && (at_corner || has_prospect(sweep, entry))))
        return qv_search_stretch(sweep, stretch);
    sweep->ray.stop = gate;
    return false;
}

static void sweep_window(qv_query *query, qv_id corner, qv_id portal) {
    const qv_source *source = query->source;
    double before = query->best.length;
    hunt search;
    qv_ray *ray = &search.track.sweep.ray;
    qv_note_searched(query->work, corner);
    qv_segment_start(&search.track, source, query->work, query->target, query->sight->point[corner],
                     &query->best);
    search.track.sweep.limit = query->range;
    search.due = 4;
    if (source->engine == QV_ENGINE_AUTO) ray->visit = sweep_while_hopeful, ray->context = &search;
    if (portal == QV_NONE)
        qv_ray_cast_from_corner(ray, corner);
    else
        qv_ray_cast_through(ray, portal);
    qv_segment_finish(&search.track);
    if (query->best.length < before) query->window = corner, query->wall = ray->stop;
}

void qv_offer_window(qv_query *query, qv_id corner, qv_id portal) {
    qv_point at = query->sight->point[corner];
    if (query->range < INFINITY && qv_distance(at, query->target) > query->range) {
        qv_try_corner(query, corner);
    } else if (query->star) {
        qv_star_add_window(query->star, corner, query->range);
    } else {
        sweep_window(query, corner, portal);
    }
}

static void try_every_window(qv_query *query) {
    qv_workspace *work = query->work;
    qv_list_windows(query->sight, work, query->target, query->location, INFINITY);
    for (size_t i = 0; i < work->window_count; i++) {
        if (work->windows[i] == query->first) continue;
        work->counts[QV_COUNTER_WINDOWS]++;
        qv_offer_window(query, work->windows[i], QV_NONE);
    }
}

static void see_in_one_map(qv_query *query) {
    const qv_source *source = query->source;
    uint64_t *counts = query->work->counts;
    qv_arrival whole = QV_NO_ARRIVAL;
    qv_prefetch_sleeve(source->map, query->location.edge / 4);
    qv_arrive_at(source, query->location, query->target, &whole, counts);
    if (whole.root == QV_NONE) return;
    if (qv_same(source->node[whole.root].at, whole.at))
        whole.root = source->node[whole.root].parent;
    /* A path round a sliver can tie with the straight line to within rounding. */
    if (whole.root && whole.length <= qv_distance(source->at, whole.at) + source->map->tolerance &&
        qv_sees(source->map, query->location, query->target, source->at, counts))
        whole.root = 0;
    query->best = qv_come_within_range(query, whole.root);
    query->window = query->first = source->corner[whole.root];
    /* No walk can be shorter than the whole path less the range. */
    if (!whole.root || !qv_same(query->best.at, source->node[whole.root].at)) return;
    counts[QV_COUNTER_WINDOWS]++;
    QV_PREFETCH(source->map->beside[query->first]);
    qv_offer_window(query, query->first, QV_NONE);
    qv_star star = qv_star_start(source, query->work, whole, &query->best);
    if (qv_uses_cells(source)) query->star = &star;
    if (source->prospect)
        qv_try_candidates(query);
    else
        try_every_window(query);
    query->star = NULL;
    qv_star_solve(&star);
    for (qv_id i = 0; query->work->explaining && i < star.count; i++) {
        const qv_spoke *spoke = &query->work->spokes[i];
        if (spoke->searched || spoke->degenerate) qv_note_searched(query->work, spoke->corner);
    }
    if (star.winner != QV_NONE) {
        const qv_spoke *winner = &query->work->spokes[star.winner];
        query->window = winner->corner;
        query->wall = winner->track.sweep.ray.stop;
    }
    if (source->prospect) qv_recall_cone(query);
}

qv_status qv_see(const qv_source *source, qv_workspace *work, qv_point target, double range,
                 qv_walk *walk) {
    if (!source || !work || !walk || !(source->uses & QV_FOR_SEE) || !(range >= 0))
        return QV_BAD_ARGUMENT;
    if (range > qv_distance(source->sight->low, source->sight->high)) range = INFINITY;
    qv_query query = {.source = source,
                      .sight = source->sight,
                      .work = work,
                      .target = target,
                      .range = range,
                      .best = QV_NO_ARRIVAL,
                      .window = QV_NONE,
                      .wall = {QV_NONE, QV_NONE},
                      .lit = {.exit = QV_NONE},
                      .chord = QV_NONE,
                      .first = QV_NONE};
    qv_status status = qv_locate_free(query.sight, &query.target, &query.location, work->counts);
    if (status != QV_OK) return status;
    if (query.sight == source->map)
        see_in_one_map(&query);
    else
        qv_see_with_sight_map(&query);
    bool in_plain_sight = query.window == QV_NONE && query.best.length == 0;
    if (query.best.root != QV_NONE && !in_plain_sight) qv_round_end(&query);
    return qv_workspace_status(work, qv_report(query.best, walk));
}
