/* Text that grows at its end. A zeroed buffer is empty; there is no terminator. */
#ifndef PROGRAM_BUFFER_H
#define PROGRAM_BUFFER_H

#include "base/message.h"

#include <stdarg.h>
#include <stdint.h>
#include <string.h>

typedef struct buffer {
    char *bytes;
    size_t length, capacity;
} buffer;

/* Makes room for `size` more bytes and returns where they go. The length does not change. */
static inline char *buffer_room(buffer *text, size_t size) {
    if (!text->bytes || size > text->capacity - text->length)
        text->bytes = reserve(text->bytes, &text->capacity, text->length + size, 1);
    return text->bytes + text->length;
}

static inline void put_bytes(buffer *text, const char *bytes, size_t size) {
    memcpy(buffer_room(text, size), bytes, size);
    text->length += size;
}

static inline void put(buffer *text, const char *string) {
    put_bytes(text, string, strlen(string));
}

static inline void put_char(buffer *text, char c) {
    put_bytes(text, &c, 1);
}

void put_integer(buffer *text, uint64_t value);

/* The fewest digits that read back as the same double. */
void put_number(buffer *text, double value);
void put_format(buffer *text, const char *format, ...) PRINTF_LIKE(2, 3);
void put_vformat(buffer *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

void buffer_free(buffer *text);

#endif
