#include <math.h>

#include "support.h"

#define ROOM_WITH(holes) "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), " holes ")"

TEST(rings_that_only_touch_need_no_repair) {
    assert_reads(ROOM_WITH("(0 5, 5 4, 10 5, 5 6, 0 5)"), NULL, 90, NULL);
    assert_reads(ROOM_WITH("(1 1, 3 1, 3 3, 1 3, 1 1), (3 2, 5 1, 5 3, 3 2)"), NULL, 94, NULL);
    assert_reads("POLYGON ((0 0, 5 0, 4 2, 6 2, 5 0, 10 0, 10 10, 0 10, 0 0))", NULL, 98, NULL);
    assert_reads("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1)),"
                 "((1 1, 4 2, 2 4, 1 1)))",
                 NULL, 36, NULL);
}

TEST(a_gap_of_one_rounding_step_is_a_gap_and_such_an_overlap_is_repaired) {
    assert_reads("POLYGON ((0 0, 3 1, 0 4, 0 0), (1 0.33333333333333337, 1 2, 0.5 2, 1 "
                 "0.33333333333333337))",
                 NULL, 6 - 5.0 / 12, NULL);
    assert_reads(
        "POLYGON ((0 0, 3 1, 0 4, 0 0), (1 0.3333333333333333, 1 2, 0.5 2, 1 0.3333333333333333))",
        NULL, 6 - 5.0 / 12, "rings 1 and 2 cross");
}

TEST(holes_are_taken_out_as_their_union) {
    assert_reads(ROOM_WITH("(1 1, 5 1, 5 5, 1 5, 1 1),\n(3 3, 7 3, 7 7, 3 7, 3 3)"), NULL, 72,
                 "map, line 2: rings 2 and 3");
    assert_reads(ROOM_WITH("(1 1, 3 1, 3 3, 1 3, 1 1), (3 1, 5 1, 5 3, 3 3, 3 1)"), NULL, 92,
                 "share an edge at 3,1; took the outer ring less the union of its holes");
    assert_reads(ROOM_WITH("(8 4, 12 4, 12 6, 8 6, 8 4)"), NULL, 96, "rings 1 and 2 cross at 10,4");
    assert_reads(ROOM_WITH("(4 0, 6 0, 6 10, 4 10, 4 0)"), NULL, 80, "share an edge");
    assert_reads(ROOM_WITH("(1 1, 5 1, 5 5, 1 5, 1 1), (2 2, 3 2, 2 3, 2 2)"), NULL, 84,
                 "out of place");
    assert_reads(ROOM_WITH("(20 0, 21 0, 20 1, 20 0)"), NULL, 100, "out of place");
}

TEST(a_hole_takes_nothing_from_another_polygon) {
    assert_reads("POLYGON ((20 0, 22 0, 20 1, 20 0), (1 1, 2 1, 1 2, 1 1))" ROOM, NULL, 101,
                 "out of place");
}

TEST(a_tangled_ring_encloses_all_that_it_winds_round) {
    assert_reads("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))", NULL, 8, "ring 1 crosses itself at 2,2");
    assert_reads("POLYGON ((0 0, 2 2, 4 4, 4 0, 2 2, 0 4, 0 0))", NULL, 8, "ring 1 is tangled");
    assert_reads("POLYGON ((0 0, 4 0, 9 0, 4 0, 4 4, 0 0))", NULL, 8, "runs back along itself");
    /* This one goes twice round the square from (1, 1) to (3, 3), and misses a corner of 1. */
    assert_reads("POLYGON ((0 0, 4 0, 4 3, 1 3, 1 1, 3 1, 3 4, 0 4, 0 0))", NULL, 15, "ring 1");
    /* This one reaches its hole along a slit. */
    assert_reads("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0, 1 1, 1 3, 3 3, 3 1, 1 1, 0 0))", NULL, 12,
                 "back");
    assert_reads(ROOM_WITH("(2 2, 6 6, 6 2, 2 6, 2 2)"), NULL, 92, "ring 2 crosses itself");
}

TEST(polygons_that_overlap_or_share_an_edge_are_merged) {
    assert_reads(ROOM "POLYGON ((5 5, 15 5, 15 15, 5 15, 5 5))", NULL, 175, "merged");
    assert_reads(ROOM ROOM, NULL, 100, "merged");
    qv_plan *plan = read_text(ROOM "POLYGON ((10 2, 12 2, 12 4, 10 4, 10 2))", NULL);
    assert_near(path_length(plan, AT(9, 3), AT(11, 3)), 2, 1e-12);
    qv_plan_destroy(plan);
}

TEST(open_rings_are_closed_and_short_ones_dropped) {
    assert_reads("POLYGON ((0 0, 10 0, 10 10, 0 10))", NULL, 100, "closed 1 open ring (ring 1)");
    assert_reads(ROOM_WITH("(1 1), (2 2, 3 3, 2 2)"), NULL, 100,
                 "dropped 2 rings of fewer than three corners (the first is ring 2)");
    assert_reads(ROOM "POLYGON ((1 1, 2 2), (3 3, 4 3, 3 4, 3 3))", NULL, 100, "dropped 1 ring");
}

TEST(each_kind_of_repair_makes_one_note) {
    char text[1024] = "";
    for (int x = 0; x < 80; x += 10)
        APPEND(text, "POLYGON ((%d 0, %d 4, %d 0, %d 4, %d 0))", x, x + 4, x + 4, x, x);
    for (int x = 0; x < 30; x += 10)
        APPEND(text, "POLYGON ((%d 5, %d 5, %d 9, %d 5), (-1 -1, -2 -1, -1 -2, -1 -1))", x, x + 4,
               x, x);
    qv_plan *plan = read_text(text, OPTIONS(.sight = "map"));
    qv_note_kind kind = QV_NOTE_READING;
    assert_has(qv_plan_note(plan, 0, &kind),
               "ring 1 crosses itself at 2,2; took all the area that it "
               "encloses, and likewise in 7 more polygons");
    assert_int_equal(kind, QV_NOTE_REPAIR);
    assert_has(qv_plan_note(plan, 1, NULL), "its holes, and likewise in 2 more polygons");
    assert_null(qv_plan_note(plan, 2, NULL));
    qv_plan_destroy(plan);
}

static qv_point random_point(uint64_t *seed) {
    double x = 6 * random_share(seed);
    return AT(x, 6 * random_share(seed));
}

typedef struct triangle {
    qv_point corners[3];
} triangle;

/* On a small lattice, where triangles often touch, share edges, or have no area; or, if the
 * unit is rounded, nearly so. */
static triangle append_triangle(char *text, size_t capacity, double unit, uint64_t *seed) {
    triangle t;
    for (int i = 0; i < 3; i++) {
        t.corners[i].x = unit * random_below(seed, 7);
        t.corners[i].y = unit * random_below(seed, 7);
    }
    for (int i = 0; i < 4; i++)
        append(text, capacity, "%s%.17g %.17g", i ? "," : "(", t.corners[i % 3].x,
               t.corners[i % 3].y);
    append(text, capacity, ")");
    return t;
}

static bool is_within(const triangle *t, qv_point p) {
    int sides = 0;
    for (int i = 0; i < 3; i++) {
        qv_point a = t->corners[i], b = t->corners[(i + 1) % 3];
        double turn = (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
        sides += (turn > 0) - (turn < 0);
    }
    return sides == 3 || sides == -3;
}

TEST(random_polygons_mean_their_outer_rings_less_their_holes) {
    enum {
        POLYGONS = 3,
        RINGS = 3
    };
    uint64_t seed = 4;
    for (int round = 0; round < 400; round++) {
        char text[2048] = "POLYGON ((7 0, 8 0, 7 1, 7 0))"; /* so that something is always free */
        triangle rings[POLYGONS][RINGS] = {0};
        for (int p = 0; p <= round % POLYGONS; p++) {
            for (int r = 0, holes = random_below(&seed, RINGS); r <= holes; r++) {
                APPEND(text, r ? "," : "POLYGON (");
                rings[p][r] = append_triangle(text, sizeof text, round % 2 ? 1 : 1.1, &seed);
            }
            APPEND(text, ")");
        }
        qv_plan *plan = read_text(text, NULL);
        qv_map *map = map_of(plan, QV_LAYER_MAP);
        for (int i = 0; i < 200; i++) {
            qv_point point = random_point(&seed);
            bool expected = false;
            for (int p = 0; p < POLYGONS; p++)
                expected |= is_within(&rings[p][0], point) && !is_within(&rings[p][1], point) &&
                            !is_within(&rings[p][2], point);
            if (qv_contains(map, point) != expected)
                fail_msg("%g,%g in %s", point.x, point.y, text);
        }
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

/* The turning angle, summed, counts the turns round a point. */
static bool winds_round(const qv_point *ring, int count, qv_point p) {
    double angle = 0;
    for (int i = 0; i < count; i++) {
        qv_point a = {ring[i].x - p.x, ring[i].y - p.y};
        qv_point b = {ring[(i + 1) % count].x - p.x, ring[(i + 1) % count].y - p.y};
        angle += atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
    }
    return fabs(angle) > 1;
}

TEST(a_random_scribble_encloses_what_it_winds_round) {
    enum {
        CORNERS = 12
    };
    uint64_t seed = 8;
    for (int round = 0; round < 200; round++) {
        char text[1024] = "POLYGON ((7 0, 8 0, 7 1, 7 0)) POLYGON (";
        qv_point ring[CORNERS];
        double unit = round % 2 ? 1 : 1.1;
        for (int i = 0; i < CORNERS; i++) {
            ring[i].x = unit * random_below(&seed, 6);
            ring[i].y = unit * random_below(&seed, 6);
            APPEND(text, "%s%.17g %.17g", i ? "," : "(", ring[i].x, ring[i].y);
        }
        APPEND(text, "))");
        qv_plan *plan = read_text(text, NULL);
        qv_map *map = map_of(plan, QV_LAYER_MAP);
        for (int i = 0; i < 200; i++) {
            qv_point point = random_point(&seed);
            if (qv_contains(map, point) != winds_round(ring, CORNERS, point))
                fail_msg("%g,%g in %s", point.x, point.y, text);
        }
        qv_map_destroy(map);
        qv_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_that_only_touch_need_no_repair),
        cmocka_unit_test(a_gap_of_one_rounding_step_is_a_gap_and_such_an_overlap_is_repaired),
        cmocka_unit_test(holes_are_taken_out_as_their_union),
        cmocka_unit_test(a_hole_takes_nothing_from_another_polygon),
        cmocka_unit_test(a_tangled_ring_encloses_all_that_it_winds_round),
        cmocka_unit_test(polygons_that_overlap_or_share_an_edge_are_merged),
        cmocka_unit_test(open_rings_are_closed_and_short_ones_dropped),
        cmocka_unit_test(each_kind_of_repair_makes_one_note),
        cmocka_unit_test(random_polygons_mean_their_outer_rings_less_their_holes),
        cmocka_unit_test(a_random_scribble_encloses_what_it_winds_round),
    };
    return RUN_TESTS(tests);
}
