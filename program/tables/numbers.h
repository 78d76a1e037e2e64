/* Numbers as spreadsheets and people write them.
 *
 * A number is read only if it has one meaning: 1,234 is a fraction in a table of decimal commas,
 * and is refused where nothing shows what it is. */
#ifndef PROGRAM_NUMBERS_H
#define PROGRAM_NUMBERS_H

#include "tables/csv.h"

typedef enum number_form {
    NUMBER_NONE,
    NUMBER_WHOLE,        /* 12 or 1 234 */
    NUMBER_POINT,        /* 1.5 or 1,234.5 */
    NUMBER_COMMA,        /* 1,5 or 1.234,5 */
    NUMBER_UNSURE_POINT, /* 1.234, which may be a thousand and more */
    NUMBER_UNSURE_COMMA
} number_form;

/* The value takes a lone mark as the decimal one. */
number_form number_read(span text, double *value);

bool is_number(span text);

/* Reads a coordinate, or says why not. */
bool cell_number(const dialect *style, span text, const char *column, double *value, fault *why);

#endif
