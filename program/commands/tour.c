/* tour: a short walk that sees every target, as a row for each stop. */
#include "queries/tour.h"

#include "commands/query.h"
#include "pictures/layers.h"

static bool read_end(scene *run, target_list *end) {
    if (!target_list_parse_one(end, run->plan, false, "--end", run->given->end)) return false;
    if (isnan(end->items[0].at.x))
        return fail("the --end %s is too far from the map", run->given->end);

    box around = {end->items[0].at, end->items[0].at};
    scene_cover(run, around, 0);
    return scene_check_not_degrees(run, end, "the end", "give it so");
}

static bool write_stops(const scene *run, const answer_sheet *stops, const name_list *kept_columns,
                        output *out) {
    name_list kept_names = results_name_kept_columns(run->given, kept_columns);
    result_writer writer = {.run = run, .kept_names = &kept_names};
    qv_point here = run->sources.items[0].at, here_given = run->sources.items[0].given;

    results_begin(&writer);
    for (size_t i = 0; i < stops->targets.count; i++) {
        const sheet_row *stop = &stops->rows[i];
        result row = result_of(run, &stops->targets, i, &stop->found);
        row.start = here;
        row.start_given = here_given;
        row.walk = &stop->walk;
        if (stop->found.status == QV_OK) {
            here = stop->found.walk.end;
            here_given = result_point(run, &row, here);
            if (!isnan(stop->heading))
                row.heading = qv_plan_unproject_angle(run->plan, here, stop->heading);
        }
        results_add(&writer, &row);
    }
    results_end(&writer);

    bool written = flush_results(&writer, out);
    if (written) tally_report(&writer.counts, false);
    results_free(&writer);
    names_free(&kept_names);
    return written;
}

static void note_targets_left_out(const scene *run, const answer_sheet *stops) {
    name_list names = {0};
    for (size_t i = 0; i < stops->targets.count; i++) {
        const char *id = target_id(&stops->targets, i);
        if (stops->rows[i].found.status != QV_OK) names_add(&names, id, strlen(id));
    }

    buffer listed = {0};
    put_names(&listed, &names);
    if (names.count > 0)
        note("warning: %zu of the targets cannot be %s: %.*s", names.count,
             run->given->query == COMMAND_PATH ? "reached" : "seen", (int)listed.length,
             listed.bytes);
    buffer_free(&listed);
    names_free(&names);
}

static void note_length(const scene *run, bool was_interrupted) {
    const char *unit = run->units.length;
    if (was_interrupted) note("warning: interrupted, so this is the best tour so far");
    note("note: the tour's length is %.6g%s, and the greedy tour's %.6g%s; the search is a "
         "heuristic, so a shorter tour may exist",
         run->tour_length, unit, run->greedy_length, unit);
}

static bool make_tour(scene *run, output *out, answer_sheet *stops) {
    const options *given = run->given;
    if (given->format == FORMAT_NAV2 && run->is_lonlat)
        return fail("Nav2's waypoints are metres in a map's frame, and %s is in longitude and "
                    "latitude; write CSV or GeoJSON, or use --planar if it is not",
                    given->map);

    target_list targets = {0}, end = {0};
    name_list kept_columns = {0};
    bool was_interrupted = false;
    bool done = scene_read_all_targets(run, &targets, &kept_columns) &&
                (!given->end || read_end(run, &end));
    if (done) note_how_to_read_results(run);
    done = done &&
           plan_tour(run, &targets, kept_columns.count, end.items, stops, &was_interrupted) &&
           write_stops(run, stops, &kept_columns, out);
    if (done) {
        note_targets_left_out(run, stops);
        note_length(run, was_interrupted);
    }

    target_list_free(&targets);
    target_list_free(&end);
    names_free(&kept_columns);
    return done;
}

outcome command_tour(scene *run, output *out) {
    const char *picture_name = run->given->svg;
    output svg;
    if (picture_name && !output_open(&svg, picture_name)) return OUTCOME_FAILED;

    answer_sheet stops = {0};
    bool done = make_tour(run, out, &stops);
    if (picture_name) done = output_close(&svg, done && layers_draw_sheet(run, &stops, &svg));
    answer_sheet_free(&stops);
    return done ? OUTCOME_DONE : OUTCOME_FAILED;
}
