#include "read/raster.h"

#include <stdlib.h>

bool qvf_check_raster_size(int64_t width, int64_t height, qvf_report *report) {
    if (width < 1 || height < 1)
        return QVF_FAIL(report, 0, "the header gives a size of %lld by %lld, which holds no cell",
                        (long long)width, (long long)height);
    return width <= QV_PIXELS_MAX / height ||
           QVF_TOO_LARGE(report, 0,
                         "the header claims %lld by %lld cells, over the limit of %d; crop the map "
                         "or make it coarser",
                         (long long)width, (long long)height, QV_PIXELS_MAX);
}

bool qvf_raster_begin(qvf_raster *raster) {
    raster->tracer = (qv_tracer){raster->width, raster->height, raster->from_top,
                                 .inverted = raster->input->obstacles, .job = &raster->report->job};
    if (!qv_tracer_begin(&raster->tracer)) return qvf_explain(raster->report);

    raster->cells = calloc(raster->width, sizeof *raster->cells);
    return raster->cells != NULL;
}

void qvf_raster_free(qvf_raster *raster) {
    free(raster->cells);
    qv_tracer_free(&raster->tracer);
}

bool qvf_raster_add_row(qvf_raster *raster) {
    raster->input->valid = true;
    return qv_tracer_add_row(&raster->tracer, raster->cells, &raster->input->polygons) ||
           qvf_explain(raster->report);
}
