/* What the tests of the formats share. Each test program works in a scratch folder of its own, and
 * every plan that a test reads must also be accepted by the core. */
#ifndef TESTS_FORMATS_SUPPORT_H
#define TESTS_FORMATS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "quickvis_formats.h"

#define TEST(name)                                                                                 \
    static void name##_body(void);                                                                 \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        name##_body();                                                                             \
    }                                                                                              \
    static void name##_body(void)

#define RUN_TESTS(tests) cmocka_run_group_tests(tests, enter_scratch, leave_scratch)
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define OPTIONS(...) (&(qv_plan_options){.size = sizeof(qv_plan_options), __VA_ARGS__})
#define AT(x, y) ((qv_point){x, y})

#define ROOM "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"

int enter_scratch(void **state);
int leave_scratch(void **state);

/* As fopen, but a failure ends the tests. */
FILE *open_file(const char *name, const char *mode);

/* Both return the name. */
const char *save_bytes(const char *name, const void *bytes, size_t length);
const char *save(const char *name, const char *text);

qv_plan *read_file(const char *path, const qv_plan_options *options);

/* Saves the text as "map" first. */
qv_plan *read_text(const char *text, const qv_plan_options *options);

void assert_file_refused(const char *path, const qv_plan_options *options, qv_status status,
                         const char *words);
void assert_refused(const char *text, const qv_plan_options *options, const char *words);

/* Reads the text, and checks its area and that it has a note with these words, or with NULL, none.
 */
void assert_reads(const char *text, const qv_plan_options *options, double area, const char *note);

void assert_near(double value, double expected, double tolerance);
void assert_has(const char *text, const char *words);
bool has_note(const qv_plan *plan, const char *words);

qv_map *map_of(const qv_plan *plan, qv_layer layer);
double area_of(const qv_plan *plan, qv_layer layer);
bool is_free(const qv_plan *plan, qv_point point);

/* The length of a walk between points in the files' coordinates; infinite if there is none. */
double path_length(const qv_plan *plan, qv_point from, qv_point to);

/* The same as a user is told it: in lon/lat, measured on the ellipsoid. */
double ground_length(const qv_plan *plan, qv_point from, qv_point to);

/* The points of that walk, in the plane. Returns their number, or 0 if there is no walk. */
size_t walk_points(const qv_plan *plan, qv_point from, qv_point to, qv_point *points,
                   size_t capacity);

/* In metres on WGS 84, between two longitudes and latitudes. */
double geodesic_length(qv_point from, qv_point to);

/* A line for each feature of the file: its id, its point to 9 digits, and its properties, with
 * text in quotes. Then its notes, and its fault if there is one. */
const char *list_features(const char *path, const qv_plan *plan);

uint64_t random_bits(uint64_t *seed);
int random_below(uint64_t *seed, int limit);
double random_share(uint64_t *seed);

/* Appends to the text, which has room for `capacity` bytes. */
void append(char *text, size_t capacity, const char *format, ...);
#define APPEND(text, ...) append(text, sizeof(text), __VA_ARGS__)

#endif
