#include "base/message.h"

#include "base/escape.h"
#include "base/progress.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void note(const char *format, ...) {
    buffer message = {0}, line = {0};
    va_list arguments;
    va_start(arguments, format);
    put_vformat(&message, format, arguments);
    va_end(arguments);

    put(&line, "quickvis: ");
    put_printable(&line, message.bytes, message.length);
    put_char(&line, '\n');

    progress_hide();
    fwrite(line.bytes, 1, line.length, stderr);
    buffer_free(&message);
    buffer_free(&line);
}

void fault_write(fault *why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
}

void out_of_memory(void) {
    progress_hide();
    fputs("quickvis: out of memory\n", stderr); /* a note would need some */
    exit(EXIT_BAD_DATA);
}

void *reallocate(void *block, size_t count, size_t size) {
    if (count == 0) count = 1;
    void *moved = count <= SIZE_MAX / size ? realloc(block, count * size) : NULL;
    if (!moved) out_of_memory();
    return moved;
}

void *reserve(void *items, size_t *capacity, size_t count, size_t size) {
    if (items && count <= *capacity) return items;
    *capacity = count + count / 2 + 16;
    return reallocate(items, *capacity, size);
}
