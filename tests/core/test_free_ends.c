/* The end of every walk lies in free space, on the walker's side of any thin wall. */
#include "support/scene.h"
#include "support/small_maps.h"

/* A path to the far side of a thin wall, or into an obstacle, would be longer or not exist. */
static void require_free_end(scene *s, const qv_source *source, const qv_walk *walk) {
    qv_walk again;
    require(s, qv_contains(s->map, walk->end));
    require(s, qv_path(source, s->work, walk->end, &again) == QV_OK);
    require(s, again.length <= walk->length + s->tolerance);
}

static uint64_t unseen_ends(const scene *s) {
    return qv_workspace_count(s->work, QV_COUNTER_UNSEEN_ENDS);
}

/* The source lies below the line y = x / 3, which is a wall of the room or a thin wall across it.
 * Each segment crosses that line. */
TEST(a_reach_that_ends_on_a_slanted_wall_can_be_the_next_source) {
    const char *maps[] = {"O 0,0 9,0 9,3", "O 0,0 9,0 9,3 9,9 0,9 W 0,0 9,3"};
    for (size_t m = 0; m < COUNT_OF(maps); m++) {
        scene s = scene_open(maps[m], AT(1, 0.125));
        for (int i = 1; i <= 40; i++) {
            /* It leans away from the source, so its nearest reachable point is on the wall. */
            double x = 3 + i / 17.0;
            qv_point on_wall = AT(x, x / 3);
            qv_point a = AT(x + 1, x / 3 - 0.25), b = AT(x - 1, x / 3 + 0.25);
            expect_reach(&s, a, b, LENGTH(distance(s.from, on_wall)));

            for (int engine = 0; engine < s.engines; engine++) {
                qv_walk walk;
                require(&s, qv_reach(s.source[engine], s.work, a, b, &walk) == QV_OK);
                require_at(&s, walk.end, on_wall);
                require_free_end(&s, s.source[engine], &walk);
            }
        }
        scene_close(&s);
    }
}

/* One of each kind of walk, to goals made of three points. Returns how many there were. */
static int check_ends_of_walks(scene *s, const qv_source *source, const qv_point points[3]) {
    qv_ring triangle = {points, 3, QV_RING_OUTER};
    qv_walk walks[3];
    qv_status status[3];
    status[0] = qv_reach(source, s->work, points[0], points[1], &walks[0]);
    status[1] = qv_reach_star(source, s->work, points[0], points + 1, 2, &walks[1]);
    status[2] = qv_reach_shape(source, s->work, &triangle, 1, &walks[2]);

    int count = 0;
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        if (status[i] != QV_OK) continue;
        (void)snprintf(s->query, sizeof s->query, "goal %zu: %.17g,%.17g %.17g,%.17g %.17g,%.17g",
                       i, points[0].x, points[0].y, points[1].x, points[1].y, points[2].x,
                       points[2].y);
        require_free_end(s, source, &walks[i]);
        count++;
    }
    return count;
}

/* Thin walls that touch only at their ends, since turning would make others cross. */
static drawing draw_thin_walls(dice *random, int size) {
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, 0, 0, size, size);
    for (int y = 1; y + 2 < size; y += 2) {
        for (int x = 1; x + 2 < size; x += 2) {
            int kind = roll(random, 4);
            if (kind == 0) continue;
            draw_ring(&d, QV_RING_WALL);
            draw_point(&d, x, y);
            draw_point(&d, kind == 1 ? x : x + 2, kind == 2 ? y : y + 2);
        }
    }
    return d;
}

typedef struct turned_scene {
    scene s;
    dice random;
    motion by;
    int size;
} turned_scene;

/* Thin walls or solid cells, turned at random, near the origin or far from it. */
static turned_scene open_turned(int seed, unsigned uses) {
    static const qv_point shifts[] = {{0, 0}, {5e5, 6e6}, {-3e9, 1e9}};
    turned_scene t = {.random = {(uint64_t)seed}, .size = 12};
    drawing rings;
    if (seed % 4 > 0) {
        rings = draw_thin_walls(&t.random, t.size);
    } else {
        small_map cells = small_map_make(SMALL_HALF_CELLS, &t.random);
        drawing_free(&cells.sight);
        rings = cells.walk;
        t.size = cells.size;
    }

    t.by = (motion){uniform(&t.random, 0, 2 * PI), 1.1, shifts[seed % 3]};
    drawing_move(&rings, t.by);
    t.s = scene_of(rings, (drawing){0});
    scene_start(&t.s, random_free_point(&t.random, t.s.map), uses);
    return t;
}

/* On the lattice, so that goals run along walls and through corners but for rounding. */
static qv_point lattice_point(turned_scene *t) {
    double x = roll(&t->random, t->size + 1);
    double y = roll(&t->random, t->size + 1);
    return moved(t->by, AT(x, y));
}

TEST(every_reach_ends_in_free_space_on_turned_maps) {
    int walks = 0, maps = 120 * test_rounds();
    for (int seed = 0; seed < maps; seed++) {
        turned_scene t = open_turned(seed, QV_FOR_REACH);
        for (int k = 0; k < 20; k++) {
            qv_point points[3];
            for (size_t i = 0; i < COUNT_OF(points); i++)
                points[i] = k % 2 ? lattice_point(&t) : random_free_point(&t.random, t.s.map);
            walks += check_ends_of_walks(&t.s, t.s.source[k / 2 % t.s.engines], points);
        }
        scene_close(&t.s);
    }
    assert_true(walks > 30 * maps);
}

/* Targets on the lattice see through slivers, some of which hold no double. */
TEST(every_see_ends_in_free_space_and_is_counted_if_it_is_out_of_sight) {
    uint64_t unseen = 0;
    for (int seed = 0; seed < 120 * test_rounds(); seed++) {
        turned_scene t = open_turned(seed, QV_FOR_SEE);
        scene *s = &t.s;
        for (int k = 0; k < 40; k++) {
            const qv_source *source = s->source[k % s->engines];
            qv_point target = lattice_point(&t);
            double range = k % 3 ? INFINITY : uniform(&t.random, 0.5, 5);
            (void)snprintf(s->query, sizeof s->query, "see %.17g,%.17g within %.17g", target.x,
                           target.y, range);

            qv_walk walk;
            uint64_t before = unseen_ends(s);
            if (qv_see(source, s->work, target, range, &walk) != QV_OK) continue;
            require_free_end(s, source, &walk);
            require(s, unseen_ends(s) > before || qv_visible(s->map, walk.end, target));
        }
        unseen += unseen_ends(s);
        scene_close(s);
    }
    assert_true(unseen > 0);
}

/* The two blocks leave open only the line from the origin through (3, 1 + 2^-52). Its slope is
 * (2^52 + 1) / (3 * 2^52), and that numerator is odd, has no factor 3, and takes all 53 bits of a
 * double. So the doubles on the line are that corner times a power of two, and none is near x = 20.
 * Through (3, 1) the line has doubles everywhere. */
TEST(an_end_with_no_double_in_sight_is_counted) {
    for (uint64_t wanted = 0; wanted <= 1; wanted++) {
        double height = wanted ? nextafter(1, 2) : 1;
        drawing d = drawing_parse("O 0,0 30,0 30,12 0,12 H 3,11 1,11");
        draw_point(&d, 3, height);
        draw_ring(&d, QV_RING_HOLE);
        draw_point(&d, 6, 2 * height);
        draw_point(&d, 9, 0.5);
        draw_point(&d, 7, 0.1);
        scene s = scene_of(d, (drawing){0});
        scene_start(&s, AT(20, 8), QV_FOR_SEE);

        qv_walk walk;
        require(&s, qv_see(s.source[0], s.work, AT(0, 0), INFINITY, &walk) == QV_OK);
        require_near(&s, walk.length, 4 / sqrt(10), s.tolerance);
        require_free_end(&s, s.source[0], &walk);
        assert_int_equal(unseen_ends(&s), wanted);
        assert_int_equal(qv_visible(s.map, walk.end, AT(0, 0)), !wanted);
        scene_close(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reach_that_ends_on_a_slanted_wall_can_be_the_next_source),
        cmocka_unit_test(every_reach_ends_in_free_space_on_turned_maps),
        cmocka_unit_test(every_see_ends_in_free_space_and_is_counted_if_it_is_out_of_sight),
        cmocka_unit_test(an_end_with_no_double_in_sight_is_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
