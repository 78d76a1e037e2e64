#include "base/buffer.h"

#include <quickvis_formats.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    USUAL_LINE = 256 /* bytes; longer text is formatted twice */
};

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

void put_vformat(buffer *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(buffer_room(text, USUAL_LINE), USUAL_LINE, format, arguments);
    if (length >= USUAL_LINE)
        vsnprintf(buffer_room(text, (size_t)length + 1), (size_t)length + 1, format, again);
    va_end(again);

    if (length > 0) text->length += (size_t)length;
}

void put_format(buffer *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_vformat(text, format, arguments);
    va_end(arguments);
}

void buffer_free(buffer *text) {
    free(text->bytes);
    *text = (buffer){0};
}
