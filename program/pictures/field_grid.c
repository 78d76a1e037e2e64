/* A field as a grid of numbers for a GIS: an ESRI ASCII grid, or a GeoTIFF. */
#include "pictures/field.h"

#include <unistd.h>

static const char NO_DATA[] = "-9999";

static const double *values_to_write(const field *grid) {
    return grid->nearest ? grid->nearest : grid->values;
}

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
    put_header_line(&text, "cellsize", grid->pixel_size);
    put_format(&text, "NODATA_value %s\n", NO_DATA);

    bool written = true;
    for (size_t row = grid->rows; written && row-- > 0;) {
        for (size_t column = 0; column < grid->columns; column++) {
            double value = values_to_write(grid)[row * grid->columns + column];
            if (isfinite(value))
                put_number(&text, value);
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

/* The path with another ending, and a terminator. */
static buffer with_ending(const char *path, const char *ending) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    buffer changed = {0};
    put_bytes(&changed, path, dot && dot > name ? (size_t)(dot - path) : strlen(path));
    put_bytes(&changed, ending, strlen(ending) + 1);
    return changed;
}

static bool write_file(const char *path, const char *text) {
    output file;
    return output_open(&file, path) && output_close(&file, output_write(&file, text, strlen(text)));
}

static bool write_prj(const char *grid_path, const char *system) {
    buffer prj = with_ending(grid_path, ".prj"), shapefile = with_ending(grid_path, ".shp");
    bool written = true;
    if (access(shapefile.bytes, F_OK) == 0 || strcmp(prj.bytes, grid_path) == 0)
        note("warning: %s is not written, since another file has a claim to that name; rename "
             "the grid if it needs a coordinate system of its own",
             prj.bytes);
    else
        written = write_file(prj.bytes, system);

    buffer_free(&prj);
    buffer_free(&shapefile);
    return written;
}

bool field_write_asc(const scene *run, const field *grid, output *out) {
    const char *system = qv_plan_prj(run->plan);
    bool is_file = out->final_path != NULL;
    return write_ascii_grid(grid, out) && (!system || !is_file || write_prj(out->name, system));
}

bool field_can_write_geotiff(const scene *run) {
    qv_fault why;
    return qv_plan_write_geotiff(run->plan, NULL, NULL, &why) == QV_OK || fail("%s", why.message);
}

bool field_write_geotiff(const scene *run, const field *grid, output *out) {
    FILE *stream = output_stream(out);
    if (!stream) return false;

    qv_grid values = {grid->low, grid->pixel_size, grid->columns, grid->rows,
                      values_to_write(grid)};
    qv_fault why;
    progress_announce("writing the grid");
    bool written = qv_plan_write_geotiff(run->plan, &values, stream, &why) == QV_OK;
    if (!written && !ferror(stream)) note("%s", why.message);
    return output_stream_close(out, stream) && written;
}
