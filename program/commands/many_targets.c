/* A query with many rows: a file of targets or of pairs, or every source with every target. */
#include "batch/batch.h"
#include "batch/prepare.h"
#include "commands/query.h"

enum {
    DRAWN_MAX = 1000, /* rows in a picture */
    TARGETS_PER_LIST = 4096
};

static bool answer_rows(scene *run, row_feed feed, const name_list *kept_columns, output *out,
                        target_list *drawn) {
    name_list kept_names = results_name_kept_columns(run->given, kept_columns);
    result_writer writer = {.run = run, .kept_names = &kept_names};
    batch_job job = {.run = run,
                     .feed = feed,
                     .kept_names = &kept_names,
                     .out = out,
                     .counts = &writer.counts,
                     .drawn = drawn,
                     .drawn_max = run->given->svg ? DRAWN_MAX : 0};

    results_begin(&writer);
    bool done = flush_results(&writer, out) && batch_run(job) &&
                (!feed.reader || targets_conclude(feed.reader));
    results_end(&writer);
    done = done && flush_results(&writer, out);
    if (done) tally_report(&writer.counts, run->given->each);

    results_free(&writer);
    names_free(&kept_names);
    return done;
}

/* The frame round a map of obstacles must hold every target, so they are read once beforehand. A
 * fault is left for the second reading, which reports it after the rows before it. */
static bool cover_targets(scene *run, target_reader *reader) {
    target_list list = {0};
    box around = EMPTY_BOX;
    double extent = 0;
    bool passed = true;
    while (passed && !list.stop.message[0] && targets_take(reader, &list, TARGETS_PER_LIST)) {
        targets_parse(reader, &list);
        passed = scene_check_file_of_targets(run, &list);
        target_list_bound(&list, &around);
        extent = fmax(extent, target_list_extent(&list));
        progress_show("measuring the targets", targets_progress(reader));
    }

    target_list_free(&list);
    scene_cover(run, around, extent);
    return passed && targets_rewind(reader);
}

static bool answer_file(scene *run, output *out, target_list *drawn) {
    const options *given = run->given;
    reader_options wanted = scene_target_reading(run);
    wanted.twice = given->obstacles;
    wanted.previews = pairs_need_preview(given);
    target_reader *reader = targets_open(given->targets, wanted);

    bool done = reader && (!given->obstacles || cover_targets(run, reader));
    if (done) note_how_to_read_results(run);
    done = done && (given->pairs ? build_for_pairs(run, reader) : scene_build_for_query(run)) &&
           answer_rows(run, (row_feed){.reader = reader}, targets_kept_columns(reader), out, drawn);

    targets_close(reader);
    return done;
}

static bool answer_each(scene *run, output *out, target_list *drawn) {
    target_list targets = {0};
    name_list kept_columns = {0};
    if (run->given->all) target_list_add_blank(&targets);
    bool done = run->given->all || scene_read_all_targets(run, &targets, &kept_columns);
    if (done) note_how_to_read_results(run);

    done = done && scene_build_for_each(run, &targets);
    if (done && run->given->all)
        scene_place_watchers(run); /* one that is outside makes the rows so */
    done = done &&
           answer_rows(run, (row_feed){.run = run, .targets = &targets}, &kept_columns, out, drawn);

    target_list_free(&targets);
    names_free(&kept_columns);
    return done;
}

outcome answer_many(scene *run, output *out, target_list *drawn) {
    const options *given = run->given;
    if (!(given->each ? answer_each(run, out, drawn) : answer_file(run, out, drawn)))
        return OUTCOME_FAILED;

    if (given->svg && run->queries > DRAWN_MAX)
        note("note: %s shows the first %d %s", given->svg, DRAWN_MAX,
             given->each ? "rows" : "targets");
    return OUTCOME_DONE;
}
