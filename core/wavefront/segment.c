#include "wavefront/segment.h"

static qv_spot spot_of(const qv_sweep *sweep, qv_gate gate, qv_point own) {
    const qv_point *p = sweep->ray.map->point;
    if (gate.left == gate.right) return qv_spot_at(gate.left == QV_NONE ? own : p[gate.left]);
    const qv_point *left = &p[gate.left], *right = &p[gate.right];
    const qv_ray *ray = &sweep->ray;
    return qv_spot_on(left, right,
                      qv_crossing(ray->origin, ray->toward, *left, *right, ray->map->slack));
}

qv_spot qv_sweep_spot(const qv_sweep *sweep, const qv_stretch *stretch, int end) {
    return spot_of(sweep, end ? stretch->to : stretch->from,
                   end ? sweep->ray.toward : sweep->start);
}

/* Where the ray crosses from triangle t - 1 of a sleeve into t, or back. */
static qv_spot portal_spot(const qv_sweep *sweep, qv_id t) {
    return spot_of(sweep, qv_exit_gate(sweep->ray.map, 4 * t), sweep->start);
}

/* The stretch is turned, if need be, to run up the triangles' numbers. `ends` holds its spots in
 * the ray's order, once `known`. */
static void try_strands(const qv_sweep *sweep, const qv_stretch *stretch, qv_spot ends[2],
                        bool known) {
    const qv_source *source = sweep->source;
    bool turned = stretch->last < stretch->first;
    qv_id low = turned ? stretch->last : stretch->first;
    qv_id high = turned ? stretch->first : stretch->last;
    qv_point direction = qv_step((qv_point){0, 0}, sweep->direction, turned ? -1 : 1);
    const qv_id *start = &source->strand_start[qv_sleeve(source->map, low)];
    for (qv_id s = start[0]; s < start[1]; s++) {
        const qv_strand *strand = &source->strand[s];
        qv_id from = strand->low > low ? strand->low : low;
        qv_id to = strand->high < high ? strand->high : high;
        double ceiling = sweep->best->length / source->map->tolerance;
        if (from > to || strand->lower >= ceiling ||
            (source->funnel[strand->base + from].lower >= ceiling &&
             source->funnel[strand->base + to].lower >= ceiling))
            continue;
        if (!known) {
            for (int end = 0; end < 2; end++) ends[end] = qv_sweep_spot(sweep, stretch, end);
            known = true;
        }
        qv_spot first = from == low ? ends[turned] : portal_spot(sweep, from);
        qv_spot last = to == high ? ends[!turned] : portal_spot(sweep, to + 1);
        sweep->ray.counts[QV_COUNTER_FUNNEL_SEARCHES] += 2;
        qv_arrival nearest =
            qv_approach(qv_tree_of(source), true, qv_arrive_by(source, strand->base + from, &first),
                        qv_arrive_by(source, strand->base + to, &last), direction, QV_NONE);
        if (nearest.length < sweep->best->length) *sweep->best = nearest;
    }
}

/* The portal is guessed by interpolation, and every third time by halving. */
qv_spot qv_sweep_cut(const qv_sweep *sweep, qv_stretch *stretch, qv_spot ends[2], double place) {
    bool turned = stretch->last < stretch->first;
    qv_id near = stretch->first;
    for (int step = 1;; step++) {
        double short_by = place - qv_sweep_place(sweep, ends[0].at);
        double past_by = qv_sweep_place(sweep, ends[1].at) - place;
        double t = short_by <= 0 ? 0 : past_by <= 0 ? 1 : short_by / (short_by + past_by);
        if (near == stretch->last)
            return (qv_spot){qv_along(ends[0].at, ends[1].at, t), .from = ends, .to = ends + 1,
                             .t = t};
        qv_id portals = turned ? near - stretch->last : stretch->last - near;
        qv_id passed = (qv_id)qv_min(portals - 1, (step % 3 ? t : 0.5) * portals);
        qv_id portal = turned ? near - passed : near + passed + 1;
        qv_spot spot = portal_spot(sweep, portal);
        if (qv_sweep_place(sweep, spot.at) > place)
            ends[1] = spot, stretch->last = turned ? portal : portal - 1;
        else
            ends[0] = spot, near = turned ? portal - 1 : portal;
    }
}

bool qv_sweep_stretch(void *context, const qv_stretch *stretch) {
    qv_sweep *sweep = context;
    qv_spot ends[2];
    bool limited = sweep->limit < INFINITY;
    if (limited) {
        for (int end = 0; end < 2; end++) ends[end] = qv_sweep_spot(sweep, stretch, end);
        if (qv_sweep_place(sweep, ends[0].at) > sweep->limit) return false;
        if (qv_sweep_place(sweep, ends[1].at) > sweep->limit) {
            qv_stretch part = *stretch;
            qv_spot bracket[2] = {ends[0], ends[1]};
            ends[1] = qv_sweep_cut(sweep, &part, bracket, sweep->limit);
            try_strands(sweep, &part, ends, true);
            /* The other side of a thin wall may be still to come. */
            return stretch->to.left == stretch->to.right;
        }
    }
    sweep->met = true;
    try_strands(sweep, stretch, ends, limited);
    return true;
}

void qv_sweep_init(qv_sweep *sweep, const qv_source *source, qv_point origin, qv_point toward,
                   qv_arrival *best, uint64_t *counts) {
    counts[QV_COUNTER_SEGMENT_QUERIES]++;
    *sweep = (qv_sweep){.source = source,
                        .ray = {.map = source->map,
                                .counts = counts,
                                .origin = origin,
                                .toward = toward,
                                .visit = qv_sweep_stretch,
                                .context = sweep},
                        .start = origin,
                        .zero = origin,
                        .direction = qv_unit(qv_sub(toward, origin)),
                        .limit = INFINITY,
                        .best = best};
}
