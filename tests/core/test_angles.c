/* The core's own trigonometry, against the C library's. */
#include "common/geometry/angle.h"
#include "common/geometry/octant.h"
#include "support/scene.h"

#include <float.h>

enum {
    SAMPLES = 200000,
    LAST_PLACES = 4
};

static void assert_last_places(double value, double expected) {
    double last_place = nextafter(fabs(expected), INFINITY) - fabs(expected);
    if (!(fabs(value - expected) <= LAST_PLACES * last_place))
        fail_msg("%.17g is not %.17g", value, expected);
}

/* The C library's cosine and sine, after whole quarter turns are taken off. MinGW's would take them
 * off with too few digits of pi. The quarter turn is in two parts, and the first multiplies
 * exactly. */
static qv_point expected_direction(double angle) {
    const long double head = 0x1.921fb544p0L, tail = 6.0771005065061926014751e-11L;
    long quarters = lround(angle / (QV_HALF_TURN / 2));
    long double rest = angle - (long double)quarters * head - (long double)quarters * tail;

    qv_point direction = {(double)cosl(rest), (double)sinl(rest)};
    for (long turns = (quarters % 4 + 4) % 4; turns > 0; turns--)
        direction = (qv_point){-direction.y, direction.x};
    return direction;
}

static void directions_are_right_to_the_last_places(void **state) {
    (void)state;
    dice random = {1};

    for (int i = 0; i < SAMPLES; i++) {
        double angle = ldexp(uniform(&random, -100, 100), -roll(&random, 20));
        qv_point expected = expected_direction(angle);
        assert_last_places(qv_unit_at(angle).x, expected.x);
        assert_last_places(qv_unit_at(angle).y, expected.y);

        qv_point in_degrees = qv_unit_at_degrees(angle * (180 / QV_HALF_TURN));
        assert_true(qv_distance(in_degrees, qv_unit_at(angle)) <=
                    LAST_PLACES * DBL_EPSILON * (1 + fabs(angle)));
    }
}

static void angles_are_right_to_the_last_places(void **state) {
    (void)state;
    dice random = {2};

    for (int i = 0; i < SAMPLES; i++) {
        double x = ldexp(uniform(&random, -1, 1), -roll(&random, 8));
        double y = ldexp(uniform(&random, -1, 1), -roll(&random, 8));
        assert_last_places(qv_atan2(y, x), atan2(y, x));
        assert_last_places(qv_acos(x), acos(x));
    }

    const double special[] = {0.0, -0.0, 1, -1};
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            assert_true(qv_atan2(special[i], special[j]) == atan2(special[i], special[j]));
}

static void multiples_of_45_degrees_point_exactly(void **state) {
    (void)state;
    const qv_point eighths[] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

    for (int i = -16; i <= 16; i++) {
        qv_point unit = qv_unit_at_degrees(45 * i), expected = eighths[(i + 16) % 8];
        assert_true(qv_cross(unit, expected) == 0 && qv_dot(unit, expected) > 0);
    }
}

static void a_set_of_octants_is_cut_at_one_of_them(void **state) {
    (void)state;
    for (unsigned first = 0; first < QV_OCTANTS; first++) {
        for (unsigned width = 0; width < QV_HALF_TURN_OCTANTS; width++) {
            unsigned last = (first + width) % QV_OCTANTS, so_far = 0;
            qv_octant_set whole = qv_octants_from(first, last);

            for (unsigned i = 0; i <= width; i++) {
                unsigned octant = (first + i) % QV_OCTANTS;
                assert_int_equal(qv_octants_beside(whole, octant, QV_LEFT), whole & ~so_far);
                so_far |= 1u << octant;
                assert_int_equal(qv_octants_beside(whole, octant, QV_RIGHT), so_far);
            }
            assert_int_equal(whole, so_far);
        }
    }
}

/* A beam by a diagonal whose left side was rounded into octant 0, and whose right side was not. */
static void a_cut_in_the_wrong_order_leaves_an_octant(void **state) {
    (void)state;
    assert_int_equal(qv_octants_beside(1 << 1, 0, QV_RIGHT), 1 << 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(directions_are_right_to_the_last_places),
        cmocka_unit_test(angles_are_right_to_the_last_places),
        cmocka_unit_test(multiples_of_45_degrees_point_exactly),
        cmocka_unit_test(a_set_of_octants_is_cut_at_one_of_them),
        cmocka_unit_test(a_cut_in_the_wrong_order_leaves_an_octant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
