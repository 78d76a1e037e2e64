/* convert: a map's free space, as WKT or GeoJSON. */
#include "commands/commands.h"

outcome command_convert(scene *run, output *out) {
    qv_syntax syntax = run->given->format == FORMAT_WKT ? QV_SYNTAX_WKT : QV_SYNTAX_GEOJSON;
    stopwatch_lap(&run->watch, PHASE_READ);
    FILE *stream = output_stream(out);
    if (!stream) return OUTCOME_FAILED;

    qv_fault why;
    bool written = qv_plan_write(run->plan, QV_LAYER_WALK, syntax, stream, &why) == QV_OK;
    if (!written && !ferror(stream)) note("%s", why.message);
    return output_stream_close(out, stream) && written ? OUTCOME_DONE : OUTCOME_FAILED;
}
