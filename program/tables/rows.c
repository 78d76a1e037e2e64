#include "tables/rows.h"

#include "tables/numbers.h"

#include <ctype.h>
#include <math.h>

/* QGIS writes a geometry's coordinates with 15 digits, whatever its own columns have. */
static const double SAME_NUMBER = 1e-14;

layout layout_with(char delimiter) {
    return (layout){.style = {.delimiter = delimiter, .bare_geometry = true},
                    .id = NO_COLUMN,
                    .x = NO_COLUMN,
                    .y = NO_COLUMN,
                    .wkt = NO_COLUMN,
                    .second_x = NO_COLUMN,
                    .second_y = NO_COLUMN};
}

/* The space sets it apart from a spreadsheet's #N/A, which must be refused and not skipped. */
bool row_is_comment(span row) {
    return *row.start == '#' && (span_length(row) == 1 || isspace((unsigned char)row.start[1]));
}

bool row_is_skipped(const layout *table, span row) {
    if (row_is_blank(row)) return true;
    if (!row_is_comment(row)) return false;
    /* A row may start with an id such as "# 12". */
    return table->x == 0 || table->y == 0 || table->wkt == 0 ||
           !memchr(row.start, table->style.delimiter, span_length(row));
}

bool row_take(const layout *table, span *text, span *row) {
    while (text->start < text->end) {
        *row = row_at(&table->style, *text);
        text->start = row->end;
        if (!row_is_skipped(table, *row)) return true;
    }
    return false;
}

static bool refuse_shape(const layout *table, span row, size_t count, fault *why) {
    return fail_with(why, "'%.*s' has %zu cells, and the table %zu columns; %s%s", QUOTED(row),
                     count, table->columns,
                     table->style.delimiter == ','
                         ? "quote cells that hold a comma, and use decimal points"
                         : "give every row the same cells",
                     count == table->columns + 1 && !table->has_row_names
                         ? "; if the first are R's row names, write with row.names = FALSE"
                         : "");
}

bool row_split(const layout *table, span row, table_row *cells, fault *why) {
    cell empty = {.text = {row.start, row.start}};
    *cells = (table_row){empty, empty, empty, empty};

    size_t count = 0, filled = 0;
    span rest = row;
    for (bool last = false; !last; count++) {
        cell next = cell_take(&table->style, &rest);
        if (next.broken)
            return fail_with(why, "the quotes in '%.*s' do not pair up; inside quotes, write \"\"",
                             QUOTED(row));
        if (count == table->x) cells->x = next;
        if (count == table->y) cells->y = next;
        if (count == table->id) cells->id = next;
        if (count == table->wkt) cells->wkt = next;
        if (span_length(next.text) > 0) filled = count + 1;
        last = next.last;
    }

    /* Between spaces an empty cell leaves no trace, so the others could be in the wrong columns. */
    if (filled > table->columns || (count < table->columns && table->style.delimiter == ' '))
        return refuse_shape(table, row, count, why);
    return true;
}

static bool same_number(const dialect *style, span row, size_t column, size_t second) {
    if (second == NO_COLUMN) return true;

    double one, other;
    span one_text = cell_at(style, row, column).text, other_text = cell_at(style, row, second).text;
    if (number_read(one_text, &one) == NUMBER_NONE) return true; /* it is refused as that */
    return number_read(other_text, &other) != NUMBER_NONE &&
           fabs(one - other) <= SAME_NUMBER * fabs(one);
}

bool row_agrees_with_itself(const layout *table, span row) {
    return same_number(&table->style, row, table->x, table->second_x) &&
           same_number(&table->style, row, table->y, table->second_y);
}

bool row_point(const layout *table, span row, const table_row *cells, qv_point *point, fault *why) {
    const dialect *style = &table->style;
    bool lonlat = table->names_lonlat;
    if (!cell_number(style, cells->x.text, lonlat ? "the longitude" : "x", &point->x, why) ||
        !cell_number(style, cells->y.text, lonlat ? "the latitude" : "y", &point->y, why))
        return false;

    if (table->second_x == NO_COLUMN && table->second_y == NO_COLUMN) return true;
    return row_agrees_with_itself(table, row) ||
           fail_with(why, "the header names a coordinate twice, and here the two differ; rename "
                          "the columns that are not meant");
}
