/* The cells of a table, and the numbers in them, as spreadsheets and people write them.
 *
 * A quote counts only at the start of a cell. A number is read only if it has one meaning: 1,234
 * is a fraction in a table of decimal commas, and is refused where nothing shows what it is. */
#ifndef PROGRAM_CELLS_H
#define PROGRAM_CELLS_H

#include "base/buffer.h"

typedef struct span {
    const char *start, *end;
} span;

typedef struct dialect {
    char delimiter;      /* a space stands for any run of spaces and tabs */
    bool bare_geometry;  /* an unquoted cell may be WKT, with delimiters inside its brackets */
    bool decimal_points; /* some numbers can only be read with a decimal point */
    bool decimal_commas;
} dialect;

typedef struct cell {
    span text; /* without its quotes, or else without the spaces around it */
    bool quoted;
    bool broken; /* the quote is not closed, or more follows it */
    bool last;   /* of its row */
} cell;

static inline size_t span_length(span text) {
    return (size_t)(text.end - text.start);
}

/* For "%.*s" in a message: at most a few words, ending between characters. */
int span_quoted_length(span text);
#define QUOTED(text) span_quoted_length(text), (text).start

span span_trim(span text);
bool span_starts_with(span text, const char *lower_case);
bool starts_like_geometry(span text);

/* Takes one cell, and the delimiter or line end after it, from the front of `rest`. */
cell cell_take(const dialect *style, span *rest);

/* Appends what the cell says: a doubled quote is one. */
void cell_put(buffer *text, cell from);

/* The row at the front of the text, with its line end if it has one. */
span row_at(const dialect *style, span text);

/* Whether the row has nothing but delimiters, spaces and empty quotes. */
bool row_is_blank(span row);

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

/* Reads a coordinate, or says why not. */
bool cell_number(const dialect *style, span text, const char *column, double *value, fault *why);

#endif
