#include "base/message.h"

#include "base/progress.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void note(const char *format, ...) {
    progress_hide();
    va_list arguments;
    va_start(arguments, format);
    fputs("quickvis: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void fault_write(fault *why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message, sizeof why->message, format, arguments);
    va_end(arguments);
}

void out_of_memory(void) {
    note("out of memory");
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
