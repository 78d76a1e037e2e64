/* --range, --radius and --sight: alone on worked examples, and together against dense sampling. */
#include "shell.h"

#define FROM "room.wkt --from 1,5 --format csv "

static void range_makes_the_walker_come_closer(void **state) {
    (void)state;
    assert_near(number_at(run(0, "quickvis see " FROM "--to 1,9 --range 1.5"), 1, 2), 2.5, 1e-9);
    assert_near(number_at(run(0, "quickvis see " FROM "--to 8,5 --range 1"), 1, 2), PATH_LENGTH - 1,
                1e-9);
}

static void a_view_within_range_is_a_disc(void **state) {
    (void)state;
    const char *csv = run(0, "quickvis view room.wkt --at 2,2 --range 1 --format csv --geometry");
    static qv_point ring[1000];
    size_t count = read_points(after(csv, "POLYGON"), ")", ring, COUNT_OF(ring));
    assert_near(number_at(csv, 1, 2), M_PI, 1e-9);
    assert_near(ring_area(ring, count), M_PI, 2e-4);
    for (size_t i = 0; i < count; i++) assert_near(hypot(ring[i].x - 2, ring[i].y - 2), 1, 1e-9);
}

static void sight_passes_through_glass_to_where_nobody_walks(void **state) {
    (void)state;
    write_file("hall.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))");
    assert_contains(run(0, "quickvis see " FROM "--sight hall.wkt --to 8,5"), "1,ok,0,1,5\n");
    assert_near(number_at(run(0, "quickvis see " FROM "--sight hall.wkt --to 5,5 --range 2"), 1, 2),
                2, 1e-9);
    assert_contains(run(0, "quickvis view room.wkt --sight hall.wkt --at 5,5"), "area    100\n");
}

static void a_sight_map_that_is_too_small_is_refused(void **state) {
    (void)state;
    write_file("corner.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))");
    run(1, "quickvis see " FROM "--sight corner.wkt --to 8,5");
    assert_contains(said(), "contain");
    run(1, "quickvis view room.wkt --sight corner.wkt --at 8,5");
    assert_contains(said(), "contain");
}

static void a_radius_that_swallows_the_source_is_named(void **state) {
    (void)state;
    run(1, "quickvis see " FROM "--to 8,5 --radius 1.5");
    assert_contains(said(), "closer to an obstacle of room.wkt than the --radius of 1.5");
    run(1, "quickvis see " FROM "--to 8,5 --radius 6");
    assert_contains(said(), "radius");
}

static void a_free_target_with_no_room_for_the_walker_is_unreachable(void **state) {
    (void)state;
    write_file("t.csv", "wkt\nPOINT (0.1 5)\nPOINT (5 5)\nLINESTRING (-1 0.5, 0.5 -0.1)\n");
    assert_string_equal(run(0, "quickvis reach " FROM "--targets t.csv --radius 0.5"),
                        "id,status,length,x,y\n1,unreachable,,,\n2,outside,,,\n3,unreachable,,,\n");
    assert_contains(run(0, "quickvis see " FROM "--to 0.1,5 --radius 0.5"), "1,ok,0,1,5\n");
}

/* ---- All three, in a room 10 by 10 with two pillars and a glass case ------------------------- */

enum {
    OPAQUE = 2,
    BLOCKS = 3,
    PER_CORNER = 12,
    NODES = 1 + BLOCKS * 4 * PER_CORNER,
    SAMPLES = 125,
    TARGETS = 60
};

static const qv_point LOW[BLOCKS] = {{3, 2}, {6.5, 6}, {6, 2}},
                      HIGH[BLOCKS] = {{4, 8}, {8, 8}, {8, 4}};
static const qv_point SOURCE = {1, 5};
static const double RADIUS = 0.4, RANGE = 3, STEP = 10.0 / SAMPLES;

static double gap(qv_point a, qv_point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static double gap_to_segment(qv_point p, qv_point a, qv_point b) {
    double along = (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y), length = gap(a, b);
    if (along <= 0 || along >= length * length) return fmin(gap(p, a), gap(p, b));
    return fabs((p.x - a.x) * (b.y - a.y) - (p.y - a.y) * (b.x - a.x)) / length;
}

static void clip(double from, double to, double low, double high, double *enter, double *leave) {
    double one = (low - from) / (to - from), other = (high - from) / (to - from);
    *enter = fmax(*enter, fmin(one, other));
    *leave = fmin(*leave, fmax(one, other));
}

static bool cuts(qv_point a, qv_point b, int block, double grow_x, double grow_y) {
    double enter = 0, leave = 1;
    clip(a.x, b.x, LOW[block].x - grow_x, HIGH[block].x + grow_x, &enter, &leave);
    clip(a.y, b.y, LOW[block].y - grow_y, HIGH[block].y + grow_y, &enter, &leave);
    return enter < leave;
}

static qv_point corner_of(int block, int quadrant) {
    return (qv_point){quadrant % 3 == 0 ? HIGH[block].x : LOW[block].x,
                      quadrant < 2 ? HIGH[block].y : LOW[block].y};
}

static bool has_room(qv_point a, qv_point b, double room) {
    if (fmin(fmin(a.x, b.x), fmin(a.y, b.y)) < room ||
        fmax(fmax(a.x, b.x), fmax(a.y, b.y)) > 10 - room)
        return false;
    for (int block = 0; block < BLOCKS; block++) {
        if (cuts(a, b, block, room, 0) || cuts(a, b, block, 0, room)) return false;
        for (int quadrant = 0; quadrant < 4; quadrant++)
            if (gap_to_segment(corner_of(block, quadrant), a, b) < room) return false;
    }
    return true;
}

static bool in_sight(qv_point a, qv_point b) {
    for (int block = 0; block < OPAQUE; block++)
        if (cuts(a, b, block, -1e-9, -1e-9)) return false;
    return gap(a, b) <= RANGE + 1e-9;
}

static qv_point sample_at(int index) {
    int row = index / SAMPLES, column = index % SAMPLES;
    return (qv_point){(column + 0.5) * STEP, (row + 0.5) * STEP};
}

static double shortest_by_way_of(const qv_point *nodes, const double *walks, qv_point to) {
    double best = INFINITY;
    for (int i = 0; i < NODES; i++) {
        double walk = walks[i] + gap(nodes[i], to);
        if (walk < best && has_room(nodes[i], to, 1.005 * RADIUS)) best = walk;
    }
    return best;
}

/* Walks that keep the most room that the program may keep, so it must do at least as well. */
static void walk_to_every_sample(double *lengths) {
    qv_point nodes[NODES] = {SOURCE};
    double walks[NODES] = {0};
    for (int i = 1; i < NODES; i++) {
        int corner = (i - 1) / PER_CORNER;
        double angle = M_PI / 2 * (corner % 4 + (i - 1) % PER_CORNER / (PER_CORNER - 1.0));
        qv_point centre = corner_of(corner / 4, corner % 4);
        nodes[i] = (qv_point){centre.x + 1.01 * RADIUS * cos(angle),
                              centre.y + 1.01 * RADIUS * sin(angle)};
        walks[i] = INFINITY;
    }
    for (bool improved = true; improved;) {
        improved = false;
        for (int i = 1; i < NODES; i++) {
            double walk = shortest_by_way_of(nodes, walks, nodes[i]);
            improved |= walk < walks[i];
            walks[i] = fmin(walk, walks[i]);
        }
    }
    for (int i = 0; i < SAMPLES * SAMPLES; i++)
        lengths[i] = shortest_by_way_of(nodes, walks, sample_at(i));
}

static void write_room(const char *name, int blocks) {
    FILE *file = open_file(name, "w");
    fputs("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0)", file);
    for (int block = 0; block < blocks; block++)
        for (int i = 0; i <= 4; i++)
            fprintf(file, ", %s%g %g%s", i == 0 ? "(" : "", corner_of(block, i % 4).x,
                    corner_of(block, i % 4).y, i == 4 ? ")" : "");
    fputs(")\n", file);
    fclose(file);
}

static void check_row(const char *row, qv_point target, const double *lengths) {
    double sampled = INFINITY, walked = 0, length = number_at(row, 0, 2);
    for (int i = 0; i < SAMPLES * SAMPLES; i++)
        if (lengths[i] < sampled && in_sight(sample_at(i), target)) sampled = lengths[i];
    assert_true(length <= sampled + 1e-9);
    assert_true(length >= sampled - 5 * STEP);

    qv_point walk[400] = {{0, 0}};
    size_t count = read_points(after(row, "LINESTRING"), ")", walk, COUNT_OF(walk));
    assert_near(gap(walk[0], SOURCE), 0, 0);
    for (size_t i = 1; i < count; i++) {
        assert_true(has_room(walk[i - 1], walk[i], RADIUS - 1e-9));
        walked += gap(walk[i - 1], walk[i]);
    }
    assert_near(walked, length, 1e-9);
    assert_true(in_sight(walk[count - 1], target));
}

static void range_radius_and_sight_together_match_dense_sampling(void **state) {
    (void)state;
    static double lengths[SAMPLES * SAMPLES];
    qv_point targets[TARGETS];
    uint64_t seed = 11;
    FILE *table = open_file("t.csv", "w");
    for (int i = 0; i < TARGETS; i += in_sight(targets[i], targets[i])) {
        targets[i].x = 10 * next_random(&seed);
        targets[i].y = 10 * next_random(&seed);
        if (in_sight(targets[i], targets[i]))
            fprintf(table, "%.17g,%.17g\n", targets[i].x, targets[i].y);
    }
    fclose(table);
    write_room("walk.wkt", BLOCKS);
    write_room("sight.wkt", OPAQUE);
    walk_to_every_sample(lengths);

    for (qv_engine engine = 0; qv_engine_name(engine); engine++) {
        const char *row = run(0,
                              "quickvis see walk.wkt --sight sight.wkt --radius %g --range %g "
                              "--from %g,%g --targets t.csv --format csv --geometry --engine %s",
                              RADIUS, RANGE, SOURCE.x, SOURCE.y, qv_engine_name(engine));
        for (int i = 0; i < TARGETS; i++) {
            row = after(row, "\n");
            check_row(row, targets[i], lengths);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(range_makes_the_walker_come_closer),
        cmocka_unit_test(a_view_within_range_is_a_disc),
        cmocka_unit_test(sight_passes_through_glass_to_where_nobody_walks),
        cmocka_unit_test(a_sight_map_that_is_too_small_is_refused),
        cmocka_unit_test(a_radius_that_swallows_the_source_is_named),
        cmocka_unit_test(a_free_target_with_no_room_for_the_walker_is_unreachable),
        cmocka_unit_test(range_radius_and_sight_together_match_dense_sampling),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
