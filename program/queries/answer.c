#include "queries/answer.h"

#include "queries/point.h"
#include "queries/reach.h"

question question_of(const scene *run, const target_list *list, size_t index) {
    const target *item = &list->items[index];
    question asked = question_at(run, item->at);
    if (item->ring_count > 0)
        asked.goal = (shape){list->rings + item->first_ring, item->ring_count};
    asked.sensor = scene_sensor_of(run, list, index);
    if (list->starts) {
        asked.start = &list->starts[index];
        asked.from = asked.start->at;
    }
    return asked;
}

/* Snaps a pair's own source. Returns false if it stays outside. The router finds that out too, so
 * it is tested here only where the answer must tell it from a target that is outside. */
static bool place_start(const solver *with, question *asked, bool *snapped) {
    const scene *run = with->run;
    if (isnan(asked->from.x)) return false;
    if (run->given->snap == 0 && run->given->radius == 0) return true;
    if (qv_contains(run->maps[QV_LAYER_WALK], asked->from)) return true;
    if (run->given->snap == 0) return false;

    snapper rules = scene_snapper(run, QV_LAYER_WALK, with->work);
    qv_point moved = snap_point(&rules, asked->from);
    *snapped = !isnan(moved.x);
    if (*snapped) asked->from = moved;
    return *snapped;
}

static answer answer_farthest(solver *with, question *asked) {
    answer found = {0};
    with->trail = with->run->source;
    found.status = qv_farthest(with->trail, with->work, &found.walk);
    if (found.status == QV_OK) asked->at = found.walk.end;
    return found;
}

static answer answer_all_watchers(solver *with, const question *asked) {
    const watcher_list *all = &with->run->watchers;
    answer found = {0};
    found.status =
        solver_hide(with, asked, all->points, all->sensors, all->targets.count, &found.walk);
    return found;
}

static answer answer_by_kind(solver *with, question *asked, qv_polygon *seen) {
    qv_status status = asked->start ? solver_get_ready(with, asked) : QV_OK;
    if (status != QV_OK) return (answer){.status = status};

    if (with->run->given->query == COMMAND_FARTHEST) return answer_farthest(with, asked);
    if (with->run->given->all) return answer_all_watchers(with, asked);
    return asked->goal.rings ? answer_shape(with, asked) : answer_point(with, asked, seen);
}

static size_t source_used(const scene *run, const question *asked, const answer *found) {
    if (run->given->each) return asked->start->source;
    if (found->status != QV_OK || !run->source) return QV_NO_INDEX;
    return scene_source_of_walk(run, &found->walk);
}

static double measure_of(solver *with, const answer *found, const qv_polygon *seen) {
    const scene *run = with->run;
    if (run->given->query == COMMAND_VIEW) return seen->area;
    if (!run->is_lonlat || found->walk.length == 0) return found->walk.length;

    const polyline *line = solver_trace(with, &found->walk);
    return qv_plan_length(run->plan, line->points, line->count);
}

answer answer_question(solver *with, question *asked, qv_polygon *seen) {
    bool start_snapped = false;
    if (with->run->given->pairs && !place_start(with, asked, &start_snapped))
        return (answer){.status = QV_OUTSIDE, .source = QV_NO_INDEX};

    answer found = answer_by_kind(with, asked, seen);
    found.start_snapped = start_snapped;
    found.source = source_used(with->run, asked, &found);
    if (found.status == QV_OK) found.measure = measure_of(with, &found, seen);
    return found;
}
