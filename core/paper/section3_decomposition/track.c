#include "paper/section3_decomposition/track.h"

static bool lay(void *context, const qv_stretch *stretch) {
    qv_track *track = context;
    qv_segment_search *sweep = &track->sweep;
    qv_workspace *work = track->work;
    qv_track_stretch leg = {
        *stretch, {qv_stretch_end(sweep, stretch, 0), qv_stretch_end(sweep, stretch, 1)}, {0}};
    /* A segment may start so far away that places measured from there have no digits left. */
    if (!sweep->met && sweep->ray.piercing) sweep->zero = leg.ends[0].at;
    for (int end = 0; end < 2; end++) leg.places[end] = qv_position_along(sweep, leg.ends[end].at);
    if (leg.places[0] > sweep->limit ||
        !QV_RESERVE(&work->pool, work->track_stretches, work->track_stretch_count + 1))
        return false;
    sweep->met = true;
    work->track_stretches[work->track_stretch_count++] = leg;
    track->end = work->track_stretch_count;
    return true;
}

void qv_track_init(qv_track *track, const qv_source *source, qv_workspace *work, qv_point origin,
                   qv_point toward, qv_arrival *best) {
    qv_segment_search_init(&track->sweep, source, origin, toward, best, work->counts);
    track->sweep.ray.visit = lay;
    track->sweep.ray.context = track;
    track->work = work;
    track->begin = track->end = work->track_stretch_count;
}

static bool leads_on(const qv_map *map, const qv_stretch *stretch, const qv_stretch *next) {
    for (qv_id edge = 4 * stretch->last; edge < 4 * stretch->last + 3; edge++)
        if (qv_from(map, edge) == stretch->to.right && qv_to(map, edge) == stretch->to.left)
            return !qv_is_wall(map, edge) && qv_twin(map, edge) / 4 == next->first;
    return false;
}

qv_chord qv_run_at(const qv_track *track, size_t begin) {
    const qv_segment_search *sweep = &track->sweep;
    const qv_track_stretch *legs = track->work->track_stretches;
    size_t end = begin + 1;
    while (end < track->end && leads_on(sweep->ray.map, &legs[end - 1].stretch, &legs[end].stretch))
        end++;
    return (qv_chord){track,
                      begin,
                      end,
                      {sweep->ray.origin, sweep->ray.toward, sweep->zero, sweep->direction,
                       legs[begin].places[0], qv_min(legs[end - 1].places[1], sweep->limit), 0,
                       track->work->counts}};
}

static qv_arrival try_spot(const qv_chord *run, qv_id triangle, const qv_implicit_point *spot,
                           bool wanted) {
    const qv_segment_search *sweep = &run->track->sweep;
    qv_arrival arrival = wanted ? QV_NO_ARRIVAL : *sweep->best;
    qv_arrive_in(sweep->source, triangle, spot, &arrival, run->line.counts);
    if (arrival.length < sweep->best->length) *sweep->best = arrival;
    return arrival;
}

static qv_arrival try_place(const qv_chord *run, double place, bool wanted) {
    const qv_track_stretch *leg = run->track->work->track_stretches + run->begin;
    for (size_t count = run->end - run->begin; count > 1;) {
        size_t half = count / 2;
        if (leg[half].places[0] <= place) leg += half;
        count -= half;
    }
    qv_stretch stretch = leg->stretch;
    qv_implicit_point ends[2] = {leg->ends[0], leg->ends[1]};
    qv_implicit_point spot = qv_stretch_cut(&run->track->sweep, &stretch, ends, place);
    return try_spot(run, stretch.last, &spot, wanted);
}

bool qv_run_try_ends(const qv_chord *run) {
    const qv_source *source = run->track->sweep.source;
    const qv_track_stretch *legs = run->track->work->track_stretches, *first = &legs[run->begin],
                           *last = &legs[run->end - 1];
    const qv_id *strands = &source->homotopy_start[qv_sleeve(source->map, first->stretch.first)];
    if (strands[0] == strands[1]) return false;
    try_spot(run, first->stretch.first, &first->ends[0], false);
    if (run->line.to < last->places[1])
        try_place(run, run->line.to, false);
    else
        try_spot(run, last->stretch.last, &last->ends[1], false);
    return true;
}

qv_reading qv_run_read(const qv_chord *run, double place) {
    const qv_source *source = run->track->sweep.source;
    qv_reading reading = {place, try_place(run, place, true), {0}, 0};
    qv_admit(&reading.arrival.at);
    reading.rank =
        qv_rank_of(source, qv_site_of_node(source, reading.arrival.root), reading.arrival.at);
    reading.zone = qv_zone_of(source->decomposition, reading.rank);
    return reading;
}

static void try_foot(const qv_chord *run, qv_id knot) {
    const qv_segment_search *sweep = &run->track->sweep;
    const qv_node *node = &sweep->source->decomposition->paths.tree.node[knot];
    double place = qv_line_position(&run->line, node->at);
    double length = node->length + fabs(qv_cross(sweep->direction, qv_sub(node->at, sweep->zero)));
    if (place > run->line.from && place < run->line.to && length < sweep->best->length)
        try_place(run, place, false);
}

/* Headings turn one way along a chain. Between two knots whose headings lie in different half
 * turns, counted from the normal, a path leaves the upper one along the normal. */
void qv_run_try_feet(const qv_chord *run, qv_id one, qv_id other) {
    const qv_decomposition *cells = run->track->sweep.source->decomposition;
    const qv_node *node = cells->paths.tree.node;
    qv_id top = qv_common_ancestor(cells->paths.tree, one, other);
    double normal = atan2(run->line.direction.x, -run->line.direction.y);
    try_foot(run, top);
    for (int side = 0; side < 2; side++) {
        for (qv_id id = side ? other : one; id > top;) {
            try_foot(run, id);
            double low =
                normal + QV_HALF_TURN * floor((cells->heading[id] - normal) / QV_HALF_TURN);
            double middle = low + QV_HALF_TURN / 2, half = QV_HALF_TURN / 2;

            for (id = node[id].parent; id > top && fabs(cells->heading[id] - middle) <= half;) {
                qv_id outside = node[id].skip > top ? node[id].skip : top + 1;
                if (fabs(cells->heading[outside] - middle) <= half) {
                    id = node[outside].parent;
                    continue;
                }
                for (qv_id split; (split = (outside + id) / 2) != outside;)
                    *(fabs(cells->heading[split] - middle) <= half ? &id : &outside) = split;
                id = outside;
            }
        }
    }
}
