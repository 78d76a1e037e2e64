/* Bad maps and bad arguments, progress and cancelling, and the names of things. */
#include "support/families.h"
#include "support/scene.h"

static qv_error refusal_of(const char *rings) {
    drawing d = drawing_parse(rings);
    qv_error error;
    qv_map *map = (qv_map *)&d;
    assert_int_equal(qv_map_create(d.rings, d.ring_count, NULL, &map, &error), QV_BAD_MAP);
    assert_int_equal(error.status, QV_BAD_MAP);
    assert_null(map);
    assert_int_equal(qv_map_create(d.rings, d.ring_count, NULL, &map, NULL), QV_BAD_MAP);
    drawing_free(&d);
    return error;
}

static void expect_words(const qv_error *error, const char *words) {
    if (!strstr(error->message, words)) fail_msg("\"%s\" lacks \"%s\"", error->message, words);
}

static void expect_ring(const qv_error *error, size_t ring, const char *words) {
    char place[64];
    (void)snprintf(place, sizeof place, "ring %zu, vertex %zu", ring + 1, error->vertex + 1);
    expect_words(error, place);
    expect_words(error, words);
    assert_int_equal(error->ring, ring);
}

TEST(a_crossing_is_refused_with_its_edge_and_its_place) {
    const struct {
        const char *rings, *words;
        size_t ring, vertex;
        qv_point where;
    } cases[] = {{"O 0,0 4,4 4,0 0,4", "crosses itself", 0, 2, {2, 2}},
                 {ROOM "H 1,1 1,1 3,3 3,1 1,3", "crosses itself", 1, 3, {2, 2}},
                 {ROOM "H 18,5 20,7 22,5", "crosses ring 1", 1, 2, {20, 5}},
                 {ROOM "W 1,1 5,5 W 9,9 1,5 5,1", "crosses ring 2", 2, 1, {3, 3}},
                 {ROOM BLOCK "W 4,7 9,7", "crosses ring 2", 2, 0, {8, 7}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        qv_error error = refusal_of(cases[i].rings);
        expect_ring(&error, cases[i].ring, cases[i].words);
        assert_int_equal(error.vertex, cases[i].vertex);
        assert_true(distance(error.where, cases[i].where) < 1e-12);
    }
}

TEST(a_shared_stretch_is_refused_with_a_place_on_it) {
    qv_error error = refusal_of(ROOM BLOCK "H 14,7 12,8 12,6");
    expect_ring(&error, 2, "ring 2");
    assert_int_equal(error.vertex, 1);
    assert_true(distance_to_segment(error.where, AT(12, 6), AT(12, 8)) == 0);
    error = refusal_of("O 0,0 4,0 4,2 8,2 4,2 4,4 0,4");
    expect_ring(&error, 0, "itself");
    assert_int_equal(error.vertex, 3);
    assert_true(distance_to_segment(error.where, AT(4, 2), AT(8, 2)) == 0);
}

TEST(a_ring_on_the_wrong_side_of_another_is_refused_at_one_of_its_vertices) {
    const char *cases[][2] = {{ROOM BLOCK "H 30,0 34,0 30,3", "no free space"},
                              {ROOM BLOCK "H 9,5 11,5 11,9", "no free space"},
                              {ROOM BLOCK "O 1,1 3,1 1,3", "overlaps"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        qv_error error = refusal_of(cases[i][0]);
        drawing d = drawing_parse(cases[i][0]);
        expect_ring(&error, 2, cases[i][1]);
        assert_in_range(error.vertex, 0, 2);
        const qv_point *p = d.rings[2].points;
        assert_true(distance_to_segment(error.where, p[error.vertex], p[(error.vertex + 1) % 3]) ==
                    0);
        drawing_free(&d);
    }
}

TEST(rings_that_cross_at_vertices_are_refused) {
    qv_error error = refusal_of(ROOM "H 18,7 20,5 22,7 20,9");
    expect_words(&error, "cross at a vertex");
}

TEST(a_bad_coordinate_is_refused_with_its_vertex) {
    const char *cases[][2] = {{ROOM "H 1,1 2,1 2,nan", "not a finite number"},
                              {ROOM "W 1,1 2,1 2,-inf", "not a finite number"},
                              {ROOM "H 1,1 2,1 2,1.1e50", "1e50"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        qv_error error = refusal_of(cases[i][0]);
        expect_ring(&error, 1, cases[i][1]);
        assert_int_equal(error.vertex, 2);
        assert_true(error.where.x == 2);
    }
}

TEST(a_ring_without_three_corners_is_refused) {
    const char *cases[] = {ROOM "H", ROOM "H 1,1", ROOM "H 1,1 2,2 1,1", ROOM "H 1,1 2,2 3,3"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        qv_error error = refusal_of(cases[i]);
        expect_ring(&error, 1, "fewer than three");
    }
}

TEST(a_map_without_an_outer_ring_is_refused_with_no_place) {
    const char *cases[] = {"", BLOCK, "W 0,0 1,1"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        qv_error error = refusal_of(cases[i]);
        expect_words(&error, "no outer ring");
        assert_true(error.ring == QV_NO_INDEX && error.vertex == QV_NO_INDEX &&
                    isnan(error.where.x));
    }
}

TEST(bad_rings_and_options_are_refused_before_they_are_read) {
    const qv_point points[] = {{0, 0}, {1, 0}, {0, 1}};
    qv_ring rings[] = {{points, 3, QV_RING_OUTER}, {NULL, 3, QV_RING_HOLE}};
    qv_map *map;
    qv_error error;
    assert_int_equal(qv_map_create(rings, 2, NULL, &map, &error), QV_BAD_ARGUMENT);
    assert_int_equal(error.ring, 1);
    /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): that is what is tested */
    rings[1] = (qv_ring){points, 3, (qv_ring_kind)3};
    assert_int_equal(qv_map_create(rings, 2, NULL, &map, &error), QV_BAD_ARGUMENT);
    rings[1] = (qv_ring){points, QV_VERTICES_MAX, QV_RING_HOLE};
    assert_int_equal(qv_map_create(rings, 2, NULL, &map, &error), QV_TOO_LARGE);
    assert_int_equal(qv_map_create(NULL, 1, NULL, &map, &error), QV_BAD_ARGUMENT);
    assert_int_equal(qv_map_create(rings, 1, NULL, NULL, &error), QV_BAD_ARGUMENT);
    qv_options zeroed = {0};
    qv_workspace *work;
    assert_int_equal(qv_map_create(rings, 1, &zeroed, &map, &error), QV_BAD_ARGUMENT);
    expect_words(&error, "QV_OPTIONS_INIT");
    assert_int_equal(qv_workspace_create(&zeroed, &work), QV_BAD_ARGUMENT);
    assert_int_equal(qv_workspace_create(NULL, NULL), QV_BAD_ARGUMENT);
}

TEST(a_bad_source_is_refused_with_its_place) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    qv_source *source = s.source[0];
    qv_error error;
    assert_int_equal(qv_source_create(s.map, AT(10, 7), NULL, &source, &error), QV_OUTSIDE);
    assert_null(source);
    assert_true(distance(error.where, AT(10, 7)) == 0);
    expect_words(&error, "(10, 7)");
    assert_int_equal(qv_source_create(s.map, AT(NAN, 7), NULL, &source, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_source_create(NULL, s.from, NULL, &source, NULL), QV_BAD_ARGUMENT);
    assert_int_equal(qv_source_create(s.map, s.from, NULL, NULL, NULL), QV_BAD_ARGUMENT);
    qv_options options = QV_OPTIONS_INIT;
    options.engine = (qv_engine)s.engines;
    assert_int_equal(qv_source_create(s.map, s.from, &options, &source, NULL), QV_BAD_ARGUMENT);
    scene_close(&s);
}

TEST(a_sight_map_must_contain_the_map) {
    const char *sights[] = {"O 0,0 19,0 19,14 0,14",
                            ROOM "H 1,1 2,1 1,2",
                            ROOM "W 1,1 2,2",
                            ROOM "H 7,3 13,3 13,11 7,11",
                            "O 30,0 34,0 30,3",
                            "O 8,4 12,4 12,10 8,10",
                            "O -9,-9 30,-9 30,30 -9,30 H 0,0 20,0 20,14 0,14"};
    for (size_t i = 0; i < COUNT_OF(sights); i++) {
        scene s = scene_of(drawing_parse(ROOM BLOCK), drawing_parse(sights[i]));
        qv_options options = QV_OPTIONS_INIT;
        options.sight = s.sight;
        qv_source *source;
        qv_error error;
        require(&s, qv_source_create(s.map, AT(4, 7), &options, &source, &error) == QV_BAD_MAP);
        expect_words(&error, "sight map");
        scene_close(&s);
    }
}

TEST(queries_refuse_null_pointers_and_nan) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    const qv_ring no_points = {NULL, 2, QV_RING_WALL};
    qv_walk walk;
    qv_polygon view;
    qv_point hit;
    for (int bad = 0; bad < 4; bad++) {
        const qv_source *source = bad == 0 ? NULL : s.source[0];
        const qv_map *map = bad == 0 ? NULL : s.map;
        qv_workspace *work = bad == 1 ? NULL : s.work;
        qv_walk *out = bad == 2 ? NULL : &walk;
        qv_point p = {bad == 3 ? NAN : 1, 1};
        qv_ring ring = {&p, 1, QV_RING_WALL};
        assert_int_equal(qv_path(source, work, p, out), QV_BAD_ARGUMENT);
        assert_int_equal(qv_see(source, work, p, INFINITY, out), QV_BAD_ARGUMENT);
        assert_int_equal(qv_reach(source, work, s.from, p, out), QV_BAD_ARGUMENT);
        assert_int_equal(qv_reach_shape(source, work, &ring, 1, out), QV_BAD_ARGUMENT);
        assert_int_equal(qv_view(map, work, p, INFINITY, out ? &view : NULL), QV_BAD_ARGUMENT);
        assert_int_equal(qv_nearest(map, work, p, out ? &hit : NULL), QV_BAD_ARGUMENT);
        if (work) assert_int_equal(qv_shoot(map, s.from, p, out ? &hit : NULL), QV_BAD_ARGUMENT);
        if (work && out) assert_false(qv_contains(map, p) || qv_visible(map, s.from, p));
    }
    assert_int_equal(qv_reach_shape(s.source[0], s.work, NULL, 1, &walk), QV_BAD_ARGUMENT);
    assert_int_equal(qv_reach_shape(s.source[0], s.work, &no_points, 1, &walk), QV_BAD_ARGUMENT);
    const double ranges[] = {-1, NAN};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        assert_int_equal(qv_see(s.source[0], s.work, s.from, ranges[i], &walk), QV_BAD_ARGUMENT);
        assert_int_equal(qv_view(s.map, s.work, s.from, ranges[i], &view), QV_BAD_ARGUMENT);
    }
    scene_close(&s);
}

TEST(null_objects_are_empty) {
    qv_map_destroy(NULL);
    qv_source_destroy(NULL);
    qv_workspace_destroy(NULL);
    qv_tree_node node;
    qv_rim rim;
    qv_point p;
    assert_int_equal(qv_map_count(NULL, QV_MAP_BYTES), 0);
    assert_int_equal(qv_source_count(NULL, QV_SOURCE_BYTES), 0);
    assert_int_equal(qv_workspace_count(NULL, QV_COUNTER_WINDOWS), 0);
    assert_int_equal(qv_walk_points(NULL, NULL, NULL, 0), 0);
    assert_false(qv_map_triangle(NULL, 0, NULL, NULL) || qv_source_node(NULL, 0, &node) ||
                 qv_source_rim(NULL, 0, &rim) || qv_source_triple_point(NULL, 0, &p));
}

TEST(a_source_answers_only_what_it_was_built_for) {
    scene s = scene_open(ROOM BLOCK, AT(4, 7));
    for (unsigned uses = 0; uses < 8; uses++) {
        scene_start(&s, s.from, uses);
        const verdict refused = {QV_BAD_ARGUMENT, NAN};
        size_t root;
        expect_path(&s, AT(16, 7), LENGTH(14));
        expect_see(&s, AT(16, 10), INFINITY, uses & QV_FOR_SEE ? LENGTH(3) : refused);
        expect_reach(&s, AT(1, 1), AT(1, 9), uses & QV_FOR_REACH ? LENGTH(3) : refused);
        assert_int_equal(qv_source_root_at(s.source[0], s.from, &root),
                         uses & QV_FOR_STRUCTURE ? QV_OK : QV_BAD_ARGUMENT);
        assert_int_equal(qv_source_count(s.source[0], QV_SOURCE_TREE_NODES) > 0,
                         (uses & QV_FOR_STRUCTURE) != 0);
    }
    scene_close(&s);
}

typedef struct watcher {
    int calls, cancel_at;
    const char *stage;
    double done;
} watcher;

static bool watch(void *context, const char *stage, double done) {
    watcher *w = context;
    assert_true(stage[0] && done >= 0 && done <= 1);
    if (w->stage && !strcmp(stage, w->stage)) assert_true(done >= w->done);
    w->stage = stage;
    w->done = done;
    return w->calls++ != w->cancel_at;
}

TEST(a_build_reports_progress_and_stops_at_any_report) {
    scene s = scene_of(family_draw(FAMILY_PILLARS, 2000), (drawing){0});
    qv_options options = QV_OPTIONS_INIT;
    options.progress = watch;
    options.uses |= QV_FOR_STRUCTURE;
    for (int of_source = 0; of_source < 2; of_source++) {
        qv_status status = QV_CANCELLED;
        for (int at = 0; status != QV_OK; at++) {
            watcher w = {.cancel_at = at};
            options.progress_context = &w;
            qv_map *map = NULL;
            qv_source *source = NULL;
            status = of_source ? qv_source_create(s.map, AT(1, 1), &options, &source, NULL)
                               : qv_map_create(s.walk_rings.rings, s.walk_rings.ring_count,
                                               &options, &map, NULL);
            assert_in_range(w.calls, 1, at + 1);
            assert_int_equal(status, w.calls > at ? QV_CANCELLED : QV_OK);
            assert_int_equal(map || source, status == QV_OK);
            qv_source_destroy(source);
            qv_map_destroy(map);
        }
    }
    scene_close(&s);
}

TEST(values_have_names_and_lists_have_an_end) {
    assert_string_equal(qv_version(), QV_VERSION);
    assert_string_equal(qv_status_name(QV_OK), "ok");
    assert_string_equal(qv_status_name(QV_OUTSIDE), "outside");
    assert_string_equal(qv_status_name(QV_UNREACHABLE), "unreachable");
    assert_string_equal(qv_engine_name(QV_ENGINE_AUTO), "auto");
    assert_string_equal(qv_engine_name(QV_ENGINE_WINDOWS), "windows");
    assert_non_null(qv_map_item_name(QV_MAP_BYTES));
    assert_non_null(qv_counter_name(QV_COUNTER_FUNNEL_SEARCHES));
    assert_non_null(qv_source_item_name(QV_SOURCE_TRIPLE_POINTS));
    /* NOLINTBEGIN(clang-analyzer-optin.core.EnumCastOutOfRange): that is what is tested */
    assert_true(!qv_engine_name((qv_engine)99) && !qv_map_item_name((qv_map_item)99) &&
                !qv_counter_name((qv_counter)99) && !qv_source_item_name((qv_source_item)99));
    /* NOLINTEND(clang-analyzer-optin.core.EnumCastOutOfRange) */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crossing_is_refused_with_its_edge_and_its_place),
        cmocka_unit_test(a_shared_stretch_is_refused_with_a_place_on_it),
        cmocka_unit_test(a_ring_on_the_wrong_side_of_another_is_refused_at_one_of_its_vertices),
        cmocka_unit_test(rings_that_cross_at_vertices_are_refused),
        cmocka_unit_test(a_bad_coordinate_is_refused_with_its_vertex),
        cmocka_unit_test(a_ring_without_three_corners_is_refused),
        cmocka_unit_test(a_map_without_an_outer_ring_is_refused_with_no_place),
        cmocka_unit_test(bad_rings_and_options_are_refused_before_they_are_read),
        cmocka_unit_test(a_bad_source_is_refused_with_its_place),
        cmocka_unit_test(a_sight_map_must_contain_the_map),
        cmocka_unit_test(queries_refuse_null_pointers_and_nan),
        cmocka_unit_test(null_objects_are_empty),
        cmocka_unit_test(a_source_answers_only_what_it_was_built_for),
        cmocka_unit_test(a_build_reports_progress_and_stops_at_any_report),
        cmocka_unit_test(values_have_names_and_lists_have_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
