/* Memory that runs out, and threads that share a source. */
#include "support/families.h"
#include "support/ledger.h"
#include "support/scene.h"

#include <pthread.h>

static qv_options options_for(ledger *books) {
    qv_options options = ledger_options(books);
    options.uses |= QV_FOR_STRUCTURE | QV_FOR_MEET;
    return options;
}

enum {
    QUERY_KINDS = 10
};

typedef struct answer {
    double status, value; /* no padding, so answers can be compared as bytes */
    qv_point end;
} answer;

static answer ask(const qv_map *map, const qv_source *source, qv_workspace *work, int number) {
    dice random = {(uint64_t)number};
    qv_point a = random_free_point(&random, map), b = random_free_point(&random, map);
    const qv_point corners[] = {a, b, {a.x + 1, a.y}};
    const qv_ring shape = {corners, 3, QV_RING_OUTER};
    qv_walk walk = {0};
    qv_polygon view = {0};
    const qv_window *windows;
    size_t window_count = 0;
    qv_status status;
    switch (number % QUERY_KINDS) {
    case 0:
        status = qv_see(source, work, a, INFINITY, &walk);
        break;
    case 1:
        status = qv_see(source, work, a, 30, &walk);
        break;
    case 2:
        status = qv_path(source, work, a, &walk);
        break;
    case 3:
        status = qv_reach(source, work, a, b, &walk);
        break;
    case 4:
        status = qv_reach_shape(source, work, &shape, 1, &walk);
        break;
    case 5:
        status = qv_nearest(map, work, AT(a.x - 90, b.y), &walk.end);
        break;
    case 6:
        status = qv_reach_star(source, work, a, corners + 1, 2, &walk);
        break;
    case 7:
        status = qv_see_windows(source, work, a, INFINITY, &windows, &window_count);
        break;
    case 8:
        status = qv_meet(source, work, a, a, b, &walk);
        break;
    default:
        status = qv_view(map, work, a, number / QUERY_KINDS % 2 ? INFINITY : 20, &view);
    }
    return (answer){status, walk.length + view.area + (double)window_count, walk.end};
}

/* Pillars give hourglasses and bisectors; a slanting wall has to be cut into the triangulation;
 * a row of small obstacles puts Steiner points on the floor. */
static drawing varied_map(bool walkable) {
    drawing d = family_draw(FAMILY_PILLARS, 400);
    draw_ring(&d, QV_RING_WALL);
    draw_point(&d, 24.5, 3);
    draw_point(&d, 25.5, 90);
    for (int x = 30; x < 45; x++) draw_box(&d, QV_RING_HOLE, x, 0.25, x + 0.5, 0.5);
    if (walkable) draw_box(&d, QV_RING_HOLE, 49.5, 10, 50.5, 90);
    return d;
}

TEST(a_map_survives_each_failed_allocation) {
    scene s = scene_of(varied_map(true), (drawing){0});
    ledger books = LEDGER_START;
    while (ledger_next_failure(&books)) {
        qv_options options = options_for(&books);
        qv_map *map;
        qv_error error;
        qv_status status =
            qv_map_create(s.walk_rings.rings, s.walk_rings.ring_count, &options, &map, &error);
        assert_int_equal(error.status, status);
        if (ran_out(&books, status, map)) continue;
        assert_int_equal(qv_map_count(map, QV_MAP_BYTES), books.bytes);
        assert_true(qv_map_area(map) == qv_map_area(s.map));
        qv_map_destroy(map);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(books.requests > 10);
    scene_close(&s);
}

static void on_each_engine(void (*check)(scene *, int engine)) {
    for (int with_sight = 0; with_sight < 2; with_sight++) {
        scene s = scene_of(varied_map(true), with_sight ? varied_map(false) : (drawing){0});
        scene_start(&s, AT(1, 1), QV_FOR_SEE | QV_FOR_REACH | QV_FOR_MEET);
        for (int engine = 0; engine < s.engines; engine++) check(&s, engine);
        scene_close(&s);
    }
}

static void fail_source_allocations(scene *s, int engine) {
    ledger books = LEDGER_START;
    while (ledger_next_failure(&books)) {
        qv_options options = options_for(&books);
        options.engine = (qv_engine)engine;
        options.sight = s->sight;
        /* The path map is the slowest part, and is the same for all. */
        if (engine || s->sight != s->map) options.uses &= ~(unsigned)QV_FOR_STRUCTURE;
        qv_source *source;
        qv_status status = qv_source_create(s->map, s->from, &options, &source, NULL);
        if (ran_out(&books, status, source)) continue;
        assert_int_equal(qv_source_count(source, QV_SOURCE_BYTES), books.bytes);
        for (int i = 0; i < QUERY_KINDS; i++) {
            answer got = ask(s->map, source, s->work, i),
                   wanted = ask(s->map, s->source[engine], s->work, i);
            assert_memory_equal(&got, &wanted, sizeof got);
        }
        qv_source_destroy(source);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(books.requests > 10);
}

TEST(a_source_survives_each_failed_allocation) {
    on_each_engine(fail_source_allocations);
}

static void fail_query_allocations(scene *s, int engine) {
    ledger books = LEDGER_START;
    int refusals = 0;
    while (ledger_next_failure(&books)) {
        qv_options options = options_for(&books);
        qv_workspace *work;
        qv_status status = qv_workspace_create(&options, &work);
        if (ran_out(&books, status, work)) continue;
        for (int i = 0; i < 3 * QUERY_KINDS; i++) {
            answer got = ask(s->map, s->source[engine], work, i);
            if (got.status == QV_NO_MEMORY) {
                refusals++;
                got = ask(s->map, s->source[engine], work, i);
            }
            answer wanted = ask(s->map, s->source[engine], s->work, i);
            assert_memory_equal(&got, &wanted, sizeof got);
        }
        qv_workspace_destroy(work);
        assert_int_equal(books.blocks, 0);
    }
    assert_true(refusals > 0);
}

TEST(a_query_that_ran_out_of_memory_can_be_asked_again) {
    on_each_engine(fail_query_allocations);
}

static void repeat_queries(scene *s, int engine) {
    ledger books = LEDGER_START;
    qv_options options = options_for(&books);
    qv_workspace *work;
    assert_int_equal(qv_workspace_create(&options, &work), QV_OK);
    long requests[2];
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 20 * QUERY_KINDS; i++)
            assert_true(ask(s->map, s->source[engine], work, i).status == QV_OK);
        requests[round] = books.requests;
    }
    assert_true(requests[0] > 1);
    assert_int_equal(requests[1], requests[0]);
    qv_workspace_destroy(work);
}

TEST(a_warm_query_allocates_nothing) {
    on_each_engine(repeat_queries);
}

enum {
    THREADS = 6,
    BATCH = 30 * QUERY_KINDS
};

typedef struct batch {
    const qv_map *map;
    const qv_source *source;
    int first;
    answer answers[BATCH];
} batch;

/* Each thread starts elsewhere, so that an answer cannot lean on the queries before it. */
static void *run_batch(void *context) {
    batch *b = context;
    qv_workspace *work;
    if (qv_workspace_create(NULL, &work) != QV_OK) abort();
    for (int i = b->first; i < b->first + BATCH; i++)
        b->answers[i % BATCH] = ask(b->map, b->source, work, i % BATCH);
    qv_workspace_destroy(work);
    return NULL;
}

static void share_source(scene *s, int engine) {
    static batch batches[THREADS + 1];
    pthread_t threads[THREADS];
    for (int i = 0; i <= THREADS; i++)
        batches[i] = (batch){.map = s->map, .source = s->source[engine], .first = 31 * i};
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, run_batch, &batches[i]), 0);
    for (int i = 0; i < THREADS; i++) assert_int_equal(pthread_join(threads[i], NULL), 0);
    run_batch(&batches[THREADS]);
    for (int i = 0; i < THREADS; i++)
        assert_memory_equal(batches[i].answers, batches[THREADS].answers,
                            sizeof batches[i].answers);
}

TEST(threads_on_one_source_give_identical_answers) {
    on_each_engine(share_source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_map_survives_each_failed_allocation),
        cmocka_unit_test(a_source_survives_each_failed_allocation),
        cmocka_unit_test(a_query_that_ran_out_of_memory_can_be_asked_again),
        cmocka_unit_test(a_warm_query_allocates_nothing),
        cmocka_unit_test(threads_on_one_source_give_identical_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
