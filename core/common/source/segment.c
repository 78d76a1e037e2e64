#include "common/source/segment.h"

#include "common/source/wedges.h"

static qv_implicit_point spot_of(const qv_segment_search *sweep, qv_crossing gate, qv_point own) {
    const qv_point *p = sweep->ray.map->point;
    if (gate.left == gate.right) return qv_implicit_at(gate.left == QV_NONE ? own : p[gate.left]);
    const qv_point *left = &p[gate.left], *right = &p[gate.right];
    const qv_ray *ray = &sweep->ray;
    return qv_implicit_on(
        left, right,
        qv_crossing_fraction(ray->origin, ray->toward, *left, *right, ray->map->point_error));
}

qv_implicit_point qv_stretch_end(const qv_segment_search *sweep, const qv_stretch *stretch,
                                 int end) {
    return spot_of(sweep, end ? stretch->to : stretch->from,
                   end ? sweep->ray.toward : sweep->start);
}

/* Where the ray crosses from triangle t - 1 of a sleeve into t, or back. */
static qv_implicit_point portal_spot(const qv_segment_search *sweep, qv_id t) {
    return spot_of(sweep, qv_exit_crossing(sweep->ray.map, 4 * t), sweep->start);
}

static void try_funnels(const qv_segment_search *sweep, qv_id one, const qv_implicit_point *first,
                        qv_id other, const qv_implicit_point *last, qv_point direction) {
    const qv_source *source = sweep->source;
    sweep->ray.counts[QV_COUNTER_FUNNEL_SEARCHES] += 2;
    qv_arrival nearest = qv_approach(qv_tree_of(source), true, qv_arrive_by(source, one, first),
                                     qv_arrive_by(source, other, last), direction, QV_NONE);
    if (nearest.length < sweep->best->length) *sweep->best = nearest;
}

static float ceiling_of(const qv_segment_search *sweep) {
    return qv_bound_above(sweep->source->map, sweep->best->length);
}

/* The stretch is turned, if need be, to run up the triangles' numbers. `ends` are its spots in the
 * ray's order. */
static void try_stretch(const qv_segment_search *sweep, const qv_stretch *stretch,
                        const qv_implicit_point ends[2]) {
    const qv_source *source = sweep->source;
    const qv_funnel *funnel = source->funnel;
    bool turned = stretch->last < stretch->first;
    qv_id low = turned ? stretch->last : stretch->first,
          high = turned ? stretch->first : stretch->last;
    qv_point direction = qv_step((qv_point){0, 0}, sweep->direction, turned ? -1 : 1);
    qv_id sleeve = qv_sleeve(source->map, low);
    if (qv_has_wedge_trees(source, sleeve)) {
        for (qv_id t = low; t <= high; t++) {
            qv_implicit_point first = t == low ? ends[turned] : portal_spot(sweep, t);
            qv_implicit_point last = t == high ? ends[!turned] : portal_spot(sweep, t + 1);
            qv_funnel_cursor roll;
            qv_funnels_near(&roll, source, t, first.at, last.at);
            for (qv_id id; (id = qv_next_funnel(&roll)) != QV_NONE;)
                if (funnel[id].lower < ceiling_of(sweep))
                    try_funnels(sweep, id, &first, id, &last, direction);
        }
        return;
    }
    for (qv_id s = source->homotopy_start[sleeve]; s < source->homotopy_start[sleeve + 1]; s++) {
        const qv_homotopy *strand = &source->homotopy[s];
        qv_id from = strand->low > low ? strand->low : low;
        qv_id to = strand->high < high ? strand->high : high;
        float ceiling = ceiling_of(sweep);
        if (from > to || (funnel[strand->base + from].lower >= ceiling &&
                          funnel[strand->base + to].lower >= ceiling))
            continue;
        qv_implicit_point first = from == low ? ends[turned] : portal_spot(sweep, from);
        qv_implicit_point last = to == high ? ends[!turned] : portal_spot(sweep, to + 1);
        try_funnels(sweep, strand->base + from, &first, strand->base + to, &last, direction);
    }
}

static void try_whole(const qv_segment_search *sweep, const qv_stretch *stretch) {
    try_stretch(sweep, stretch,
                (qv_implicit_point[2]){qv_stretch_end(sweep, stretch, 0),
                                       qv_stretch_end(sweep, stretch, 1)});
}

/* On a large map, each step from a stretch to its strands, their funnels and those funnels' nodes
 * waits for memory. Taking a step for all the stretches at once makes the waits overlap. */
static void fetch_strands(const qv_segment_search *sweep) {
    const qv_source *source = sweep->source;
    for (int i = 0; i < sweep->backlog->count; i++) {
        qv_id sleeve = qv_sleeve(source->map, sweep->backlog->stretch[i].first);
        QV_PREFETCH(&source->homotopy[source->homotopy_start[sleeve]]);
    }
}

static void fetch_funnels(const qv_segment_search *sweep) {
    const qv_source *source = sweep->source;
    const qv_backlog *backlog = sweep->backlog;
    const qv_funnel *wanted[4 * QV_WAITING];
    size_t count = 0;
    float ceiling = ceiling_of(sweep);
    for (int i = 0; i < backlog->count; i++) {
        if (backlog->least[i] >= ceiling) continue;
        qv_id t = backlog->stretch[i].first;
        const qv_id *start = &source->homotopy_start[qv_sleeve(source->map, t)];
        for (qv_id s = start[0]; s < start[1] && s < start[0] + 4; s++) {
            const qv_homotopy *strand = &source->homotopy[s];
            qv_id nearest = t < strand->low ? strand->low : t > strand->high ? strand->high : t;
            wanted[count] = &source->funnel[strand->base + nearest];
            QV_PREFETCH(wanted[count]);
            if (strand->lower < ceiling) count++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        QV_PREFETCH(&source->node[wanted[i]->left]);
        QV_PREFETCH(&source->node[wanted[i]->right]);
        QV_PREFETCH(&source->node[wanted[i]->apex]);
    }
    for (size_t i = 0; i < count; i++) {
        QV_PREFETCH(&source->node[source->node[wanted[i]->left].parent]);
        QV_PREFETCH(&source->node[source->node[wanted[i]->right].parent]);
    }
}

void qv_segment_search_finish(qv_segment_search *sweep) {
    qv_backlog *backlog = sweep->backlog;
    if (!backlog->count) return;
    int first = 0;
    for (int i = 1; i < backlog->count; i++)
        first = backlog->least[i] < backlog->least[first] ? i : first;
    bool is_large = qv_is_large(sweep->source);
    if (is_large) fetch_strands(sweep);
    try_whole(sweep, &backlog->stretch[first]);
    if (is_large) fetch_funnels(sweep);
    for (int i = backlog->count; i--;)
        if (i != first && backlog->least[i] < ceiling_of(sweep))
            try_whole(sweep, &backlog->stretch[i]);
    backlog->count = 0;
}

/* The portal is guessed by interpolation, and every third time by halving. */
qv_implicit_point qv_stretch_cut(const qv_segment_search *sweep, qv_stretch *stretch,
                                 qv_implicit_point ends[2], double place) {
    bool turned = stretch->last < stretch->first;
    qv_id near = stretch->first;
    for (int step = 1;; step++) {
        double short_by = place - qv_position_along(sweep, ends[0].at);
        double past_by = qv_position_along(sweep, ends[1].at) - place;
        double t = short_by <= 0 ? 0 : past_by <= 0 ? 1 : short_by / (short_by + past_by);
        if (near == stretch->last)
            return (qv_implicit_point){qv_along(ends[0].at, ends[1].at, t), .from = ends,
                                       .to = ends + 1, .t = t};
        qv_id portals = turned ? near - stretch->last : stretch->last - near;
        qv_id passed = (qv_id)qv_min(portals - 1, (step % 3 ? t : 0.5) * portals);
        qv_id portal = turned ? near - passed : near + passed + 1;
        qv_implicit_point spot = portal_spot(sweep, portal);
        if (qv_position_along(sweep, spot.at) > place)
            ends[1] = spot, stretch->last = turned ? portal : portal - 1;
        else
            ends[0] = spot, near = turned ? portal - 1 : portal;
    }
}

bool qv_search_stretch(void *context, const qv_stretch *stretch) {
    qv_segment_search *sweep = context;
    if (sweep->limit < INFINITY) {
        qv_implicit_point ends[2] = {qv_stretch_end(sweep, stretch, 0),
                                     qv_stretch_end(sweep, stretch, 1)};
        /* One that starts at the limit may hold the only point within it, so rounding is allowed
         * for. */
        if (qv_position_along(sweep, ends[0].at) > sweep->limit + sweep->ray.map->point_error)
            return false;
        if (qv_position_along(sweep, ends[1].at) > sweep->limit) {
            qv_stretch part = *stretch;
            qv_implicit_point bracket[2] = {ends[0], ends[1]};
            ends[1] = qv_stretch_cut(sweep, &part, bracket, sweep->limit);
            try_stretch(sweep, &part, ends);
            /* The other side of a thin wall may be still to come. */
            return stretch->to.left == stretch->to.right;
        }
    }
    sweep->met = true;
    qv_id sleeve = qv_sleeve(sweep->ray.map, stretch->first);
    float least = sweep->source->least[sleeve];
    QV_PREFETCH(&sweep->source->homotopy_start[sleeve]);
    qv_backlog *backlog = sweep->backlog;
    if (least >= ceiling_of(sweep)) return true;
    if (!backlog) {
        try_whole(sweep, stretch);
        return true;
    }
    if (backlog->count == QV_WAITING) qv_segment_search_finish(sweep);
    backlog->least[backlog->count] = least;
    backlog->stretch[backlog->count++] = *stretch;
    return true;
}

void qv_segment_search_init(qv_segment_search *sweep, const qv_source *source, qv_point origin,
                            qv_point toward, qv_arrival *best, uint64_t *counts) {
    counts[QV_COUNTER_SEGMENT_QUERIES]++;
    *sweep = (qv_segment_search){.source = source,
                                 .ray = {.map = source->map,
                                         .counts = counts,
                                         .origin = origin,
                                         .toward = toward,
                                         .visit = qv_search_stretch,
                                         .context = sweep},
                                 .start = origin,
                                 .zero = origin,
                                 .direction = qv_unit(qv_sub(toward, origin)),
                                 .limit = INFINITY,
                                 .best = best};
}
