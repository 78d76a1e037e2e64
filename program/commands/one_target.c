/* A query with one answer, which says why if that is not ok. */
#include "commands/query.h"

static bool has_limits(const options *given) {
    const bool *is_given = given->sensor.is_given;
    return is_given[SETTING_MIN_RANGE] || is_given[SETTING_FACING] || is_given[SETTING_MARGIN];
}

static void explain(scene *run, const target *item, const answer *found) {
    const options *given = run->given;
    qv_layer layer = scene_target_layer(run);
    bool is_point = !isnan(item->given.x);
    if (given->all && found->status == QV_OUTSIDE) return; /* the watcher has been named */

    if (found->status == QV_MISSED)
        note("the walk to the target does not meet the line");
    else if (is_point && !qv_contains(run->maps[layer], item->at) && !found->snapped)
        scene_explain_outside(run, layer, "the target", item->given);
    else if (found->status == QV_OUTSIDE)
        note("no point of the target is in the free space of %s; --snap D moves one that is "
             "within D of it",
             given->map);
    else if (given->query == COMMAND_HIDE)
        note("there is nowhere to hide: every place that the walker can reach is in sight%s",
             given->sensor.is_given[SETTING_MARGIN] ? ", or within the --margin of it" : "");
    else if (has_limits(given))
        note(
            "no place that the walker can reach sees the target within the limits given; widen the "
            "cone or the ranges, or lessen the --margin");
    else
        note("no walk from the source %s: it is in another part of the map%s",
             layer == QV_LAYER_SIGHT ? "brings the target into sight" : "reaches the target",
             given->radius > 0 ? ", or behind gaps too narrow for the --radius" : "");
}

static void note_changes(const scene *run, const target *item, const question *asked,
                         const answer *found) {
    if (found->snapped && asked->goal.rings)
        note("note: moved part of the target onto free space");
    else if (found->snapped)
        note("note: moved the target by %.3g%s, onto free space", distance(item->at, asked->at),
             run->units.length);

    if (found->ignored_a_member)
        note("note: a member of the target is ignored because the walker cannot stand on any of "
             "it; --snap D moves those within D of free space");
}

static bool write_one(const scene *run, const result *row, output *out) {
    const name_list no_names = {0};
    result_writer writer = {.run = run, .kept_names = &no_names};
    results_begin(&writer);
    results_add(&writer, row);
    results_end(&writer);

    bool written = flush_results(&writer, out);
    results_free(&writer);
    return written;
}

static outcome answer_and_write(scene *run, solver *with, const target_list *list, output *out) {
    question asked = question_of(run, list, 0);
    qv_polygon seen;
    answer found = answer_question(with, &asked, &seen);
    stopwatch_lap(&run->watch, PHASE_QUERY);
    run->queries = 1;
    if (answer_is_failure(&found)) {
        note("the target could not be answered: %s", qv_status_name(found.status));
        return OUTCOME_FAILED;
    }

    result row = result_of(run, list, 0, &found);
    row.seen = &seen;
    row.viewer = asked.at;
    if (found.status == QV_OK && run->given->query != COMMAND_VIEW)
        row.walk = solver_trace(with, &found.walk);
    note_changes(run, &list->items[0], &asked, &found);
    if (!write_one(run, &row, out)) return OUTCOME_FAILED;

    if (found.status == QV_OK) return OUTCOME_DONE;
    explain(run, &list->items[0], &found);
    return OUTCOME_NO_ANSWER;
}

outcome answer_one(scene *run, output *out, target_list *drawn) {
    if (!run->given->target || run->given->all)
        target_list_add_blank(drawn);
    else if (!scene_read_target(run, drawn))
        return OUTCOME_FAILED;

    note_how_to_read_results(run);
    if (!scene_build_for_query(run)) return OUTCOME_FAILED;
    if (run->given->all) scene_place_watchers(run); /* one that is outside makes the row so */

    solver with = {.run = run, .work = run->work};
    outcome reached = answer_and_write(run, &with, drawn, out);
    solver_free(&with);
    return reached;
}
