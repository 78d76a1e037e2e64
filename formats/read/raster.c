#include "read/raster.h"

#include <stdlib.h>

#include "geometry/assemble.h"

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

bool qvf_raster_create(qvf_raster *raster, size_t width, size_t height) {
    *raster = (qvf_raster){width, height, calloc(height + 2, width + 2)};
    return raster->cells != NULL;
}

/* The boundary turns at a corner unless the same step lies on both sides of it. Opposite cells
 * weigh the same here, so it is one test for level and upright edges alike. */
static bool turns(const unsigned char *before, const unsigned char *after) {
    return before[0] + after[1] != before[1] + after[0];
}

static size_t count_turns(const qvf_raster *raster) {
    size_t count = 0, stride = raster->width + 2;
    for (size_t y = 0; y <= raster->height; y++) {
        const unsigned char *before = raster->cells + y * stride;
        for (size_t x = 0; x <= raster->width; x++) count += turns(before + x, before + stride + x);
    }
    return count;
}

/* `step` is 1 if free space is left of the run from a to b, -1 if right, 0 if it is no boundary. */
static bool add_run(qvf_edges *edges, qv_point a, qv_point b, int step) {
    return !step || QVF_PUSH(*edges, (step > 0 ? (qvf_edge){a, b} : (qvf_edge){b, a}));
}

/* `starts` holds the y of the last turn in each column of corners. */
static bool add_runs(const qvf_raster *raster, uint32_t *starts, qvf_edges *edges) {
    size_t stride = raster->width + 2;
    for (uint32_t y = 0; y <= raster->height; y++) {
        const unsigned char *before = raster->cells + y * stride, *after = before + stride;
        for (uint32_t x = 0, start = 0; x <= raster->width; x++) {
            if (!turns(before + x, after + x)) continue;
            qv_point corner = {x, y};
            if (!add_run(edges, (qv_point){start, y}, corner, after[x] - before[x]) ||
                !add_run(edges, (qv_point){x, starts[x]}, corner, before[x] - before[x + 1]))
                return false;
            start = x;
            starts[x] = y;
        }
    }
    return true;
}

bool qvf_trace(const qvf_raster *raster, qvf_input *input, qvf_report *report) {
    size_t corners = count_turns(raster);
    if (corners > QV_VERTICES_MAX)
        return QVF_TOO_LARGE(report, 0,
                             "its outline has %zu corners, over the limit of %d; clear its noise",
                             corners, QV_VERTICES_MAX);
    qvf_edges edges = {0};
    uint32_t *starts = calloc(raster->width + 1, sizeof *starts);
    bool done = starts && QVF_RESERVE(edges, corners) && add_runs(raster, starts, &edges) &&
                qvf_assemble(&edges, &input->polygons, &input->valid, report);
    free(starts);
    free(edges.items);
    return done;
}
