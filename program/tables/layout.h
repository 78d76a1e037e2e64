/* Works out from the top of a table how it is laid out, and reads rows by that.
 *
 * A header is a row that names the columns needed; what stands above it is a title. Without one,
 * the columns must speak for themselves: two of numbers side by side, or one of WKT. */
#ifndef PROGRAM_LAYOUT_H
#define PROGRAM_LAYOUT_H

#include "tables/csv.h"

#include <quickvis.h>

#define NO_COLUMN SIZE_MAX

typedef struct layout {
    dialect style;
    size_t columns;
    size_t id, x, y, wkt; /* x and y, or else wkt, are columns; the rest may be NO_COLUMN */
    bool names_lonlat;
    span title; /* with no header: words above the data, which might have been meant as a row */
} layout;

/* Which columns to take where a table offers a choice. */
typedef struct preference {
    bool shapes, lonlat;
} preference;

/* `top` holds whole lines. Sets `*at` to where the rows of data start, or to the fault. */
bool layout_detect(span top, preference wanted, layout *found, const char **at, fault *why);

/* Whether the row is blank or a comment, and so takes no number. */
bool layout_skips(const layout *table, span row);

typedef struct table_row {
    cell id, wkt; /* set if the layout has them */
    qv_point point;
} table_row;

bool layout_read(const layout *table, span row, table_row *read, fault *why);

#endif
