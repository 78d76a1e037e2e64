/* What routers, targets and sources of shapes cost: budgets, memory and threads. */
#include "support/families.h"
#include "support/ledger.h"
#include "support/scene.h"

#include <pthread.h>

enum {
    QUERY_KINDS = 5
};

typedef struct walkers {
    qv_router *router;
    qv_target *target;
} walkers;

typedef struct answer {
    double status, length, points; /* no padding, so answers can be compared as bytes */
    qv_point end;
} answer;

static const qv_point WATCHED = {1, 1};

static answer ask(const qv_map *map, walkers w, qv_workspace *work, int number) {
    dice random = {(uint64_t)number};
    qv_point from = random_free_point(&random, map), to = random_free_point(&random, map);
    const qv_point corners[] = {to, {to.x + 3, to.y + 1}, {to.x + 1, to.y + 2}};
    const qv_ring shape = {corners, 3, QV_RING_OUTER};
    qv_sensor near = QV_SENSOR_INIT;
    near.range = 30;

    qv_walk walk = {0};
    qv_status status;
    switch (number % QUERY_KINDS) {
    case 0:
        status = qv_router_path(w.router, work, from, to, &walk);
        break;
    case 1:
        status = qv_router_see(w.router, work, from, to, NULL, &walk);
        break;
    case 2:
        status = qv_router_see(w.router, work, from, to, &near, &walk);
        break;
    case 3:
        status = qv_router_reach(w.router, work, from, &shape, 1, &walk);
        break;
    default:
        status = qv_target_see(w.target, work, from, &walk);
    }
    return (answer){status, walk.length, (double)qv_last_walk_points(work, NULL, 0), walk.end};
}

static void expect_same_answers(const scene *s, walkers w, walkers wanted) {
    for (int i = 0; i < 2 * QUERY_KINDS; i++) {
        answer one = ask(s->map, w, s->work, i), other = ask(s->map, wanted, s->work, i);
        assert_memory_equal(&one, &other, sizeof one);
    }
}

static drawing pillars(bool with_glass) {
    drawing d = family_draw(FAMILY_PILLARS, 300);
    if (with_glass) draw_box(&d, QV_RING_HOLE, 49.5, 10, 50.5, 90);
    return d;
}

/* With and without a sight map, and with and without preparation. */
static void on_each_kind(void (*check)(scene *, walkers, qv_options)) {
    for (int kind = 0; kind < 4; kind++) {
        bool has_sight = kind & 1, is_prepared = kind & 2;
        scene s = scene_of(pillars(true), has_sight ? pillars(false) : (drawing){0});
        qv_options options = QV_OPTIONS_INIT;
        options.sight = s.sight;
        options.uses = is_prepared ? QV_FOR_MANY_PAIRS : 0;

        walkers w;
        assert_int_equal(qv_router_create(s.map, &options, &w.router, NULL), QV_OK);
        assert_int_equal(qv_target_create(s.map, WATCHED, NULL, &options, &w.target, NULL), QV_OK);
        check(&s, w, options);
        qv_target_destroy(w.target);
        qv_router_destroy(w.router);
        scene_close(&s);
    }
}

static qv_options with_ledger(qv_options options, ledger *books) {
    qv_options counted = ledger_options(books);
    options.resize = counted.resize;
    options.resize_context = counted.resize_context;
    return options;
}

/* ---- Failed allocations ---------------------------------------------------------------------- */

static void fail_router_allocations(scene *s, walkers wanted, qv_options plain) {
    ledger books = LEDGER_START;
    while (ledger_next_failure(&books)) {
        qv_options options = with_ledger(plain, &books);
        walkers w = wanted;
        qv_status status = qv_router_create(s->map, &options, &w.router, NULL);
        if (ran_out(&books, status, w.router)) continue;

        assert_int_equal(qv_router_bytes(w.router), books.bytes);
        expect_same_answers(s, w, wanted);
        qv_router_destroy(w.router);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(books.requests > 2);
}

TEST(a_router_survives_each_failed_allocation) {
    on_each_kind(fail_router_allocations);
}

static void fail_target_allocations(scene *s, walkers wanted, qv_options plain) {
    ledger books = LEDGER_START;
    while (ledger_next_failure(&books)) {
        qv_options options = with_ledger(plain, &books);
        walkers w = wanted;
        qv_status status = qv_target_create(s->map, WATCHED, NULL, &options, &w.target, NULL);
        if (ran_out(&books, status, w.target)) continue;

        assert_int_equal(qv_target_bytes(w.target), books.bytes);
        expect_same_answers(s, w, wanted);
        qv_target_destroy(w.target);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(books.requests > 10);
}

TEST(a_target_survives_each_failed_allocation) {
    on_each_kind(fail_target_allocations);
}

/* Returns false if an allocation failed, as planned. */
static bool find_farthest(const scene *s, const drawing *shape, unsigned uses, ledger *books,
                          qv_walk *walk) {
    qv_options options = ledger_options(books);
    options.uses = uses;
    qv_source *source;
    qv_status status =
        qv_source_create_shape(s->map, shape->rings, shape->ring_count, &options, &source, NULL);
    if (ran_out(books, status, source)) return false;

    qv_workspace *work;
    status = qv_workspace_create(&options, &work);
    if (status == QV_OK) status = qv_farthest(source, work, walk);
    qv_workspace_destroy(work);
    qv_source_destroy(source);
    assert_int_equal(books->blocks, 0);
    assert_true(status == QV_OK || (status == QV_NO_MEMORY && books->requests > books->fail_at));
    return status == QV_OK;
}

TEST(a_source_of_a_shape_and_its_farthest_point_survive_each_failed_allocation) {
    scene s = scene_of(pillars(true), (drawing){0});
    const char *shapes[] = {"W 1,1 W 99,2 W 51,99", "W 1,1 W 2,98 70,99 O 90,1 99,1 99,30"};
    const unsigned uses[] = {QV_FOR_SEE | QV_FOR_REACH, 0};

    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        drawing shape = drawing_parse(shapes[i]);
        ledger books = LEDGER_START;
        qv_walk wanted = {0}, walk = {0};
        assert_true(find_farthest(&s, &shape, uses[i], &books, &wanted));

        while (ledger_next_failure(&books))
            if (find_farthest(&s, &shape, uses[i], &books, &walk))
                assert_true(walk.length == wanted.length);
        drawing_free(&shape);
    }
    scene_close(&s);
}

static void fail_query_allocations(scene *s, walkers w, qv_options plain) {
    ledger books = LEDGER_START;
    int refusals = 0;
    while (ledger_next_failure(&books)) {
        qv_options options = with_ledger(plain, &books);
        qv_workspace *work;
        qv_status status = qv_workspace_create(&options, &work);
        if (ran_out(&books, status, work)) continue;

        for (int i = 0; i < 3 * QUERY_KINDS; i++) {
            answer got = ask(s->map, w, work, i), wanted = ask(s->map, w, s->work, i);
            if (got.status == QV_NO_MEMORY) {
                refusals++;
                got = ask(s->map, w, work, i);
            }
            assert_memory_equal(&got, &wanted, sizeof got);
        }
        qv_workspace_destroy(work);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(refusals > 0);
}

TEST(a_one_off_query_that_ran_out_of_memory_can_be_asked_again) {
    on_each_kind(fail_query_allocations);
}

static void refuse_past_the_limit(scene *s, walkers w, qv_options options) {
    qv_router *router;
    qv_target *target;
    qv_error error;
    options.memory_limit = qv_router_bytes(w.router) / 2;
    assert_int_equal(qv_router_create(s->map, &options, &router, &error), QV_TOO_LARGE);
    assert_non_null(strstr(error.message, "limit"));

    options.memory_limit = qv_target_bytes(w.target) / 2;
    assert_int_equal(qv_target_create(s->map, WATCHED, NULL, &options, &target, &error),
                     QV_TOO_LARGE);
    assert_true(!router && !target);
}

TEST(routers_and_targets_keep_to_the_memory_limit) {
    on_each_kind(refuse_past_the_limit);
}

/* ---- Warm queries ---------------------------------------------------------------------------- */

static void repeat_queries(scene *s, walkers w, qv_options plain) {
    ledger books = LEDGER_START;
    qv_options options = with_ledger(plain, &books);
    qv_workspace *work;
    assert_int_equal(qv_workspace_create(&options, &work), QV_OK);

    long requests[2];
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 40 * QUERY_KINDS; i++)
            assert_true(ask(s->map, w, work, i).status == QV_OK);
        requests[round] = books.requests;
    }
    assert_int_equal(requests[1], requests[0]);
    qv_workspace_destroy(work);
}

TEST(a_warm_one_off_query_allocates_nothing) {
    on_each_kind(repeat_queries);
}

enum {
    THREADS = 4,
    BATCH = 30 * QUERY_KINDS
};

typedef struct batch {
    const qv_map *map;
    walkers w;
    int first;
    answer answers[BATCH];
} batch;

/* Each thread starts elsewhere, so that an answer cannot lean on the queries before it. */
static void *run_batch(void *context) {
    batch *b = context;
    qv_workspace *work;
    if (qv_workspace_create(NULL, &work) != QV_OK) abort();
    for (int i = b->first; i < b->first + BATCH; i++)
        b->answers[i % BATCH] = ask(b->map, b->w, work, i % BATCH);
    qv_workspace_destroy(work);
    return NULL;
}

static void share_walkers(scene *s, walkers w, qv_options options) {
    (void)options;
    static batch batches[THREADS + 1];
    pthread_t threads[THREADS];
    for (int i = 0; i <= THREADS; i++) batches[i] = (batch){.map = s->map, .w = w, .first = 31 * i};

    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, run_batch, &batches[i]), 0);
    for (int i = 0; i < THREADS; i++) assert_int_equal(pthread_join(threads[i], NULL), 0);
    run_batch(&batches[THREADS]);

    for (int i = 0; i < THREADS; i++)
        assert_memory_equal(batches[i].answers, batches[THREADS].answers,
                            sizeof batches[i].answers);
}

TEST(threads_on_one_router_or_target_give_identical_answers) {
    on_each_kind(share_walkers);
}

/* ---- Work ------------------------------------------------------------------------------------ */

static uint64_t triangles_for(const scene *s, walkers w, int number, answer *got) {
    uint64_t before = qv_workspace_count(s->work, QV_COUNTER_TRIANGLES);
    *got = ask(s->map, w, s->work, number);
    return qv_workspace_count(s->work, QV_COUNTER_TRIANGLES) - before;
}

static void cap_queries(scene *s, walkers w, qv_options options) {
    (void)options;
    uint64_t needed_in_all = 0, spent_in_all = 0;
    for (int number = 0; number < 40 * QUERY_KINDS; number++) {
        if (number % QUERY_KINDS == QUERY_KINDS - 1) continue; /* a target makes no search */
        answer wanted, got;
        qv_workspace_budget(s->work, 0);
        uint64_t needed = triangles_for(s, w, number, &wanted);

        qv_workspace_budget(s->work, needed + 1);
        triangles_for(s, w, number, &got);
        assert_memory_equal(&got, &wanted, sizeof got);
        if (needed < 200) continue;

        qv_workspace_budget(s->work, needed / 10);
        spent_in_all += triangles_for(s, w, number, &got);
        needed_in_all += needed;
        assert_true(got.status == QV_OVER_BUDGET && got.points == 0);
    }

    /* A search looks at its budget between steps, so it runs a little over. */
    assert_true(needed_in_all > 0 && spent_in_all < needed_in_all / 2);
}

TEST(a_budget_stops_a_search_early_and_leaves_the_next_one_right) {
    on_each_kind(cap_queries);
}

/* Squares of side 2, at every 4, with that many in a row. */
static drawing city_of(int blocks) {
    drawing d = {0};
    draw_box(&d, QV_RING_OUTER, 0, 0, 4 * blocks + 2, 4 * blocks + 2);
    for (int i = 0; i < blocks * blocks; i++) {
        int row = i / blocks, column = i % blocks;
        double x = 4 * column + 2 + 0.9 * (row % 3 - 1), y = 4 * row + 2 + 0.9 * (column % 3 - 1);
        draw_box(&d, QV_RING_HOLE, x, y, x + 2, y + 2);
    }
    return d;
}

static uint64_t work_of_short_walks(int blocks) {
    scene s = scene_of(city_of(blocks), (drawing){0});
    qv_router *router;
    assert_int_equal(qv_router_create(s.map, NULL, &router, NULL), QV_OK);
    qv_sensor near = QV_SENSOR_INIT;
    near.range = 6;

    for (int i = 0; i < 8; i++) {
        qv_point from = {21 + 4 * i, 21}, to = {33, 29 + 4 * i};
        qv_point ends[] = {to, {to.x + 2, to.y + 1}};
        qv_ring line = {ends, 2, QV_RING_WALL};
        qv_walk walk;
        assert_int_equal(qv_router_path(router, s.work, from, to, &walk), QV_OK);
        assert_int_equal(qv_router_see(router, s.work, from, to, &near, &walk), QV_OK);
        assert_int_equal(qv_router_reach(router, s.work, from, &line, 1, &walk), QV_OK);
    }

    uint64_t triangles = qv_workspace_count(s.work, QV_COUNTER_TRIANGLES);
    qv_router_destroy(router);
    scene_close(&s);
    return triangles;
}

TEST(a_short_walk_takes_no_more_work_in_a_map_25_times_as_large) {
    assert_in_range(work_of_short_walks(100), 1, work_of_short_walks(20) * 5 / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_router_survives_each_failed_allocation),
        cmocka_unit_test(a_target_survives_each_failed_allocation),
        cmocka_unit_test(a_source_of_a_shape_and_its_farthest_point_survive_each_failed_allocation),
        cmocka_unit_test(a_one_off_query_that_ran_out_of_memory_can_be_asked_again),
        cmocka_unit_test(routers_and_targets_keep_to_the_memory_limit),
        cmocka_unit_test(a_warm_one_off_query_allocates_nothing),
        cmocka_unit_test(threads_on_one_router_or_target_give_identical_answers),
        cmocka_unit_test(a_budget_stops_a_search_early_and_leaves_the_next_one_right),
        cmocka_unit_test(a_short_walk_takes_no_more_work_in_a_map_25_times_as_large),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
