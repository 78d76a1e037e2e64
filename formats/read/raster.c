#include "read/raster.h"

#include <stdlib.h>
#include <string.h>

enum {
    CELLS_PER_TICK = 256 /* take about as long as one step of any other stage */
};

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
    size_t width = raster->width;
    double bytes = (double)width * (3 * sizeof *raster->cells + sizeof *raster->starts);
    if (!qvf_afford(raster->report, bytes, "its rows", "crop it")) return false;

    raster->cells = calloc(width, sizeof *raster->cells);
    raster->before = calloc(width + 2, sizeof *raster->before);
    raster->after = calloc(width + 2, sizeof *raster->after);
    raster->starts = calloc(width + 1, sizeof *raster->starts);
    return raster->cells && raster->before && raster->after && raster->starts;
}

void qvf_raster_free(qvf_raster *raster) {
    free(raster->cells);
    free(raster->before);
    free(raster->after);
    free(raster->starts);
    free(raster->edges.items);
}

/* The boundary turns at a corner unless the same step lies on both sides of it. Opposite cells
 * weigh the same here, so it is one test for level and upright edges alike. */
static bool turns(const unsigned char *before, const unsigned char *after) {
    return before[0] + after[1] != before[1] + after[0];
}

/* `step` is 1 if the polygons are left of the run from a to b, -1 if right, and 0 if it is no
 * boundary. Here y counts the rows as they come. */
static bool add_run(qvf_raster *raster, qv_point a, qv_point b, int step) {
    if (!step) return true;
    if (raster->from_top) {
        a.y = (double)raster->height - a.y;
        b.y = (double)raster->height - b.y;
        step = -step;
    }
    return qvf_afford_vertices(raster->report, raster->edges.count + 1, "its outline",
                               "clear its noise") &&
           QVF_PUSH(raster->edges, (step > 0 ? (qvf_edge){a, b} : (qvf_edge){b, a}));
}

/* Adds the runs that end on the line between the two rows. */
static bool add_runs(qvf_raster *raster) {
    const unsigned char *before = raster->before, *after = raster->after;
    if (memcmp(before, after, raster->width + 2) == 0) return true;

    uint32_t y = raster->rows, *starts = raster->starts;
    for (uint32_t x = 0, start = 0; x <= raster->width; x++) {
        if (!turns(before + x, after + x)) continue;
        qv_point corner = {x, y};
        if (!add_run(raster, (qv_point){start, y}, corner, after[x] - before[x]) ||
            !add_run(raster, (qv_point){x, starts[x]}, corner, before[x] - before[x + 1]))
            return false;
        start = x;
        starts[x] = y;
    }
    return true;
}

static bool pass_row(qvf_raster *raster) {
    if (!add_runs(raster)) return false;
    unsigned char *spare = raster->before;
    raster->before = raster->after;
    raster->after = spare;
    raster->rows++;

    for (size_t x = 0; x < raster->width; x += CELLS_PER_TICK)
        if (!qvf_tick(raster->report, "reading", raster->rows, raster->height)) return false;
    return true;
}

bool qvf_raster_add_row(qvf_raster *raster) {
    unsigned char *inside = raster->after + 1;
    memcpy(inside, raster->cells, raster->width);
    if (raster->input->obstacles)
        for (size_t x = 0, width = raster->width; x < width; x++) inside[x] = !inside[x];
    if (!pass_row(raster)) return false;
    if (raster->rows < raster->height) return true;

    memset(raster->after, 0, raster->width + 2); /* an empty row closes the outline */
    return pass_row(raster) && qvf_assemble(&raster->edges, &raster->input->polygons,
                                            &raster->input->valid, raster->report);
}
