#include "builders/overlay/cells.h"

#include <string.h>

enum {
    CELLS_PER_TICK = 256 /* take about as long as one step of any other stage */
};

/* Of the largest coordinate: hundreds of roundings, so that corners a cell apart stay in order. */
static const double LEAST_CELL_SHARE = 1e-13;

bool qv_tracer_begin(qv_tracer *tracer) {
    qv_pool *pool = tracer->job->pool;
    size_t width = tracer->width;
    tracer->edges.pool = pool;

    double bytes = (double)width * (3 * sizeof *tracer->before + sizeof *tracer->starts);
    if (!qv_job_afford(tracer->job, bytes, "its rows", "crop it")) return false;
    tracer->before = qv_take(pool, width + 2, sizeof *tracer->before);
    tracer->after = qv_take(pool, width + 2, sizeof *tracer->after);
    tracer->starts = qv_take(pool, width + 1, sizeof *tracer->starts);
    return tracer->before && tracer->after && tracer->starts;
}

void qv_tracer_free(qv_tracer *tracer) {
    qv_give_back(tracer->edges.pool, tracer->before);
    qv_give_back(tracer->edges.pool, tracer->after);
    qv_give_back(tracer->edges.pool, tracer->starts);
    QV_DISCARD(tracer->edges);
}

/* The boundary turns at a corner unless the same step lies on both sides of it. Opposite cells
 * weigh the same here, so it is one test for level and upright edges alike. */
static bool boundary_turns(const uint8_t *before, const uint8_t *after) {
    return before[0] + after[1] != before[1] + after[0];
}

/* `step` is 1 if the polygons are left of the run from a to b, -1 if right, and 0 if it is no
 * boundary. Here y counts the rows as they come. */
static bool add_traced_run(qv_tracer *tracer, qv_point a, qv_point b, int step) {
    if (!step) return true;
    if (tracer->from_top) {
        a.y = (double)tracer->height - a.y;
        b.y = (double)tracer->height - b.y;
        step = -step;
    }
    return qv_job_afford_vertices(tracer->job, tracer->edges.count + 1, "its outline",
                                  "clear its noise") &&
           QV_PUSH(tracer->edges, (step > 0 ? (qv_directed_edge){a, b} : (qv_directed_edge){b, a}));
}

/* Adds the runs that end on the line between the two rows. */
static bool add_traced_runs(qv_tracer *tracer) {
    const uint8_t *before = tracer->before, *after = tracer->after;
    if (memcmp(before, after, tracer->width + 2) == 0) return true;

    uint32_t y = tracer->rows, *starts = tracer->starts;
    for (uint32_t x = 0, start = 0; x <= tracer->width; x++) {
        if (!boundary_turns(before + x, after + x)) continue;
        qv_point corner = {x, y};
        if (!add_traced_run(tracer, (qv_point){start, y}, corner, after[x] - before[x]) ||
            !add_traced_run(tracer, (qv_point){x, starts[x]}, corner, before[x] - before[x + 1]))
            return false;
        start = x;
        starts[x] = y;
    }
    return true;
}

static bool pass_traced_row(qv_tracer *tracer) {
    if (!add_traced_runs(tracer)) return false;
    uint8_t *spare = tracer->before;
    tracer->before = tracer->after;
    tracer->after = spare;
    tracer->rows++;

    for (size_t x = 0; x < tracer->width; x += CELLS_PER_TICK)
        if (!qv_job_tick(tracer->job, "reading", tracer->rows, tracer->height)) return false;
    return true;
}

bool qv_tracer_add_row(qv_tracer *tracer, const uint8_t *cells, qv_shapes *polygons) {
    uint8_t *restrict inside = tracer->after + 1;
    const uint8_t inverted = tracer->inverted;
    for (size_t x = 0, width = tracer->width; x < width; x++)
        inside[x] = (uint8_t)((cells[x] != 0) ^ inverted);
    if (!pass_traced_row(tracer)) return false;
    if (tracer->rows < tracer->height) return true;

    memset(tracer->after, 0, tracer->width + 2); /* an empty row closes the outline */
    bool sound;                                  /* as the outline of any cells is */
    return pass_traced_row(tracer) && qv_assemble(&tracer->edges, polygons, &sound, tracer->job);
}

double qv_placement_reach(qv_placement placement, const qv_tracer *tracer) {
    double extent = placement.size * ((double)tracer->width + (double)tracer->height);
    return fmax(fabs(placement.origin.x), fabs(placement.origin.y)) + extent;
}

bool qv_can_place(qv_placement placement, const qv_tracer *tracer) {
    double reach = qv_placement_reach(placement, tracer);
    return reach <= QV_COORDINATE_MAX &&
           placement.size >= fmax(LEAST_CELL_SHARE * reach, 8 * QV_COORDINATE_MIN);
}

void qv_place_traced(qv_placement placement, qv_shapes *polygons) {
    qv_point origin = placement.origin, heading = placement.heading;
    for (size_t i = 0; i < polygons->points.count; i++) {
        qv_point *point = &polygons->points.items[i];
        double x = point->x * placement.size, y = point->y * placement.size;
        *point = qv_admitted((qv_point){origin.x + (x * heading.x - y * heading.y),
                                        origin.y + (x * heading.y + y * heading.x)});
    }
}
