/* see, path, reach, meet and view, for one target or a file of them. */
#include "batch/batch.h"
#include "commands/commands.h"
#include "pictures/layers.h"
#include "results/results.h"

enum {
    DRAWN_MAX = 1000, /* targets in a picture */
    TARGETS_PER_LIST = 4096
};

static bool flush(result_writer *writer, output *out) {
    bool written = output_write(out, writer->text.bytes, writer->text.length);
    writer->text.length = 0;
    return written;
}

static bool build(scene *run) {
    const options *given = run->given;
    if (given->obstacles && given->query == COMMAND_VIEW && !isfinite(given->range))
        note("warning: around obstacles a view has no end, so it is cut at a frame; use --range");

    /* CSV has no place for its unit. Of a map in lon/lat, the plan's own note tells. */
    if (given->format == FORMAT_CSV && *run->units.plural && !run->is_lonlat)
        note("note: lengths are in %s", run->units.plural);
    return scene_build_for_query(run, 0);
}

static void explain(scene *run, const target *item, const answer *found) {
    const options *given = run->given;
    qv_layer layer = scene_target_layer(run);
    bool is_point = !isnan(item->given.x);
    if (found->status == QV_MISSED)
        note("the walk to the target does not meet the line");
    else if (is_point && !qv_contains(run->maps[layer], item->at) && !found->snapped)
        scene_explain_outside(run, layer, "the target", item->given);
    else if (found->status == QV_OUTSIDE)
        note("no point of the target is in the free space of %s; --snap D moves one that is "
             "within D of it",
             given->map);
    else
        note("no walk from the source %s: it is in another part of the map%s",
             layer == QV_LAYER_SIGHT ? "brings the target into sight" : "reaches the target",
             given->radius > 0 ? ", or behind gaps too narrow for the --radius" : "");
}

static void note_changes(const scene *run, const target *item, const question *asked,
                         const answer *found) {
    if (found->snapped && asked->rings)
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

    bool written = flush(&writer, out);
    results_free(&writer);
    return written;
}

static outcome answer_one(scene *run, output *out, target_list *list) {
    if (!scene_read_target(run, list) || !build(run)) return OUTCOME_FAILED;

    question asked = question_of(list, 0);
    qv_polygon seen;
    answer found = answer_question(run, run->work, &asked, &seen);
    stopwatch_lap(&run->watch, PHASE_QUERY);
    run->queries = 1;
    if (answer_is_failure(&found)) {
        note("the target could not be answered: %s", qv_status_name(found.status));
        return OUTCOME_FAILED;
    }

    note_changes(run, &list->items[0], &asked, &found);
    if (!write_one(run, &(result){list, 0, &found, &seen, asked.at}, out)) return OUTCOME_FAILED;
    if (found.status == QV_OK) return OUTCOME_DONE;
    explain(run, &list->items[0], &found);
    return OUTCOME_NO_ANSWER;
}

/* The frame round a map of obstacles must hold every target, so they are read once beforehand. A
 * fault is left for the second reading, which reports it after the rows before it. */
static bool cover_targets(scene *run, target_reader *reader) {
    target_list list = {0};
    box around = EMPTY_BOX;
    while (!list.stop.message[0] && targets_take(reader, &list, TARGETS_PER_LIST)) {
        targets_parse(reader, &list);
        target_list_bound(&list, &around);
        progress_show("measuring the targets", targets_progress(reader));
    }
    target_list_free(&list);

    scene_cover(run, around);
    return scene_check_not_degrees(
               run, around, "the middle of the targets",
               "name their columns lon and lat, or put SRID=4326; before WKT") &&
           targets_rewind(reader);
}

static bool answer_all(scene *run, target_reader *reader, output *out, target_list *drawn) {
    name_list kept_names = results_name_kept_columns(targets_kept_columns(reader));
    result_writer writer = {.run = run, .kept_names = &kept_names};
    batch_job job = {.run = run,
                     .reader = reader,
                     .kept_names = &kept_names,
                     .out = out,
                     .counts = &writer.counts,
                     .drawn = drawn,
                     .drawn_max = run->given->svg ? DRAWN_MAX : 0};

    results_begin(&writer);
    bool done = flush(&writer, out) && batch_run(job) && targets_conclude(reader);
    results_end(&writer);
    done = done && flush(&writer, out);
    if (done) tally_report(&writer.counts);

    results_free(&writer);
    names_free(&kept_names);
    return done;
}

static outcome answer_many(scene *run, output *out, target_list *drawn) {
    const options *given = run->given;
    reader_options wanted = {.plan = run->plan,
                             .id_column = given->id_column,
                             .shapes = given->query == COMMAND_REACH,
                             .keep_columns = given->keep_columns,
                             .twice = given->obstacles};
    target_reader *reader = targets_open(given->targets, wanted);
    bool done = reader && (!given->obstacles || cover_targets(run, reader)) && build(run) &&
                answer_all(run, reader, out, drawn);
    targets_close(reader);

    if (done && given->svg && run->queries > DRAWN_MAX)
        note("note: %s shows the first %d targets", given->svg, DRAWN_MAX);
    return done ? OUTCOME_DONE : OUTCOME_FAILED;
}

outcome command_query(scene *run, output *out) {
    const options *given = run->given;
    output svg;
    if (given->svg && !output_open(&svg, given->svg)) return OUTCOME_FAILED;

    target_list drawn = {0};
    outcome reached = given->targets ? answer_many(run, out, &drawn) : answer_one(run, out, &drawn);
    if (given->svg &&
        !output_close(&svg, reached != OUTCOME_FAILED && layers_draw(run, &drawn, &svg)))
        reached = OUTCOME_FAILED;

    target_list_free(&drawn);
    return reached;
}
