/* Users' text, written so that whatever reads it takes it for text: a terminal, an XML or JSON
 * parser, or a spreadsheet. It may be any bytes, since a file's name need not be UTF-8. */
#ifndef PROGRAM_ESCAPE_H
#define PROGRAM_ESCAPE_H

#include "base/buffer.h"

/* Whether a byte of UTF-8 is not the first of its character. */
static inline bool continues_a_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* For a person to read, on one line. Whatever could drive a terminal or reorder the line is spelled
 * out, as \x1b or \u202e. */
void put_printable(buffer *text, const char *bytes, size_t size);

/* The same, except that tabs and line ends stay. */
void put_printable_lines(buffer *text, const char *bytes, size_t size);

/* In quotes. It reads back as it was, if it was UTF-8. */
void put_json_string(buffer *text, const char *string);

/* Controls become spaces, and what else XML cannot hold becomes a replacement character. */
void put_xml_text(buffer *text, const char *string);

/* In quotes, with `prefix` just inside the first. */
void put_csv_quoted(buffer *text, const char *prefix, const char *string);

#endif
