#include "queries/point.h"

/* The earliest meeting with any segment of the line. */
static qv_status meet(const scene *run, qv_workspace *work, qv_point at, qv_walk *first) {
    qv_status found = QV_MISSED;
    for (size_t r = 0; r < run->line.ring_count; r++) {
        const qv_ring *ring = &run->line.rings[r];
        size_t first_end =
            ring->kind == QV_RING_WALL ? 1 : 0; /* a closed ring's first edge ends at 0 */
        for (size_t i = first_end; i < ring->count; i++) {
            qv_walk walk;
            qv_point before = ring->points[i > 0 ? i - 1 : ring->count - 1];
            qv_status status = qv_meet(run->source, work, at, before, ring->points[i], &walk);
            if (status == QV_MISSED) continue;
            if (status != QV_OK) return status;
            if (found == QV_MISSED || walk.length < first->length) *first = walk;
            found = QV_OK;
        }
    }
    return found;
}

static qv_status ask(const scene *run, qv_workspace *work, qv_point at, qv_walk *walk,
                     qv_polygon *seen) {
    const options *given = run->given;
    switch (given->query) {
    case COMMAND_SEE:
        return qv_see(run->source, work, at, given->range, walk);
    case COMMAND_MEET:
        return meet(run, work, at, walk);
    case COMMAND_VIEW:
        return qv_view(run->maps[QV_LAYER_SIGHT], work, at, given->range, seen);
    default:
        return qv_path(run->source, work, at, walk);
    }
}

static bool has_a_walk(const void *run, qv_workspace *work, qv_point at) {
    qv_walk ignored;
    qv_status status = ask(run, work, at, &ignored, NULL);
    return status == QV_OK || status == QV_MISSED;
}

snapper point_snapper(const scene *run, qv_workspace *work) {
    snapper rules = scene_target_snapper(run, work);
    rules.is_useful = run->source ? has_a_walk : NULL;
    rules.context = run;
    return rules;
}

bool question_snap(const scene *run, qv_workspace *work, question *asked) {
    if (!scene_snaps_targets(run) || isnan(asked->at.x)) return false;

    snapper rules = point_snapper(run, work);
    qv_point moved = snap_point(&rules, asked->at);
    if (isnan(moved.x)) return false;
    asked->at = moved;
    return true;
}

/* Whether the point is free, though a walker with a radius has no room there. */
static bool is_free_but_tight(const scene *run, qv_point at) {
    return run->given->radius > 0 && scene_target_layer(run) == QV_LAYER_WALK &&
           qv_contains(run->maps[QV_LAYER_MAP], at);
}

answer answer_point(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen) {
    answer found = {.status = QV_OUTSIDE};
    if (isnan(asked->at.x)) return found;
    found.status = ask(run, work, asked->at, &found.walk, seen);
    if (found.status != QV_OUTSIDE) return found;

    found.snapped = question_snap(run, work, asked);
    if (found.snapped)
        found.status = ask(run, work, asked->at, &found.walk, seen);
    else if (is_free_but_tight(run, asked->at))
        found.status = QV_UNREACHABLE;
    return found;
}
