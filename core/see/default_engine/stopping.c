/* The tests of stopping.h that are not made at every portal. Their proofs are in the header. */
#include "see/default_engine/stopping.h"

#include "see/straight_line.h"

bool qv_is_too_far_out_of_range(const qv_query *query, qv_id exit) {
    const qv_map *map = query->sight;
    qv_point nearest = qv_project(query->target, qv_tail(map, exit), qv_head(map, exit));
    double gap = qv_distance(nearest, query->target) - qv_range_limit(query);
    if (gap <= 0) return false;

    double length_to_portal = qv_length_of_bound(map, query->source->inflow[exit]);
    return length_to_portal + gap >= query->best.length;
}

qv_beam_fate qv_judge_beam(const qv_beam_search *search, const qv_beam *beam, float *bound) {
    const qv_query *query = search->query;
    qv_cone cone = qv_cone_of(beam);

    *bound = qv_straight_bound_of_cone(query, cone);
    if (*bound >= search->ceiling) return QV_BEAM_IS_DROPPED;
    if (qv_straight_bound_beyond_exit(query, cone) >= search->ceiling) return QV_BEAM_ENDS;

    bool heads_for_source = *bound == 0;
    if (heads_for_source) return QV_BEAM_GOES_ON;
    if (!search->first_round_is_over) return QV_BEAM_WAITS;
    return qv_heap_has_less(&query->work->heap, *bound) ? QV_BEAM_WAITS : QV_BEAM_GOES_ON;
}

float qv_bound_of_window(const qv_beam_search *search, qv_beam_side window) {
    if (window.inflow >= search->ceiling) return window.inflow;

    float straight = qv_straight_bound_of_window(search->query, window.corner);
    return straight > window.inflow ? straight : window.inflow;
}

/* A ray can start at a portal only if it crosses it strictly between its ends. */
static bool window_crosses_portal(const qv_query *query, qv_id corner, qv_id exit) {
    const qv_map *map = query->sight;
    return qv_orient(query->target, map->point[corner], qv_tail(map, exit)) < 0 &&
           qv_orient(query->target, map->point[corner], qv_head(map, exit)) > 0;
}

qv_id qv_latest_start_of_window(const qv_beam_search *search, const qv_beam *beam, int side) {
    const qv_query *query = search->query;
    qv_id corner = beam->side[side].corner;

    for (qv_id id = beam->checkpoint; id != QV_NONE; id = query->work->checkpoints[id].checkpoint) {
        const qv_beam *earlier = &query->work->checkpoints[id];
        bool had_this_window = earlier->side[side].corner == corner;
        if (!had_this_window) break;

        bool is_out_of_reach = earlier->side[side].inflow >= search->ceiling &&
                               query->source->inflow[earlier->exit] >= search->ceiling;
        if (is_out_of_reach && window_crosses_portal(query, corner, earlier->exit))
            return earlier->exit;
    }
    return QV_NONE;
}

/* The half-edge by which a stretch that starts inside an edge enters its first triangle. */
static qv_id entry_of_stretch(const qv_map *map, const qv_stretch *stretch) {
    qv_id entry = qv_first_edge(stretch->first);
    while (qv_from(map, entry) != stretch->from.left) entry++;
    QV_ASSERT(qv_triangle_of(entry) == stretch->first && !qv_is_own_slot(entry));
    return entry;
}

bool qv_is_window_hopeless(const qv_segment_search *search, const qv_stretch *stretch) {
    if (qv_is_ray_end(stretch->from)) return false;
    if (qv_has_drawn_away(search, stretch->from)) return true;
    if (qv_is_at_corner(stretch->from)) return false;

    const qv_source *source = search->source;
    double best_length = search->best->length;
    qv_id entry = entry_of_stretch(source->map, stretch);
    if (source->inflow[entry] < qv_bound_above(source->map, best_length)) return false;

    unsigned octant = qv_octant(qv_sub(search->ray.toward, search->ray.origin));
    return source->prospect->beyond[qv_twin(source->map, entry)].in[octant] >=
           qv_prospect_ceiling(source->prospect, best_length);
}
