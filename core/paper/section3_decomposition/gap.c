/* Gaps in a track. A window may cross O(h) sleeves, and a target may have O(h) windows, so to lay
 * them all would take O(h^2). But a star reads each only at a few points.
 *
 *      corner o==|==|==| . . . . . . . gap . . . . . . . |==|==# wall
 *
 * Such a point is rounded, and located in the map. That only proposes a triangle. It is taken if
 * the ray's line enters it exactly, and does so clearly within the part that is known to be free,
 * so it is never one behind a thin wall. Otherwise the ray is followed to the point after all. */
#include "paper/section3_decomposition/track.h"

#include "common/base/invariant.h"

/* Two positions are in a known order if they differ by this many point errors: each is a point's
 * error and a few roundings out, and the sum is doubled for safety. */
#define POINT_ERRORS_BETWEEN_POSITIONS 8

static double position_margin(const qv_map *map) {
    return POINT_ERRORS_BETWEEN_POSITIONS * map->point_error;
}

/* A portal that the ray crosses after the position `low`, and soon before `position`, as the
 * half-edge by which it leaves a triangle; or QV_NONE. The ray is clear between the two. */
static qv_id find_portal_before(const qv_segment_search *search, double low, double position) {
    const qv_ray *ray = &search->ray;
    const qv_map *map = ray->map;
    qv_point point = qv_step(search->zero, search->direction, position);
    qv_admit(&point);
    qv_location location = qv_locate(map, point, ray->counts);
    if (location.kind == QV_BEYOND_FRAME) return QV_NONE;

    qv_id entry = qv_first_edge(qv_triangle_of(location.edge));
    for (; !qv_is_own_slot(entry); entry++) {
        if (qv_is_wall(map, entry) || !qv_is_free(map, entry)) continue;
        if (qv_orient(ray->origin, ray->toward, qv_tail(map, entry)) <= 0) continue;
        if (qv_orient(ray->origin, ray->toward, qv_head(map, entry)) >= 0) continue;

        qv_id exit = qv_twin(map, entry);
        double at = qv_position_along(search, qv_crossing_point(ray, qv_exit_crossing(map, exit)));
        return at > low + position_margin(map) && at <= position ? exit : QV_NONE;
    }
    return QV_NONE;
}

qv_id qv_track_find_landing(const qv_track *track, double clear_to) {
    const qv_segment_search *search = &track->sweep;
    const qv_map *map = search->ray.map;
    double reached = track->work->track_stretches[track->end - 1].to;
    double position = qv_min(clear_to, search->limit) - qv_max(qv_inset(map), position_margin(map));
    return position > reached ? find_portal_before(search, reached, position) : QV_NONE;
}

void qv_track_leap(qv_track *track, qv_id landing) {
    qv_ray *ray = &track->sweep.ray;
    const qv_map *map = ray->map;
    qv_stretch before = track->work->track_stretches[track->end - 1].stretch;
    qv_id exit = qv_exit_of_stretch(map, &before);
    QV_ASSERT(exit != QV_NONE && !qv_is_wall(map, exit));

    qv_stretch gap = {.first = qv_triangle_of(qv_twin(map, exit)),
                      .last = qv_triangle_of(landing),
                      .from = before.to,
                      .to = qv_exit_crossing(map, landing)};
    if (!qv_track_lay(track, &gap)) return;
    track->work->track_stretches[track->end - 1].gap_exit = exit;

    ray->visit = qv_track_lay;
    ray->context = track;
    qv_ray_cast_through(ray, landing);
}

typedef struct gap_search {
    const qv_segment_search *segment;
    double position;
    qv_track_stretch found;
} gap_search;

static bool go_on_to_position(void *context, const qv_stretch *stretch) {
    gap_search *search = context;
    search->found = qv_measure_stretch(search->segment, stretch);
    return search->found.to < search->position;
}

qv_track_stretch qv_stretch_in_gap(const qv_track *track, const qv_track_stretch *gap,
                                   double position) {
    gap_search search = {.segment = &track->sweep, .position = position};
    qv_id portal = find_portal_before(&track->sweep, gap->from, position);

    qv_ray ray = track->sweep.ray;
    ray.visit = go_on_to_position;
    ray.context = &search;
    qv_ray_cast_through(&ray, portal == QV_NONE ? gap->gap_exit : portal);
    return search.found;
}
