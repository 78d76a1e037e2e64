/* Works out from the top of a table how it is laid out.
 *
 * A header is a row that names the columns needed; what stands above it is a title. Without one,
 * the columns must speak for themselves: two of numbers side by side, or one of WKT. */
#ifndef PROGRAM_LAYOUT_H
#define PROGRAM_LAYOUT_H

#include "tables/rows.h"

/* Which columns to take where a table offers a choice. */
typedef struct preference {
    bool shapes, lonlat;
    bool pairs;   /* the rows have sources too, which a message must ask for */
    bool own_ids; /* the user names the column of ids, so the header need not settle it */
} preference;

/* `top` holds whole lines. Sets `*at` to where the rows of data start, or to the fault. */
bool layout_detect(span top, preference wanted, layout *found, const char **at, fault *why);

/* Learns the decimal mark from the coordinates, as layout_detect does, and from other columns of
 * numbers besides. NO_COLUMN among those is passed over. */
void layout_learn_numbers(layout *table, span data, const size_t *others, size_t other_count);

#endif
