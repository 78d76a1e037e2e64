/* Stands in for fopen, by the linker's --wrap. */
#include "fuzz.h"

FILE *__real_fopen64(const char *path, const char *mode);
FILE *__wrap_fopen64(const char *path, const char *mode);
FILE *__wrap_fopen(const char *path, const char *mode);

static struct part {
    const uint8_t *start, *end;
} first, rest;

void files_serve(const uint8_t *data, size_t size) {
    static const char rule[] = "\n====\n";
    const uint8_t *cut = memmem(data, size, rule, strlen(rule)), *end = data + size;
    first = (struct part){data, cut ? cut : end};
    rest = (struct part){cut ? cut + strlen(rule) : end, end};
}

void files_stop(void) {
    first.start = NULL;
}

/* The readers ask a file for its size, so it has to be a real one. */
FILE *__wrap_fopen64(const char *path, const char *mode) {
    if (!first.start) return __real_fopen64(path, mode);
    struct part part = strcmp(path, "first") == 0 ? first : rest;
    size_t size = (size_t)(part.end - part.start);
    FILE *file = tmpfile();
    insist(file && fwrite(part.start, 1, size, file) == size && fseek(file, 0, SEEK_SET) == 0);
    return file;
}

FILE *__wrap_fopen(const char *path, const char *mode) {
    return __wrap_fopen64(path, mode);
}
