/* Finds a table's header, and what its names say of the columns. */
#ifndef PROGRAM_HEADER_H
#define PROGRAM_HEADER_H

#include "base/names.h"
#include "tables/layout.h"

typedef struct header {
    layout table;
    bool repeats; /* a column that matters is named twice, and not with the same numbers */
} header;

/* Looks through the first lines for one that names the columns needed. */
bool header_find(span top, preference wanted, header *found);

/* Adds a name for each of the table's columns. One that has none gets an empty name. */
void header_names(const layout *table, name_list *names);

/* The first column, from `from` on, that has the name in any of a header's spellings; or NO_COLUMN.
 */
size_t header_column(const name_list *names, const char *wanted, size_t from);

/* The first column that its name marks as a program's own numbering of the rows, or NO_COLUMN. */
size_t header_row_numbers(const name_list *names);

#endif
