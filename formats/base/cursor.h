/* A place in text that is all in memory, for the formats that are words and numbers.
 *
 * Each qvf_take function skips white space, and then takes its token and returns true, or takes
 * nothing. Lines are counted only when asked for, from where they were last asked for. */
#ifndef QVF_CURSOR_H
#define QVF_CURSOR_H

#include "base/report.h"

typedef struct qvf_cursor {
    const char *start, *at, *end;
    const char *counted; /* `line` is the line of this place */
    size_t line;
    qvf_report *report;
} qvf_cursor;

qvf_cursor qvf_cursor_over(const char *text, size_t length, qvf_report *report);

/* The line of the cursor, which must not have gone back since the last call. */
size_t qvf_line(qvf_cursor *cursor);

/* Skips white space, and returns whether that was all. */
bool qvf_at_end(qvf_cursor *cursor);

bool qvf_take(qvf_cursor *cursor, char symbol);

/* Keywords are given in lower case and match in any. A word must not run on into letters. */
bool qvf_take_prefix(qvf_cursor *cursor, const char *keyword);
bool qvf_take_word(qvf_cursor *cursor, const char *keyword);

/* A number must not run on into another token: 1.2.3 and 12m are not numbers. */
bool qvf_take_number(qvf_cursor *cursor, double *value);
bool qvf_take_integer(qvf_cursor *cursor, int64_t *value);

/* Fails with what was expected, and what is there instead. */
void qvf_set_expected(qvf_cursor *cursor, const char *what);
#define QVF_EXPECTED(cursor, what) (qvf_set_expected(cursor, what), false)

/* Of ASCII, whatever the locale. */
bool qvf_is_letter(char c);

/* Whether the text is the keyword, in any letter case. */
bool qvf_is_word(const char *text, const char *keyword);

#endif
