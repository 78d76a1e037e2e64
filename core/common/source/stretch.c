/* Points of a stretch: its ends, its portals, and the point at a given position along it. */
#include "common/source/segment.h"

enum {
    GUESSES_PER_HALVING = 3 /* so that unevenly spaced portals still take O(log n) steps */
};

qv_implicit_point qv_stretch_end(const qv_segment_search *search, const qv_stretch *stretch,
                                 int end) {
    if (end == QV_STRETCH_FROM)
        return qv_implicit_crossing(&search->ray, stretch->from, search->start);
    return qv_implicit_crossing(&search->ray, stretch->to, search->ray.toward);
}

qv_implicit_point qv_portal_crossing(const qv_segment_search *search, qv_id triangle) {
    qv_crossing crossing = qv_exit_crossing(search->ray.map, qv_first_edge(triangle));
    return qv_implicit_crossing(&search->ray, crossing, search->start);
}

/* How far from one end to the other a position lies, between 0 and 1. */
static double fraction_between_ends(const qv_segment_search *search,
                                    const qv_implicit_point ends[2], double position) {
    double short_by = position - qv_position_along(search, ends[QV_STRETCH_FROM].at);
    double past_by = qv_position_along(search, ends[QV_STRETCH_TO].at) - position;
    if (short_by <= 0) return 0;
    return past_by <= 0 ? 1 : short_by / (short_by + past_by);
}

/* An interpolation search among the stretch's portals, until one triangle is left. */
qv_implicit_point qv_stretch_cut(const qv_segment_search *search, qv_stretch *stretch,
                                 qv_implicit_point ends[2], double position) {
    bool runs_down = stretch->last < stretch->first;
    qv_id near = stretch->first;

    for (int step = 1;; step++) {
        double fraction = fraction_between_ends(search, ends, position);
        if (near == stretch->last)
            return qv_implicit_between(&ends[QV_STRETCH_FROM], &ends[QV_STRETCH_TO], fraction);
        if (step % GUESSES_PER_HALVING == 0) fraction = 0.5;

        /* The portal to try lies between these two triangles. */
        qv_id portals = runs_down ? near - stretch->last : stretch->last - near;
        qv_id passed = (qv_id)qv_min(portals - 1, fraction * portals);
        qv_id before = runs_down ? near - passed : near + passed;
        qv_id after = runs_down ? before - 1 : before + 1;

        qv_implicit_point point = qv_portal_crossing(search, runs_down ? before : after);
        if (qv_position_along(search, point.at) > position) {
            ends[QV_STRETCH_TO] = point;
            stretch->last = before;
        } else {
            ends[QV_STRETCH_FROM] = point;
            near = after;
        }
    }
}
