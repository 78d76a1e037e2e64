/* Runs shell commands in a scratch folder, with the program on the path and $PROJECT set.
 *
 * The folder starts with room.wkt, which most worked examples use:
 *
 *     10 +-----------+     S = (1, 5) and T = (8, 5). The pillar is [4, 6] x [4, 6].
 *        |    +-+    |     T comes into sight on the line through (6, 4): a walk of 7 / sqrt(5).
 *        | S  | | T  |     The walk to T is sqrt(10) + 2 + sqrt(5).
 *        |    +-+    |     T sees an area of 70: the room less a trapezium of 30.
 *      0 +-----------+ 10
 */
#ifndef TESTS_PROGRAM_SHELL_H
#define TESTS_PROGRAM_SHELL_H

#include <math.h>
#include <quickvis.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))
#define SEE_LENGTH (7 / sqrt(5))
#define PATH_LENGTH (sqrt(10) + 2 + sqrt(5))

/* cmocka's group setup and teardown. */
int shell_enter(void **state);
int shell_leave(void **state);

/* As fopen, but a failure ends the tests. */
FILE *open_file(const char *name, const char *mode);

/* Fails the test unless the command exits with `status`. Returns its standard output. Like every
 * string returned here, that lasts until the group ends. */
const char *run(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The standard error of the last command. */
const char *said(void);

void write_bytes(const char *name, const char *bytes, size_t size);
void write_file(const char *name, const char *text);
const char *read_file(const char *name);

/* Returns what follows the first `part` of the text, and fails the test if there is none. */
const char *after(const char *text, const char *part);
void assert_contains(const char *text, const char *part);
void assert_near(double value, double expected, double tolerance);
size_t count_of(const char *text, const char *part);

/* A number in CSV with no quotes before it. Row 0 is the header. */
double number_at(const char *csv, int row, int column);

/* Reads pairs of numbers up to the first of the `stops`, whatever stands between them. */
size_t read_points(const char *text, const char *stops, qv_point *points, size_t capacity);
double ring_area(const qv_point *points, size_t count);

/* Uniform in [0, 1), and the same everywhere. */
double next_random(uint64_t *state);

#endif
