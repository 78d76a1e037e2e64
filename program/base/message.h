/* What the program says on standard error, and how a failure travels.
 *
 * A function that fails says why, once, and returns false. Threads that may not speak yet, because
 * earlier rows are still being written, keep their words in a `fault` until those are out. */
#ifndef PROGRAM_MESSAGE_H
#define PROGRAM_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

enum {
    EXIT_BAD_DATA = 1,
    EXIT_BAD_USAGE = 2
};

typedef struct fault {
    char message[1280]; /* empty while all is well */
} fault;

/* One line. Users' text is safe in it: nothing reaches the terminal that could drive it. */
void note(const char *format, ...) PRINTF_LIKE(1, 2);
void fault_write(fault *why, const char *format, ...) PRINTF_LIKE(2, 3);

/* Both are false, for `return fail(...)`. They are macros so that static analysis knows it. */
#define fail(...) (note(__VA_ARGS__), false)
#define fail_with(why, ...) (fault_write(why, __VA_ARGS__), false)

/* Ends the program, leaving no partial file. */
_Noreturn void out_of_memory(void);

/* As realloc for `count` items, except that it does not return without them. */
void *reallocate(void *block, size_t count, size_t size);

/* Returns `items`, moved if need be so that it holds `count` of them. */
void *reserve(void *items, size_t *capacity, size_t count, size_t size);

#endif
