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
    return asked->rings ? reach(run->point_walker, work, asked, &ignored) != QV_OUTSIDE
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

/* ---- Outlines -------------------------------------------------------------------------------- */

void outline_of_walk(outline *line, const qv_source *source, const qv_walk *walk) {
    line->count = qv_walk_points(source, walk, line->points, line->capacity);
    if (line->count <= line->capacity) return;
    line->points = reserve(line->points, &line->capacity, line->count, sizeof(qv_point));
    qv_walk_points(source, walk, line->points, line->capacity);
}

void outline_extend(outline *line, qv_point point) {
    line->points = reserve(line->points, &line->capacity, line->count + 1, sizeof(qv_point));
    line->points[line->count++] = point;
}

static void extend_within_arc(outline *line, qv_point centre, qv_point from, qv_point to) {
    qv_point a = {from.x - centre.x, from.y - centre.y}, b = {to.x - centre.x, to.y - centre.y};
    /* An arc is under half a turn, so a negative sine is a rounding error at either extreme. */
    double sweep = atan2(fabs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y);
    int steps = (int)ceil(sweep / DEGREE);
    for (int i = 1; i < steps; i++) {
        double c = cos(sweep * i / steps), s = sin(sweep * i / steps);
        outline_extend(line,
                       (qv_point){centre.x + (c * a.x - s * a.y), centre.y + (s * a.x + c * a.y)});
    }
}

void outline_of_view(outline *line, const qv_polygon *seen, size_t ring, qv_point at) {
    size_t first = ring > 0 ? seen->ring_ends[ring - 1] : 0, end = seen->ring_ends[ring];
    line->count = 0;
    for (size_t i = first; i < end; i++) {
        outline_extend(line, seen->points[i]);
        if (seen->edges[i] == QV_EDGE_ARC)
            extend_within_arc(line, at, seen->points[i], seen->points[i + 1 < end ? i + 1 : first]);
    }
    outline_extend(line, seen->points[first]);
}
