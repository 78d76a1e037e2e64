#include "queries/answer.h"

#include "queries/reach.h"

#include <stdlib.h>

enum {
    USUAL_BENDS = 256 /* a walk with more is measured in memory from the heap */
};

question question_of(const target_list *list, size_t index) {
    const target *item = &list->items[index];
    if (item->ring_count == 0) return (question){.at = item->at};
    return (question){item->at, list->rings + item->first_ring, item->ring_count};
}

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

typedef struct asker {
    const scene *run;
    qv_workspace *work;
} asker;

static bool has_a_walk(void *context, qv_point at) {
    const asker *who = context;
    qv_walk ignored;
    qv_status status = ask(who->run, who->work, at, &ignored, NULL);
    return status == QV_OK || status == QV_MISSED;
}

bool question_snap(const scene *run, qv_workspace *work, question *asked) {
    if (!scene_snaps_targets(run) || isnan(asked->at.x)) return false;

    asker who = {run, work};
    snapper rules = scene_target_snapper(run, work);
    rules.is_useful = run->source ? has_a_walk : NULL;
    rules.context = &who;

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

static answer answer_point(const scene *run, qv_workspace *work, question *asked,
                           qv_polygon *seen) {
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

static double length_on_the_ellipsoid(const scene *run, const qv_walk *walk) {
    qv_point few[USUAL_BENDS];
    size_t count = qv_walk_points(run->source, walk, few, COUNT_OF(few));
    if (count <= COUNT_OF(few)) return qv_plan_length(run->plan, few, count);

    qv_point *many = reallocate(NULL, count, sizeof(qv_point));
    qv_walk_points(run->source, walk, many, count);
    double length = qv_plan_length(run->plan, many, count);
    free(many);
    return length;
}

answer answer_question(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen) {
    answer found =
        asked->rings ? answer_shape(run, work, asked) : answer_point(run, work, asked, seen);
    if (found.status != QV_OK) return found;

    if (run->given->query == COMMAND_VIEW)
        found.measure = seen->area;
    else if (run->is_lonlat && found.walk.length > 0)
        found.measure = length_on_the_ellipsoid(run, &found.walk);
    else
        found.measure = found.walk.length;
    return found;
}
