#include "queries/answer.h"

#include "queries/point.h"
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
