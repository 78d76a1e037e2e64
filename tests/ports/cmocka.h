/* As much of cmocka as the core's tests use, for systems that Debian has no build of it for.
 * The first failure ends the program. */
#ifndef TEST_PORTS_CMOCKA_H
#define TEST_PORTS_CMOCKA_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

#define cmocka_unit_test(test) {#test, test}

static inline _Noreturn void _fail(const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: failed\n", file, line);
    exit(1);
}

#define fail() _fail(__FILE__, __LINE__)
#define print_message(...) ((void)printf(__VA_ARGS__))
#define print_error(...) ((void)fprintf(stderr, __VA_ARGS__))
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), fail())

#define assert_true(holds) ((holds) ? (void)0 : fail_msg("%s", #holds))
#define assert_false(holds) assert_true(!(holds))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_in_range(value, low, high)                                                          \
    assert_true((uintmax_t)(value) - (uintmax_t)(low) <= (uintmax_t)(high) - (uintmax_t)(low))

static inline int run_test_group(const struct CMUnitTest *tests, size_t count,
                                 int (*set_up)(void **state), int (*tear_down)(void **state)) {
    void *state = NULL;
    if (set_up && set_up(&state) != 0) fail();
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(stderr, "%s\n", tests[i].name);
        tests[i].run(&state);
    }
    return tear_down ? tear_down(&state) : 0;
}

#define cmocka_run_group_tests(tests, set_up, tear_down)                                           \
    run_test_group(tests, sizeof(tests) / sizeof *(tests), set_up, tear_down)

#endif
