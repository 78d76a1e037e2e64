#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

static size_t parse(const char *text, double *value) {
    return qv_number_parse(text, strlen(text), '.', value);
}

/* The C library is the reference: the tests run in the "C" locale. */
static void assert_parses_as_strtod(const char *text) {
    double value = NAN, expected = strtod(text, NULL);
    assert_int_equal(parse(text, &value), strlen(text));
    if (value != expected) fail_msg("%s gave %.17g", text, value);
}

TEST(a_number_stops_where_its_syntax_does) {
    static const struct {
        const char *text;
        size_t used;
        double value;
    } cases[] = {{"12,5", 2, 12},
                 {"-.5e1x", 5, -5},
                 {"+3.", 3, 3},
                 {"1e", 1, 1},
                 {"1e+ 2", 1, 1},
                 {"0x10", 1, 0},
                 {"1.2.3", 3, 1.2},
                 {"1E-400", 6, 0},
                 {"\xE2\x88\x92"
                  "7",
                  4, -7},
                 {"", 0, 99},
                 {"-", 0, 99},
                 {".", 0, 99},
                 {"nan", 0, 99},
                 {"inf", 0, 99},
                 {" 1", 0, 99},
                 {"1e309", 0, 99},
                 {"1e99999999999999999999", 0, 99}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double value = 99;
        assert_int_equal(parse(cases[i].text, &value), cases[i].used);
        assert_true(value == cases[i].value);
    }
}

TEST(the_decimal_mark_and_the_length_are_the_callers) {
    double value = 0;
    assert_int_equal(qv_number_parse("12,5;3", 6, ',', &value), 4);
    assert_true(value == 12.5);
    assert_int_equal(qv_number_parse("12.5", 4, ',', &value), 2);
    assert_int_equal(qv_number_parse("1234", 2, '.', &value), 2);
    assert_true(value == 12);
}

TEST(ties_go_to_even_unless_a_far_digit_breaks_them) {
    double value = 0;
    parse("9007199254740993", &value);
    assert_true(value == 9007199254740992.0);
    parse("4503599627370497.5", &value);
    assert_true(value == 4503599627370498.0);
    char text[1100] = "9007199254740993.";
    APPEND(text, "%01000d", 1);
    parse(text, &value);
    assert_true(value == 9007199254740994.0);
    assert_parses_as_strtod("0.000000000000000000000000000000");
    assert_parses_as_strtod("18446744073709551616");
    assert_parses_as_strtod("4.9406564584124654e-324");
}

TEST(random_decimals_round_correctly) {
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        char text[64] = "";
        int digits = 1 + random_below(&seed, 24), point = random_below(&seed, digits + 1);
        for (int d = 0, at = 0; d < digits; d++) {
            if (d == point) text[at++] = '.';
            text[at++] = (char)('0' + random_below(&seed, 10));
        }
        if (i % 2) APPEND(text, "e%d", random_below(&seed, 80) - 40);
        assert_parses_as_strtod(text);
    }
}

TEST(numbers_are_written_as_json_usually_has_them) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "0"},
                 {0.1, "0.1"},
                 {-1200, "-1200"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {0.000001, "0.000001"},
                 {1.5e-7, "1.5e-7"},
                 {1e20, "100000000000000000000"},
                 {1e21, "1e+21"},
                 {5e-324, "5e-324"},
                 {-1.7976931348623157e308, "-1.7976931348623157e+308"},
                 {-INFINITY, "-inf"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[QV_NUMBER_SIZE];
        assert_int_equal(qv_number_format(cases[i].value, text), strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
}

static int significant_digits(const char *text) {
    int count = 0, zeros = 0;
    for (; *text && *text != 'e'; text++) {
        zeros += *text == '0' && count;
        if (*text < '1' || *text > '9') continue;
        count += zeros + 1;
        zeros = 0;
    }
    return count;
}

TEST(written_numbers_read_back_and_have_no_digit_to_spare) {
    uint64_t seed = 2;
    for (int i = 0; i < 60000; i++) {
        double share = i % 50 ? random_share(&seed) : 1;
        double value = ldexp(share, random_below(&seed, 110) - 45);
        if (i % 3 == 0) value = random_below(&seed, 100000000) / 1e4;
        char text[QV_NUMBER_SIZE], shorter[64] = "";
        qv_number_format(value, text);
        if (strtod(text, NULL) != value) fail_msg("%.17g gave %s", value, text);
        if (significant_digits(text) < 2) continue;
        APPEND(shorter, "%.*e", significant_digits(text) - 2, value);
        if (strtod(shorter, NULL) == value) fail_msg("%s could be %s", text, shorter);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_stops_where_its_syntax_does),
        cmocka_unit_test(the_decimal_mark_and_the_length_are_the_callers),
        cmocka_unit_test(ties_go_to_even_unless_a_far_digit_breaks_them),
        cmocka_unit_test(random_decimals_round_correctly),
        cmocka_unit_test(numbers_are_written_as_json_usually_has_them),
        cmocka_unit_test(written_numbers_read_back_and_have_no_digit_to_spare),
    };
    return RUN_TESTS(tests);
}
