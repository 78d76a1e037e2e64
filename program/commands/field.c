/* field: a query's answer for each pixel of a grid. */
#include "pictures/field.h"

#include "base/threads.h"
#include "commands/query.h"
#include "pictures/raster.h"
#include "queries/answer.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    MEGABYTE = 1000000,
    USUAL_SIDE = 1000,
    TILE = 32 /* a square of pixels shares more of the index than a row does */
};

static const double METRES_IN_A_DEGREE = 111195;  /* of latitude, on the mean sphere */
static const double MARGIN_ROUND_OBSTACLES = 0.1; /* of the longer side */
static const double ROUNDING = 1e-12; /* far more than a division's, far less than a pixel */

/* Rounding must not add a column to a map that is a whole number of pixels wide. */
static double pixels_across(double extent, double pixel_size) {
    return fmax(1, ceil(extent / pixel_size * (1 - ROUNDING)));
}

static bool fits_in_memory(const options *given, const field *grid) {
    size_t limit = given->memory_limit > 0 ? given->memory_limit : qv_default_memory_limit();
    size_t per_pixel = (given->nearest ? 2 : 1) * sizeof(double) +
                       (given->format == FORMAT_PNG ? sizeof(colour) : 0);
    size_t needed = grid->columns * grid->rows * per_pixel;
    if (needed <= limit) return true;
    return fail("%zu by %zu pixels need %.4g MB, past the memory limit of %.4g MB; ask for fewer "
                "with --size or --cell, or raise --memory-limit",
                grid->columns, grid->rows, (double)needed / MEGABYTE, (double)limit / MEGABYTE);
}

/* Among obstacles the grid has a margin. The frame is given far more, since a grid in degrees is no
 * rectangle in the plane. */
static box part_to_measure(scene *run, bool in_degrees) {
    box around = in_degrees ? scene_given_bounds(run) : scene_bounds(run);
    if (!run->given->obstacles) return around;

    const double LONE_POINT_MARGIN = 1;
    box plane = scene_bounds(run);
    double side = box_longer_side(around);
    scene_extend_frame(
        run, box_padded(plane, side > 0 ? box_longer_side(plane) : 2 * LONE_POINT_MARGIN), 0);
    return box_padded(around, side > 0 ? side * MARGIN_ROUND_OBSTACLES : LONE_POINT_MARGIN);
}

static double pixel_size_for(const options *given, box around, bool in_degrees) {
    if (given->cell > 0) return in_degrees ? given->cell / METRES_IN_A_DEGREE : given->cell;
    return box_longer_side(around) / (double)(given->size ? given->size : USUAL_SIDE);
}

static bool lay_out(scene *run, field *grid) {
    const options *given = run->given;
    grid->in_degrees = given->format != FORMAT_PNG && run->is_lonlat;
    box around = part_to_measure(run, grid->in_degrees);
    grid->low = around.low;
    grid->pixel_size = pixel_size_for(given, around, grid->in_degrees);

    double columns = pixels_across(box_size(around).x, grid->pixel_size);
    double rows = pixels_across(box_size(around).y, grid->pixel_size);
    if (!(fmax(columns, rows) <= FIELD_SIDE_MAX))
        return fail("--cell %g gives %.0f by %.0f pixels, past the limit of %d a side; use a "
                    "larger one",
                    given->cell, columns, rows, FIELD_SIDE_MAX);
    grid->columns = (size_t)columns;
    grid->rows = (size_t)rows;
    return fits_in_memory(given, grid);
}

/* ---- Measuring ------------------------------------------------------------------------------- */

typedef struct tile_queue {
    scene *run;
    field *grid;
    size_t tiles_across, tiles;
    pthread_mutex_t lock; /* guards the rest, the progress bar and the scene's counters */
    size_t next_tile;
    qv_status failure;
} tile_queue;

static qv_status measure_pixel(solver *with, const field *grid, size_t row, size_t column) {
    qv_point at = {grid->low.x + ((double)column + 0.5) * grid->pixel_size,
                   grid->low.y + ((double)row + 0.5) * grid->pixel_size};
    if (grid->in_degrees) at = qv_plan_project(with->run->plan, at);

    question asked = question_at(with->run, at);
    asked.from = at; /* where the pixel is the walker */
    qv_polygon seen;
    answer found = answer_question(with, &asked, &seen);
    if (answer_is_failure(&found)) return found.status;

    size_t pixel = row * grid->columns + column;
    double missing = found.status == QV_OUTSIDE ? NAN : INFINITY;
    grid->values[pixel] = found.status == QV_OK ? found.measure : missing;
    if (grid->nearest)
        grid->nearest[pixel] = found.status == QV_OK ? (double)found.source + 1 : NAN;
    return QV_OK;
}

static qv_status measure_tile(const tile_queue *shared, solver *with, size_t tile) {
    const field *grid = shared->grid;
    size_t left = tile % shared->tiles_across * TILE, bottom = tile / shared->tiles_across * TILE;
    for (size_t row = bottom; row < bottom + TILE && row < grid->rows; row++) {
        for (size_t column = left; column < left + TILE && column < grid->columns; column++) {
            qv_status status = measure_pixel(with, grid, row, column);
            if (status != QV_OK) return status;
        }
    }
    return QV_OK;
}

static void *measure_tiles(void *context) {
    tile_queue *shared = context;
    solver with = {.run = shared->run, .work = scene_new_workspace()};
    pthread_mutex_lock(&shared->lock);
    while (shared->next_tile < shared->tiles && shared->failure == QV_OK) {
        size_t tile = shared->next_tile++;
        progress_show("measuring", (double)tile / (double)shared->tiles);
        pthread_mutex_unlock(&shared->lock);
        qv_status status = measure_tile(shared, &with, tile);
        pthread_mutex_lock(&shared->lock);
        if (status != QV_OK) shared->failure = status;
    }
    scene_release_workspace(shared->run, with.work);
    pthread_mutex_unlock(&shared->lock);
    solver_free(&with);
    return NULL;
}

static bool measure(scene *run, field *grid) {
    tile_queue shared = {.run = run, .grid = grid, .lock = PTHREAD_MUTEX_INITIALIZER};
    shared.tiles_across = (grid->columns + TILE - 1) / TILE;
    shared.tiles = shared.tiles_across * ((grid->rows + TILE - 1) / TILE);
    grid->values = reallocate(NULL, grid->columns * grid->rows, sizeof(double));
    if (run->given->nearest)
        grid->nearest = reallocate(NULL, grid->columns * grid->rows, sizeof(double));

    run_on_threads(run->given->threads, measure_tiles, &shared);
    stopwatch_lap(&run->watch, PHASE_QUERY);
    if (shared.failure != QV_OK)
        return fail("a pixel could not be answered: %s", qv_status_name(shared.failure));
    run->queries = grid->columns * grid->rows;
    return true;
}

static bool write_field(const scene *run, const field *grid, output *out) {
    switch (run->given->format) {
    case FORMAT_ASC:
        return field_write_asc(run, grid, out);
    case FORMAT_TIF:
        return field_write_geotiff(run, grid, out);
    default:
        return field_write_png(run, grid, out);
    }
}

/* Where each pixel hides from the watchers, each is the start of a search. */
static bool build_for_field(scene *run) {
    if (!run->given->all) return scene_build_for_query(run);

    run->method = METHOD_ROUTER;
    return scene_build_maps_for_query(run) && scene_build_router(run, QV_LAYER_WALK) &&
           scene_place_watchers(run);
}

outcome command_field(scene *run, output *out) {
    if (run->given->format == FORMAT_TIF && !field_can_write_geotiff(run)) return OUTCOME_FAILED;

    note_how_to_read_results(run);
    field grid = {0};
    bool done = lay_out(run, &grid) && build_for_field(run) && measure(run, &grid) &&
                write_field(run, &grid, out);
    free(grid.values);
    free(grid.nearest);
    return done ? OUTCOME_DONE : OUTCOME_FAILED;
}
