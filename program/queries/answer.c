#include "queries/answer.h"

question question_of(const target_list *list, size_t index) {
    const target *item = &list->items[index];
    question asked = {.at = item->at};
    if (item->ring_count > 1 || (item->ring_count == 1 && list->rings[item->first_ring].count > 1))
        asked = (question){item->at, list->rings + item->first_ring, item->ring_count};
    return asked;
}

static qv_status reach(const qv_source *source, qv_workspace *work, const question *asked,
                       qv_walk *walk) {
    const qv_ring *first = asked->rings;
    if (asked->ring_count == 1 && first->kind == QV_RING_WALL && first->count == 2)
        return qv_reach(source, work, first->points[0], first->points[1], walk);
    return qv_reach_shape(source, work, asked->rings, asked->ring_count, walk);
}

/* The earliest meeting with any segment of the line. */
static qv_status meet(const scene *run, qv_workspace *work, qv_point at, qv_walk *first) {
    qv_status found = QV_MISSED;
    for (size_t r = 0; r < run->line.ring_count; r++) {
        const qv_ring *ring = &run->line.rings[r];
        for (size_t i = ring->kind == QV_RING_WALL; i < ring->count; i++) {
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

static qv_status ask(const scene *run, qv_workspace *work, const question *asked, qv_walk *walk,
                     qv_polygon *seen) {
    const options *given = run->given;
    if (given->query == COMMAND_SEE)
        return qv_see(run->source, work, asked->at, given->range, walk);
    if (given->query == COMMAND_MEET) return meet(run, work, asked->at, walk);
    if (given->query == COMMAND_VIEW)
        return qv_view(run->maps[QV_LAYER_SIGHT], work, asked->at, given->range, seen);
    return asked->rings ? reach(run->source, work, asked, walk)
                        : qv_path(run->source, work, asked->at, walk);
}

bool question_snap(const scene *run, qv_workspace *work, question *asked) {
    qv_point nearest;
    /* A field's pixels stay where they are, or its obstacles would shrink. */
    if (run->given->snap == 0 || run->given->command == COMMAND_FIELD || asked->rings ||
        qv_nearest(run->maps[scene_target_layer(run)], work, asked->at, &nearest) != QV_OK ||
        distance(asked->at, nearest) > run->given->snap)
        return false;
    asked->at = nearest;
    return true;
}

/* Whether the target is free, though a walker with a radius has no room there. */
static bool is_free_but_tight(const scene *run, qv_workspace *work, const question *asked) {
    qv_walk ignored;
    return asked->rings ? reach(run->source_without_radius, work, asked, &ignored) != QV_OUTSIDE
                        : qv_contains(run->maps[QV_LAYER_MAP], asked->at);
}

answer answer_question(const scene *run, qv_workspace *work, question *asked, qv_polygon *seen) {
    const options *given = run->given;
    answer found = {.status = QV_OUTSIDE};
    if (isnan(asked->at.x)) return found;
    found.status = ask(run, work, asked, &found.walk, seen);
    if (found.status == QV_OUTSIDE) {
        found.snapped = question_snap(run, work, asked);
        if (found.snapped)
            found.status = ask(run, work, asked, &found.walk, seen);
        else if (given->radius > 0 && scene_target_layer(run) == QV_LAYER_WALK &&
                 is_free_but_tight(run, work, asked))
            found.status = QV_UNREACHABLE;
    }
    if (found.status == QV_OK && given->query == COMMAND_VIEW) found.area = seen->area;
    return found;
}
