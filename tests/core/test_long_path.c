/* A path with very many bends, on a small stack. QUICKVIS_TEST_ROUNDS=25 makes them a million. */
#include "support/scene.h"

#include <pthread.h>

enum {
    BENDS = 40000 /* a frame of 8 bytes for each would overflow the stack */
};

typedef struct slalom_run {
    int bends;
    qv_status status;
    size_t points[ENGINES_MAX];
    double path[ENGINES_MAX], see[ENGINES_MAX];
    int engines;
} slalom_run;

/* Walls stand 3 apart, from the floor and the ceiling in turn, and overlap by 4. */
static void *run_slalom(void *context) {
    slalom_run *run = context;
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, 0, -1, 3 * run->bends + 3, 5);
    for (int i = 1; i <= run->bends; i++) {
        draw_ring(&d, QV_RING_WALL);
        draw_point(&d, 3 * i, i % 2 ? -1 : 5);
        draw_point(&d, 3 * i, i % 2 ? 4 : 0);
    }
    qv_map *map;
    qv_workspace *work = NULL;
    run->status = qv_map_create(d.rings, d.ring_count, NULL, &map, NULL);
    if (!run->status) run->status = qv_workspace_create(NULL, &work);
    qv_options options = QV_OPTIONS_INIT;
    for (int i = 0; !run->status && i < ENGINES_MAX && qv_engine_name((qv_engine)i); i++) {
        const qv_point target = {3 * run->bends + 3, 4};
        qv_source *source;
        qv_walk path = {0}, see = {0};
        options.engine = (qv_engine)run->engines++;
        options.uses = i ? QV_FOR_SEE : QV_FOR_SEE | QV_FOR_STRUCTURE;
        run->status = qv_source_create(map, AT(0, 0), &options, &source, NULL);
        if (!run->status) run->status = qv_path(source, work, target, &path);
        if (!run->status) run->status = qv_see(source, work, target, INFINITY, &see);
        run->points[i] = qv_walk_points(source, &path, d.points, d.point_count);
        run->path[i] = path.length;
        run->see[i] = see.length;
        qv_source_destroy(source);
    }
    qv_workspace_destroy(work);
    qv_map_destroy(map);
    drawing_free(&d);
    return NULL;
}

TEST(a_path_with_very_many_bends_needs_little_stack) {
    slalom_run run = {.bends = BENDS * test_rounds()};
    pthread_attr_t small_stack;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&small_stack), 0);
    assert_int_equal(pthread_attr_setstacksize(&small_stack, (size_t)256 << 10), 0);
    assert_int_equal(pthread_create(&thread, &small_stack, run_slalom, &run), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_int_equal(pthread_attr_destroy(&small_stack), 0);
    assert_int_equal(run.status, QV_OK);
    assert_true(run.engines >= 2);
    for (int i = 0; i < run.engines; i++) {
        assert_int_equal(run.points[i], run.bends + 2);
        assert_true(fabs(run.path[i] - 5 * (run.bends + 1)) < 1e-9 * 3 * run.bends);
        /* The last window runs from the last tip to the floor, and is nearest at the tip. */
        assert_true(fabs(run.see[i] - 5 * run.bends) < 1e-9 * 3 * run.bends);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_with_very_many_bends_needs_little_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
