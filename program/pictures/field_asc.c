/* A field as an ESRI ASCII grid. */
#include "pictures/field.h"

static const char NO_DATA[] = "-9999";

static void put_header_line(buffer *text, const char *name, double value) {
    put_format(text, "%s ", name);
    put_number(text, value);
    put_char(text, '\n');
}

bool field_write_asc(const field *grid, output *out) {
    buffer text = {0};
    put_format(&text, "ncols %zu\nnrows %zu\n", grid->columns, grid->rows);
    put_header_line(&text, "xllcorner", grid->low.x);
    put_header_line(&text, "yllcorner", grid->low.y);
    put_header_line(&text, "cellsize", grid->pixel_size);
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
