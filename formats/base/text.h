/* The one place where bytes become text.
 *
 * The width of a character is told once, from the byte-order mark or from where the first zero
 * bytes lie. Narrow text is decided a character at a time: what is valid UTF-8 is UTF-8, and any
 * other byte is Windows-1252. That needs no second pass, so a pipe works as well as a file. */
#ifndef QVF_TEXT_H
#define QVF_TEXT_H

#include "base/report.h"

enum {
    QVF_SNIFFED = 1 << 15 /* bytes of text that decide a format */
};

/* Readers fail through the text's own report, which knows the file's name. */
qvf_report *qvf_text_report(qv_text *text);

/* The first bytes of the file, undecoded. */
const unsigned char *qvf_text_magic(const qv_text *text, size_t *length);

/* Shows what comes next: at least `wanted` bytes unless the text ends first, and then a NUL. They
 * stay valid until the next peek. SIZE_MAX asks for all, which may be at most QV_TEXT_MAX. */
bool qvf_text_peek(qv_text *text, size_t wanted, const char **bytes, size_t *length);

/* Consumes some of what the last peek showed. */
void qvf_text_skip(qv_text *text, size_t length);

/* Appends a string of narrow text as UTF-8, and keeps a NUL after it. */
bool qvf_append_as_utf8(qvf_string *string, const char *text);

/* Whether a string is UTF-8 with no control character. */
bool qvf_is_printable(const char *text);

#endif
