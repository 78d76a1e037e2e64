#include "base/buffer.h"

#include <quickvis_formats.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void put_integer(buffer *text, uint64_t value) {
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    put_bytes(text, digits + first, sizeof digits - first);
}

void put_number(buffer *text, double value) {
    char *room = buffer_room(text, QV_NUMBER_SIZE);
    text->length += qv_number_format(value, room);
}

void put_format(buffer *text, const char *format, ...) {
    for (size_t room = 256;;) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(buffer_room(text, room), room, format, arguments);
        va_end(arguments);
        if (length < 0) return;
        if ((size_t)length < room) {
            text->length += (size_t)length;
            return;
        }
        room = (size_t)length + 1;
    }
}

void put_csv_quoted(buffer *text, const char *string) {
    put_char(text, '"');
    for (; *string; string++) {
        if (*string == '"') put_char(text, '"');
        put_char(text, *string);
    }
    put_char(text, '"');
}

void put_json_string(buffer *text, const char *string) {
    put_char(text, '"');
    for (; *string; string++) {
        if (*string == '"' || *string == '\\') put_char(text, '\\');
        if ((unsigned char)*string < ' ')
            put_format(text, "\\u%04x", (unsigned)*string);
        else
            put_char(text, *string);
    }
    put_char(text, '"');
}

void put_xml_text(buffer *text, const char *string) {
    for (; *string; string++) {
        if (strchr("<>&\"", *string))
            put_format(text, "&#%d;", *string);
        else if ((unsigned char)*string < ' ')
            put_char(text, ' '); /* XML has no way to write most control characters */
        else
            put_char(text, *string);
    }
}

void buffer_free(buffer *text) {
    free(text->bytes);
    *text = (buffer){0};
}
