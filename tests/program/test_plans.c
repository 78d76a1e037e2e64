/* Plans drawn by people, robots' maps, and small files that hold very much, from end to end. */
#include "shell.h"

static void a_wall_that_ends_on_two_slanted_ones_shuts_unless_welding_is_off(void **state) {
    (void)state;
    /* Each end is a rounding short of its wall: y = x / 3 below, and y = 9 - x / 3 above. */
    write_file("wedge.wkt", "POLYGON ((0 0, 9 3, 9 6, 0 9, 0 0))"
                            "LINESTRING (1 0.33333333333333337, 1 8.666666666666666)");
    const char *walk = "quickvis path wedge.wkt --from 0,4.5 --to 2,4.5 --format csv";
    assert_contains(run(1, "%s", walk), "unreachable");
    assert_contains(said(), "joined things that miss each other by under 9e-12, at 2 points");
    assert_near(number_at(run(0, "%s --weld 0", walk), 1, 2), 2 * hypot(1, 4.5 - 1.0 / 3), 1e-12);
}

static void a_door_drawn_a_centimetre_short_shuts_with_a_wider_weld(void **state) {
    (void)state;
    write_file("doors.wkt", "POLYGON ((4.5 0.01, 5.5 0.01, 5.5 3.99, 4.5 3.99, 4.5 0.01))"
                            "LINESTRING (5 6.01, 5 9.99)");
    const char *walk = "quickvis path room.wkt --minus doors.wkt --from 1,5 --to 8,5 --format csv";
    assert_near(number_at(run(0, "%s", walk), 1, 2), PATH_LENGTH, 1e-12);
    assert_contains(run(1, "%s --weld 0.02", walk), "unreachable");
}

static void a_robot_keeps_out_of_a_zone_and_still_sees_across_it(void **state) {
    (void)state;
    write_file("floor.pgm", "P2 2 2 1 1 1 1 1");
    write_file("floor.yaml",
               "image: floor.pgm\nresolution: 5\norigin: [0, 0, 0]\nfree_thresh: 0.2");
    write_file("zone.pgm", "P2 2 1 1 0 1");
    write_file("zone.yaml", "image: zone.pgm\nresolution: 2\norigin: [4, 4, 0]\nfree_thresh: 0.2");
    const char *ask = "floor.yaml --minus zone.yaml --from 1,5 --to 8,5 --format csv";
    assert_near(number_at(run(0, "quickvis path %s", ask), 1, 2), PATH_LENGTH, 1e-12);
    assert_near(number_at(run(0, "quickvis see %s", ask), 1, 2), SEE_LENGTH, 1e-12);
    assert_near(number_at(run(0, "quickvis see %s --sight floor.yaml", ask), 1, 2), 0, 0);
}

static void walls_that_cross_a_million_times_are_refused_by_the_limit_given(void **state) {
    (void)state;
    run(0,
        "for i in $(seq 1000); do echo \"LINESTRING ($i 0, $i 1001) LINESTRING (0 $i, 1001 $i)\";"
        " done > net.wkt");
    run(1, "quickvis info net.wkt --obstacles --memory-limit 50M");
    assert_contains(said(), "net.wkt: the crossings of its edges would pass the memory limit of 5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wall_that_ends_on_two_slanted_ones_shuts_unless_welding_is_off),
        cmocka_unit_test(a_door_drawn_a_centimetre_short_shuts_with_a_wider_weld),
        cmocka_unit_test(a_robot_keeps_out_of_a_zone_and_still_sees_across_it),
        cmocka_unit_test(walls_that_cross_a_million_times_are_refused_by_the_limit_given),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
