#include "paper/section3_decomposition/track.h"

#include "common/base/invariant.h"

/* --- Laying a track --- */

qv_track_stretch qv_measure_stretch(const qv_segment_search *search, const qv_stretch *stretch) {
    qv_implicit_point start = qv_stretch_end(search, stretch, QV_STRETCH_FROM);
    qv_implicit_point end = qv_stretch_end(search, stretch, QV_STRETCH_TO);
    return (qv_track_stretch){.stretch = *stretch,
                              .ends = {start, end},
                              .from = qv_position_along(search, start.at),
                              .to = qv_position_along(search, end.at),
                              .gap_exit = QV_NONE};
}

bool qv_track_lay(void *context, const qv_stretch *stretch) {
    qv_track *track = context;
    qv_segment_search *search = &track->sweep;

    /* A segment may start so far away that positions measured from there have no digits left. */
    if (!search->met && search->ray.piercing)
        search->zero = qv_stretch_end(search, stretch, QV_STRETCH_FROM).at;

    /* A stretch that starts at the limit may hold the only point within it, so rounding is allowed
     * for, just as qv_search_stretch does. */
    qv_track_stretch laid = qv_measure_stretch(search, stretch);
    if (laid.from > search->limit + search->ray.map->point_error) return false;

    qv_workspace *work = track->work;
    if (!QV_RESERVE(&work->pool, work->track_stretches, work->track_stretch_count + 1))
        return false;
    work->track_stretches[work->track_stretch_count++] = laid;
    track->end = work->track_stretch_count;
    search->met = true;
    return true;
}

void qv_track_init(qv_track *track, const qv_source *source, qv_workspace *work, qv_point origin,
                   qv_point toward, qv_arrival *best) {
    qv_segment_search_init(&track->sweep, source, origin, toward, best, work->counts);
    track->sweep.ray.visit = qv_track_lay;
    track->sweep.ray.context = track;
    track->work = work;
    track->begin = work->track_stretch_count;
    track->end = track->begin;
}

qv_id qv_exit_of_stretch(const qv_map *map, const qv_stretch *stretch) {
    for (qv_id edge = qv_first_edge(stretch->last); !qv_is_own_slot(edge); edge++)
        if (qv_from(map, edge) == stretch->to.right && qv_to(map, edge) == stretch->to.left)
            return edge;
    return QV_NONE;
}

/* Whether a stretch ends inside a portal, and the next starts just across it. */
static bool goes_on_through_portal(const qv_map *map, const qv_stretch *stretch,
                                   const qv_stretch *next) {
    qv_id exit = qv_exit_of_stretch(map, stretch);
    if (exit == QV_NONE || qv_is_wall(map, exit)) return false;
    return qv_triangle_of(qv_twin(map, exit)) == next->first;
}

qv_chord qv_chord_at(const qv_track *track, size_t begin) {
    QV_ASSERT(begin >= track->begin && begin < track->end);
    const qv_segment_search *search = &track->sweep;
    const qv_track_stretch *laid = track->work->track_stretches;

    size_t end = begin + 1;
    while (end < track->end &&
           goes_on_through_portal(search->ray.map, &laid[end - 1].stretch, &laid[end].stretch))
        end++;

    /* A chord that starts within rounding beyond the limit is its first point alone. */
    double limit = qv_max(search->limit, laid[begin].from);
    qv_line line = {.origin = search->ray.origin,
                    .toward = search->ray.toward,
                    .zero = search->zero,
                    .direction = search->direction,
                    .from = laid[begin].from,
                    .to = qv_min(laid[end - 1].to, limit),
                    .counts = track->work->counts};
    return (qv_chord){.track = track, .begin = begin, .end = end, .line = line};
}

/* --- Distances along a chord --- */

/* Returns the shortest path to a point, if that is shorter than `to_beat`. A caller that has no use
 * for a long path passes the best arrival so far, which lets funnels be skipped. */
static qv_arrival try_point_of_chord(const qv_chord *chord, qv_id triangle,
                                     const qv_implicit_point *point, const qv_arrival *to_beat) {
    const qv_segment_search *search = &chord->track->sweep;
    qv_arrival arrival = *to_beat;
    qv_arrive_in(search->source, triangle, point, &arrival, chord->line.counts);

    if (arrival.length < search->best->length) *search->best = arrival;
    return arrival;
}

/* The chord's last stretch that starts no later than a position, or else its first. */
static const qv_track_stretch *stretch_at_position(const qv_chord *chord, double position) {
    const qv_track_stretch *laid = chord->track->work->track_stretches + chord->begin;
    for (size_t count = chord->end - chord->begin; count > 1;) {
        size_t half = count / 2;
        if (laid[half].from <= position) laid += half;
        count -= half;
    }
    return laid;
}

static qv_arrival try_position(const qv_chord *chord, double position, const qv_arrival *to_beat) {
    /* Cutting a stretch changes it and its ends, so it works on a copy. */
    qv_track_stretch laid = *stretch_at_position(chord, position);
    if (laid.gap_exit != QV_NONE) laid = qv_stretch_in_gap(chord->track, &laid, position);

    qv_implicit_point point =
        qv_stretch_cut(&chord->track->sweep, &laid.stretch, laid.ends, position);
    return try_point_of_chord(chord, laid.stretch.last, &point, to_beat);
}

bool qv_chord_try_ends(const qv_chord *chord) {
    const qv_segment_search *search = &chord->track->sweep;
    const qv_track_stretch *first = &chord->track->work->track_stretches[chord->begin];
    const qv_track_stretch *last = &chord->track->work->track_stretches[chord->end - 1];
    if (!qv_is_reached(search->source, first->stretch.first)) return false;

    try_point_of_chord(chord, first->stretch.first, &first->ends[QV_STRETCH_FROM], search->best);

    bool ends_at_limit = chord->line.to < last->to;
    if (ends_at_limit)
        try_position(chord, chord->line.to, search->best);
    else
        try_point_of_chord(chord, last->stretch.last, &last->ends[QV_STRETCH_TO], search->best);
    return true;
}

qv_sample qv_chord_sample(const qv_chord *chord, double position) {
    const qv_source *source = chord->track->sweep.source;
    qv_arrival arrival = try_position(chord, position, &QV_NO_ARRIVAL);
    QV_ASSERT(arrival.root != QV_NONE);
    qv_admit(&arrival.at);

    qv_rank rank = qv_rank_of(source, qv_site_of_node(source, arrival.root), arrival.at);
    return (qv_sample){.position = position,
                       .arrival = arrival,
                       .rank = rank,
                       .region = qv_region_of(source->decomposition, rank)};
}

/* --- Feet --- */

/* Reads the distance at a node's foot, if that is on the chord and could be the best so far. */
static void try_foot_of_node(const qv_chord *chord, qv_id id) {
    const qv_segment_search *search = &chord->track->sweep;
    const qv_node *node = &search->source->decomposition->paths.tree.node[id];
    qv_point seen = qv_in_line_frame(&chord->line, node->at);

    bool is_on_chord = seen.x > chord->line.from && seen.x < chord->line.to;
    if (is_on_chord && node->length + fabs(seen.y) < search->best->length)
        try_position(chord, seen.x, search->best);
}

static bool is_within_quarter_turn(double heading, double middle) {
    return fabs(heading - middle) <= QV_HALF_TURN / 2;
}

/* The first node from `id` up whose heading is more than a quarter turn from `middle`, or else
 * `top`. Headings change in one direction along the chain, so a whole heavy path can be passed by
 * a look at its first node, and the last is searched by halving. */
static qv_id climb_out_of_half_turn(const qv_decomposition *decomposition, qv_id id, qv_id top,
                                    double middle) {
    const qv_node *node = decomposition->paths.tree.node;
    const double *heading = decomposition->heading;

    while (id > top && is_within_quarter_turn(heading[id], middle)) {
        qv_id highest = node[id].skip > top ? node[id].skip : top + 1;
        if (is_within_quarter_turn(heading[highest], middle)) {
            id = node[highest].parent;
            continue;
        }

        qv_id outside = highest;
        qv_id inside = id;
        while (inside - outside > 1) {
            qv_id between = (outside + inside) / 2;
            if (is_within_quarter_turn(heading[between], middle))
                inside = between;
            else
                outside = between;
        }
        return outside;
    }
    return id;
}

/* The chord's two normals divide all headings into half turns. If the path into a node and the path
 * into its child head in different half turns, then the path swings through a normal at that node,
 * and so one leaves it along the normal. This tries each such node below `top`, and the lowest. */
static void try_feet_up_chain(const qv_chord *chord, qv_id id, qv_id top, double normal) {
    const qv_decomposition *decomposition = chord->track->sweep.source->decomposition;
    while (id > top) {
        try_foot_of_node(chord, id);

        double half_turns = floor((decomposition->heading[id] - normal) / QV_HALF_TURN);
        double middle = normal + QV_HALF_TURN * half_turns + QV_HALF_TURN / 2;
        qv_id parent = decomposition->paths.tree.node[id].parent;
        id = climb_out_of_half_turn(decomposition, parent, top, middle);
    }
}

void qv_chord_try_feet(const qv_chord *chord, qv_id one, qv_id other) {
    const qv_decomposition *decomposition = chord->track->sweep.source->decomposition;
    qv_id top = qv_common_ancestor(decomposition->paths.tree, one, other);
    double normal = qv_atan2(chord->line.direction.x, -chord->line.direction.y);

    try_foot_of_node(chord, top);
    try_feet_up_chain(chord, one, top, normal);
    try_feet_up_chain(chord, other, top, normal);
}
