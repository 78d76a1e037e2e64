#include "queries/point.h"

qv_status view_from(const scene *run, qv_workspace *work, qv_point at, qv_sensor sensor,
                    qv_polygon *seen) {
    sensor = scene_aim(run, work, at, sensor);
    return qv_view_with(run->maps[QV_LAYER_SIGHT], work, at, &sensor, seen);
}

static qv_status ask(solver *with, const question *asked, qv_point at, qv_walk *walk,
                     qv_polygon *seen) {
    const scene *run = with->run;
    if (run->given->query != COMMAND_VIEW) return solver_ask_point(with, asked, at, walk);
    return view_from(run, with->work, at, asked->sensor, seen);
}

static bool has_a_walk(const void *context, qv_workspace *work, qv_point at) {
    (void)work; /* it is the solver's */
    const open_question *open = context;
    qv_walk ignored;
    qv_status status = ask(open->with, open->asked, at, &ignored, NULL);
    return status == QV_OK || status == QV_MISSED;
}

snapper point_snapper(const open_question *open) {
    const scene *run = open->with->run;
    snapper rules = scene_snapper(run, scene_target_layer(run), open->with->work);
    bool has_walker = run->source || open->asked->start;
    rules.is_useful = has_walker && run->given->query != COMMAND_HIDE ? has_a_walk : NULL;
    rules.context = open;
    return rules;
}

bool question_snap(solver *with, question *asked) {
    if (!scene_snaps_targets(with->run) || isnan(asked->at.x)) return false;

    open_question open = {with, asked};
    snapper rules = point_snapper(&open);
    qv_point moved = snap_point(&rules, asked->at);
    if (isnan(moved.x)) return false;
    asked->at = moved;
    return true;
}

bool point_is_free_but_tight(const scene *run, qv_point at) {
    return run->given->radius > 0 && scene_target_layer(run) == QV_LAYER_WALK &&
           qv_contains(run->maps[QV_LAYER_MAP], at);
}

answer answer_point(solver *with, question *asked, qv_polygon *seen) {
    answer found = {.status = QV_OUTSIDE};
    if (isnan(asked->at.x)) return found;
    found.status = ask(with, asked, asked->at, &found.walk, seen);
    if (found.status != QV_OUTSIDE) return found;

    found.snapped = question_snap(with, asked);
    if (found.snapped)
        found.status = ask(with, asked, asked->at, &found.walk, seen);
    else if (point_is_free_but_tight(with->run, asked->at))
        found.status = QV_UNREACHABLE;
    return found;
}
