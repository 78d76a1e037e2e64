/* The queries that give a row for each target, with their picture. */
#include "commands/query.h"

#include "pictures/layers.h"

bool flush_results(result_writer *writer, output *out) {
    bool written = output_write(out, writer->text.bytes, writer->text.length);
    writer->text.length = 0;
    return written;
}

void note_how_to_read_results(const scene *run) {
    const options *given = run->given;
    if (given->obstacles && given->query == COMMAND_VIEW && !given->sensor.is_given[SETTING_RANGE])
        note("warning: around obstacles a view has no end, so it is cut at a frame; use --range");

    /* CSV has no place for its unit. Of a map in lon/lat, the plan's own note tells. */
    if (given->format == FORMAT_CSV && *run->units.plural && !run->is_lonlat)
        note("note: lengths are in %s", run->units.plural);
}

outcome command_query(scene *run, output *out) {
    const options *given = run->given;
    output svg;
    if (given->svg && !output_open(&svg, given->svg)) return OUTCOME_FAILED;

    target_list drawn = {0};
    outcome reached =
        options_have_rows(given) ? answer_many(run, out, &drawn) : answer_one(run, out, &drawn);
    if (given->svg &&
        !output_close(&svg, reached != OUTCOME_FAILED && layers_draw(run, &drawn, &svg)))
        reached = OUTCOME_FAILED;

    target_list_free(&drawn);
    return reached;
}
