#include "pictures/field.h"

#include "base/crew.h"
#include "commands.h"
#include "queries/answer.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    USUAL_SIDE = 1000,
    TILE = 32 /* a square of cells shares more of the index than a row does */
};

static const double METRES_IN_A_DEGREE = 111195; /* of latitude, on the mean sphere */
static const char NO_DATA[] = "-9999";

/* Rounding must not add a column to a map that is a whole number of cells wide. */
static double cells_across(double extent, double cell) {
    return fmax(1, ceil(extent / cell * (1 - 1e-12)));
}

static bool lay_out(scene *run, field *grid) {
    const options *given = run->given;
    grid->in_degrees = given->format == FORMAT_ASC && qv_plan_is_lonlat(run->plan);
    box around = grid->in_degrees ? scene_given_bounds(run) : scene_bounds(run);
    double side = box_longer_side(around);
    if (given->obstacles) {
        around = box_padded(around, side > 0 ? side / 10 : 1);
        box plane = scene_bounds(run);
        scene_cover(run, box_padded(plane, side > 0 ? box_longer_side(plane) : 2));
    }
    grid->low = around.low;
    grid->cell = given->cell > 0
                     ? given->cell / (grid->in_degrees ? METRES_IN_A_DEGREE : 1)
                     : box_longer_side(around) / (double)(given->size ? given->size : USUAL_SIDE);
    double columns = cells_across(box_size(around).x, grid->cell);
    double rows = cells_across(box_size(around).y, grid->cell);
    if (!(fmax(columns, rows) <= FIELD_SIDE_MAX))
        return fail("--cell %g gives %.0f by %.0f pixels, past the limit of %d a side; use a "
                    "larger one",
                    given->cell, columns, rows, FIELD_SIDE_MAX);
    grid->columns = (size_t)columns;
    grid->rows = (size_t)rows;
    return true;
}

/* ---- Measuring ------------------------------------------------------------------------------- */

typedef struct survey {
    scene *run;
    field *grid;
    size_t tiles_across, tiles;
    pthread_mutex_t lock; /* guards the rest, the progress bar and the scene's counters */
    size_t next_tile;
    qv_status failure;
} survey;

static qv_status measure_tile(const survey *shared, qv_workspace *work, size_t tile) {
    const field *grid = shared->grid;
    size_t left = tile % shared->tiles_across * TILE, bottom = tile / shared->tiles_across * TILE;
    for (size_t row = bottom; row < bottom + TILE && row < grid->rows; row++) {
        for (size_t column = left; column < left + TILE && column < grid->columns; column++) {
            question asked = {.at = {grid->low.x + ((double)column + 0.5) * grid->cell,
                                     grid->low.y + ((double)row + 0.5) * grid->cell}};
            if (grid->in_degrees) asked.at = qv_plan_project(shared->run->plan, asked.at);
            answer found = answer_question(shared->run, work, &asked, NULL);
            if (answer_is_failure(&found)) return found.status;
            double missing = found.status == QV_OUTSIDE ? NAN : INFINITY;
            grid->lengths[row * grid->columns + column] =
                found.status == QV_OK ? found.walk.length : missing;
        }
    }
    return QV_OK;
}

static void *measure_tiles(void *context) {
    survey *shared = context;
    qv_workspace *work = scene_new_workspace();
    pthread_mutex_lock(&shared->lock);
    while (shared->next_tile < shared->tiles && shared->failure == QV_OK) {
        size_t tile = shared->next_tile++;
        progress_show("measuring", (double)tile / (double)shared->tiles);
        pthread_mutex_unlock(&shared->lock);
        qv_status status = measure_tile(shared, work, tile);
        pthread_mutex_lock(&shared->lock);
        if (status != QV_OK) shared->failure = status;
    }
    scene_retire_workspace(shared->run, work);
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

static bool measure(scene *run, field *grid) {
    survey shared = {.run = run, .grid = grid, .lock = PTHREAD_MUTEX_INITIALIZER};
    shared.tiles_across = (grid->columns + TILE - 1) / TILE;
    shared.tiles = shared.tiles_across * ((grid->rows + TILE - 1) / TILE);
    grid->lengths = reallocate(NULL, grid->columns * grid->rows, sizeof(double));
    crew_run(run->given->threads, measure_tiles, &shared);
    stopwatch_lap(&run->watch, PHASE_QUERY);
    if (shared.failure != QV_OK)
        return fail("a pixel could not be answered: %s", qv_status_name(shared.failure));
    run->queries = grid->columns * grid->rows;
    return true;
}

/* ---- ESRI ASCII grid ------------------------------------------------------------------------- */

static void put_header_line(buffer *text, const char *name, double value) {
    put_format(text, "%s ", name);
    put_number(text, value);
    put_char(text, '\n');
}

static bool write_ascii_grid(const field *grid, output *out) {
    buffer text = {0};
    put_format(&text, "ncols %zu\nnrows %zu\n", grid->columns, grid->rows);
    put_header_line(&text, "xllcorner", grid->low.x);
    put_header_line(&text, "yllcorner", grid->low.y);
    put_header_line(&text, "cellsize", grid->cell);
    put_format(&text, "NODATA_value %s\n", NO_DATA);
    bool written = true;
    for (size_t row = grid->rows; written && row-- > 0;) {
        for (size_t column = 0; column < grid->columns; column++) {
            double length = grid->lengths[row * grid->columns + column];
            if (isfinite(length))
                put_number(&text, length);
            else
                put(&text, NO_DATA);
            put_char(&text, column + 1 < grid->columns ? ' ' : '\n');
        }
        progress_show("writing", 1 - (double)row / (double)grid->rows);
        written = output_write(out, text.bytes, text.length);
        text.length = 0;
    }
    buffer_free(&text);
    return written;
}

outcome command_field(scene *run, output *out) {
    field grid = {0};
    bool done = lay_out(run, &grid) && scene_build_for_query(run, 0) && measure(run, &grid) &&
                (run->given->format == FORMAT_ASC ? write_ascii_grid(&grid, out)
                                                  : field_write_png(run, &grid, out));
    free(grid.lengths);
    return done ? OUTCOME_DONE : OUTCOME_FAILED;
}
