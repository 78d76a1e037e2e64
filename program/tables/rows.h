/* A table's rows of data, read by its layout. */
#ifndef PROGRAM_ROWS_H
#define PROGRAM_ROWS_H

#include "tables/csv.h"

#include <quickvis.h>

#define NO_COLUMN SIZE_MAX

/* Columns count from 0, and are NO_COLUMN where the table has none for that job. */
typedef struct layout {
    dialect style;
    size_t columns;
    size_t id, x, y, wkt;      /* it has x and y, or else wkt */
    size_t second_x, second_y; /* named as coordinates too, so they must hold the same numbers */
    bool names_lonlat;
    bool has_row_names; /* as R writes them: a first column that the header has no cell for */

    /* What the top of the table shows. The spans last only as long as that text. */
    span header;
    span title; /* with no header: words above the data, which might have been meant as a row */
    bool may_have_row_names; /* it reads well with them, and without */
    bool holds_degrees;      /* some row is within the range of longitudes and latitudes */
} layout;

/* A layout with no columns yet. */
layout layout_with(char delimiter);

bool row_is_comment(span row);

/* Whether the row is blank or a comment, and so takes no number. */
bool row_is_skipped(const layout *table, span row);

/* Takes the next row that is not skipped from the front of the text; false if there is none. */
bool row_take(const layout *table, span *text, span *row);

/* The cells that matter. Those that the layout or the row lacks are empty. */
typedef struct table_row {
    cell id, x, y, wkt;
} table_row;

/* Also checks that the row has the table's shape. */
bool row_split(const layout *table, span row, table_row *cells, fault *why);

/* For a table with x and y. */
bool row_point(const layout *table, span row, const table_row *cells, qv_point *point, fault *why);

/* Whether the second x and y, if there are any, are the numbers of the first. */
bool row_agrees_with_itself(const layout *table, span row);

#endif
