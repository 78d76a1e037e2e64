#include "queries/reach.h"

#include "queries/point.h"

#include <stdlib.h>

/* Snaps the members, if that is asked for. Returns whether any is left with no free point. */
static bool place_members(solver *with, const question *asked, segment_list *moved) {
    open_question open = {with, asked};
    snapper rules = point_snapper(&open);
    const snapper *wanted = scene_snaps_targets(with->run) ? &rules : NULL;

    bool any_ignored = false;
    for (size_t first = 0; first < asked->goal.count;) {
        shape member = shape_member_at(asked->goal, first);
        first += member.count;

        size_t before = moved->count;
        bool with_room = scene_place_member(with->run, with->work, wanted, member, moved);
        if (!with_room && moved->count == before) any_ignored = true;
    }
    return any_ignored;
}

/* Reaches for the shape and for the places that its members moved to, together. */
static qv_status reach_with(solver *with, const question *asked, const segment_list *moved,
                            qv_walk *walk) {
    size_t count;
    qv_ring *rings = shape_with_segments(asked->goal, moved, &count);
    qv_status status = solver_ask_shape(with, asked, (shape){rings, count}, walk);
    free(rings);
    return status;
}

answer answer_shape(solver *with, const question *asked) {
    shape whole = asked->goal;
    bool is_multi = shape_member_at(whole, 0).count < whole.count;
    segment_list moved = {0};
    bool any_ignored =
        (is_multi || scene_snaps_targets(with->run)) && place_members(with, asked, &moved);

    answer found = {.snapped = moved.count > 0};
    found.status = found.snapped ? reach_with(with, asked, &moved, &found.walk)
                                 : solver_ask_shape(with, asked, whole, &found.walk);
    free(moved.ends);

    found.ignored_a_member = any_ignored && found.status != QV_OUTSIDE;
    if (found.status == QV_OUTSIDE && scene_is_free_but_tight(with->run, with->work, whole))
        found.status = QV_UNREACHABLE;
    return found;
}
