/* Users' text as a cell of CSV that a spreadsheet neither changes nor runs. */
#ifndef PROGRAM_CSV_CELL_H
#define PROGRAM_CSV_CELL_H

#include "base/buffer.h"

/* Adds quotes where they are needed. With `guard`, text that would be run as a formula also gets an
 * apostrophe in front. Returns whether it did. */
bool put_csv_cell(buffer *text, const char *string, bool guard);

#endif
