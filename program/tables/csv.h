/* Splits delimited text into rows and cells. A quote counts only at the start of a cell. */
#ifndef PROGRAM_CSV_H
#define PROGRAM_CSV_H

#include "base/buffer.h"

#define NO_BREAK_SPACE "\xc2\xa0"

/* The likeliest to be meant come first: a table of tabs or semicolons may hold commas too. */
#define DELIMITERS "\t;|, "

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

static inline span span_of(const char *string) {
    return (span){string, string + strlen(string)};
}

static inline size_t span_length(span text) {
    return (size_t)(text.end - text.start);
}

/* For "%.*s" in a message: at most a few words, ending between characters. */
int span_quoted_length(span text);
#define QUOTED(text) span_quoted_length(text), (text).start

span span_trim(span text);
bool span_starts_with(span text, const char *lower_case);

/* Moves past the word, in any letter case, if the text starts with it. */
bool span_take_word(span *text, const char *word);

bool starts_like_geometry(span text);

/* Takes one cell, and the delimiter or line end after it, from the front of `rest`. */
cell cell_take(const dialect *style, span *rest);

/* The cell in a column of the row, which is empty if the row is too short. */
cell cell_at(const dialect *style, span row, size_t column);
size_t count_cells(const dialect *style, span row);

/* Appends what the cell says: a doubled quote is one. */
void cell_put(buffer *text, cell from);

/* The line at the front of the text, with its end if it has one. */
span line_at(span text);

/* The row at the front of the text, likewise. Quotes may carry it over several lines. */
span row_at(const dialect *style, span text);

/* Whether the row has nothing but delimiters, spaces and empty quotes. */
bool row_is_blank(span row);

#endif
