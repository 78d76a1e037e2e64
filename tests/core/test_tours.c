/* Tours on seeded maps: each keeps the interface's promises, and is as short as brute force finds.
 *
 * Brute force tries every order, by Held and Karp's table, with every choice of stops from a dense
 * sample of free points. It shares only qv_path and the test of sight with the planner. */
#include "support/sampler.h"
#include "support/tour_check.h"

enum {
    MOST_TARGETS = 24,
    MOST_FOR_BRUTE_FORCE = 7,
    SAMPLES = 200,
    POINTS = SAMPLES + MOST_FOR_BRUTE_FORCE
};

/* ---- Random requests ---- */

typedef struct errand {
    tour_case c;
    qv_point targets[MOST_TARGETS], end;
    qv_sensor sensors[MOST_TARGETS];
} errand;

static qv_sensor random_sensor(arena *a) {
    if (roll(&a->random, 2)) return arena_sensor(a, (unsigned)roll(&a->random, LIMIT_SETS));

    qv_sensor sensor = QV_SENSOR_INIT;
    sensor.range = arena_range(a);
    return sensor;
}

static void draw_errand(arena *a, errand *m, int most_targets, qv_point (*point)(arena *)) {
    m->c = (tour_case){a->s.map, a->s.sight, QV_TOUR_REQUEST_INIT, a->s.tolerance};
    qv_tour_request *request = &m->c.request;
    do request->from = point(a);
    while (!qv_contains(a->s.map, request->from));

    request->count = 1 + (size_t)roll(&a->random, most_targets);
    request->targets = m->targets;
    request->sensors = m->sensors;
    for (size_t i = 0; i < request->count; i++) {
        m->targets[i] = point(a);
        m->sensors[i] = random_sensor(a);
    }
    request->keep_order = roll(&a->random, 3) == 0;
    request->stand_on_targets = roll(&a->random, 5) == 0;

    int ending = roll(&a->random, 3);
    qv_source *source = arena_source(a, request->from, 0);
    qv_walk walk;
    m->end = point(a);
    if (ending == 1 || qv_path(source, a->s.work, m->end, &walk) != QV_OK) m->end = request->from;
    if (ending > 0) request->end = &m->end;
    qv_source_destroy(source);
}

static void fail_errand(const arena *a, const errand *m, const char *fault) {
    tour_case_print(&m->c, stderr);
    scene_fail(&a->s, __FILE__, __LINE__, "%s", fault);
}

static qv_tour *tour_of_errand(arena *a, const errand *m) {
    qv_options options = arena_options(a, 0);
    qv_tour *tour;
    qv_error error;
    if (qv_tour_create(m->c.map, &m->c.request, &options, &tour, &error) != QV_OK)
        fail_errand(a, m, error.message);

    const char *fault = tour_fault(&m->c, tour);
    if (fault) fail_errand(a, m, fault);
    return tour;
}

static void check_promises(arena *a) {
    errand m;
    draw_errand(a, &m, MOST_TARGETS, arena_point);
    m.c.request.effort = 0.05;
    qv_tour_destroy(tour_of_errand(a, &m));
}

TEST(tours_keep_their_promises_on_degenerate_maps) {
    on_arenas(ARENA_SMALL, 140, check_promises);
    on_arenas(ARENA_TILING, 20, check_promises);
    on_arenas(ARENA_FAMILY, 5, check_promises);
}

TEST(tours_keep_their_promises_with_a_sight_map) {
    on_arenas(ARENA_GLASS, 105, check_promises);
}

/* ---- Brute force ---- */

/* Point 0 is the start. The last is the end, if there is one. */
typedef struct sampled_map {
    qv_point point[POINTS];
    unsigned sees[POINTS]; /* a bit for each target */
    double length[POINTS][POINTS];
    size_t count;
} sampled_map;

/* Such a point is almost surely on no wall, so it has one side. */
static qv_point loose_point(arena *a) {
    return random_free_point(&a->random, a->s.map);
}

static void add_sample(sampled_map *sample, const errand *m, qv_point at) {
    unsigned sees = 0;
    for (size_t t = 0; t < m->c.request.count; t++)
        if (tour_case_sees(&m->c, t, at)) sees |= 1u << t;

    sample->point[sample->count] = at;
    sample->sees[sample->count++] = sees;
}

static void sample_map(arena *a, const errand *m, sampled_map *sample) {
    const qv_tour_request *request = &m->c.request;
    sample->count = 0;
    add_sample(sample, m, request->from);
    for (size_t t = 0; t < request->count; t++) add_sample(sample, m, m->targets[t]);
    for (int i = 2; i < SAMPLES && !request->stand_on_targets; i++)
        add_sample(sample, m, loose_point(a));
    if (request->end) add_sample(sample, m, *request->end);

    for (size_t i = 0; i < sample->count; i++) {
        qv_source *source = arena_source(a, sample->point[i], 0);
        for (size_t j = 0; j < sample->count; j++) {
            qv_walk walk;
            bool is_reached = qv_path(source, a->s.work, sample->point[j], &walk) == QV_OK;
            sample->length[i][j] = is_reached ? walk.length : INFINITY;
        }
        qv_source_destroy(source);
    }
}

/* The shortest tour of the sample that sees the wanted targets, one at each step. */
static double shortest_sampled_tour(const sampled_map *sample, const qv_tour_request *request,
                                    unsigned wanted) {
    static double best[1 << MOST_FOR_BRUTE_FORCE][POINTS]; /* by the set seen, and the last stop */
    for (unsigned seen = 0; seen <= wanted; seen++)
        for (size_t i = 0; i < sample->count; i++) best[seen][i] = INFINITY;
    best[0][0] = 0;

    for (unsigned seen = 0; seen < wanted; seen++) {
        unsigned next = wanted & ~seen;
        if (request->keep_order) next &= ~(next - 1);

        for (size_t to = 0; to < sample->count && (seen & ~wanted) == 0; to++) {
            unsigned choices = next & sample->sees[to];
            double length = INFINITY;
            for (size_t from = 0; from < sample->count && choices; from++)
                length = fmin(length, best[seen][from] + sample->length[to][from]);
            for (unsigned bit = 1; bit <= choices; bit *= 2)
                if (choices & bit) best[seen | bit][to] = fmin(best[seen | bit][to], length);
        }
    }

    double shortest = INFINITY;
    for (size_t i = 0; i < sample->count; i++)
        shortest = fmin(shortest, best[wanted][i] +
                                      (request->end ? sample->length[i][sample->count - 1] : 0));
    return shortest;
}

static unsigned targets_seen_by(const qv_tour *tour) {
    unsigned seen = 0;
    qv_tour_stop stop;
    for (size_t i = 0; qv_tour_stop_at(tour, i, &stop); i++)
        if (stop.status == QV_OK && stop.target != QV_NO_INDEX) seen |= 1u << stop.target;
    return seen;
}

/* Standing on the targets, the sample holds the best tour. Otherwise it holds a longer one. */
static void check_against_every_order(arena *a) {
    static sampled_map sample;
    errand m;
    draw_errand(a, &m, MOST_FOR_BRUTE_FORCE, loose_point);
    sample_map(a, &m, &sample);

    qv_tour *tour = tour_of_errand(a, &m);
    double length = qv_tour_length(tour), slack = 20 * a->s.tolerance;
    double shortest = shortest_sampled_tour(&sample, &m.c.request, targets_seen_by(tour));
    qv_tour_destroy(tour);

    if (length > shortest + slack) fail_errand(a, &m, "a tour of the sample is shorter");
    if (m.c.request.stand_on_targets) require_near(&a->s, length, shortest, slack);
}

TEST(no_order_of_sampled_stops_is_shorter) {
    on_arenas(ARENA_SMALL, 42, check_against_every_order);
    on_arenas(ARENA_GLASS, 21, check_against_every_order);
    on_arenas(ARENA_TILING, 4, check_against_every_order);
}

/* ---- Every order, each with its own best stops ---- */

/* As a share of the map's side: a slide can stall this short of where two borders cross. */
#define SLIDE_SHORTFALL 0.005

static void swap_targets(errand *m, size_t i, size_t j) {
    qv_point target = m->targets[i];
    m->targets[i] = m->targets[j];
    m->targets[j] = target;

    qv_sensor sensor = m->sensors[i];
    m->sensors[i] = m->sensors[j];
    m->sensors[j] = sensor;
}

static double length_of_errand(arena *a, const errand *m) {
    qv_tour *tour = tour_of_errand(a, m);
    double length = qv_tour_length(tour);
    qv_tour_destroy(tour);
    return length;
}

static double shortest_of_all_orders(arena *a, errand *m, size_t fixed) {
    if (fixed == m->c.request.count) return length_of_errand(a, m);

    double shortest = INFINITY;
    for (size_t i = fixed; i < m->c.request.count; i++) {
        swap_targets(m, fixed, i);
        shortest = fmin(shortest, shortest_of_all_orders(a, m, fixed + 1));
        swap_targets(m, fixed, i);
    }
    return shortest;
}

static void check_against_every_given_order(arena *a) {
    errand m;
    draw_errand(a, &m, 4, arena_point);
    m.c.request.from = m.end = loose_point(a); /* a stop at a start on a wall is a way through */
    m.c.request.keep_order = false;
    double length = length_of_errand(a, &m);

    m.c.request.keep_order = true;
    double shortest = shortest_of_all_orders(a, &m, 0);
    if (fabs(length - shortest) > SLIDE_SHORTFALL * a->size)
        fail_errand(a, &m, "the best given order has another length");
}

TEST(a_free_order_is_as_short_as_the_best_given_one) {
    on_arenas(ARENA_SMALL, 70, check_against_every_given_order);
    on_arenas(ARENA_GLASS, 35, check_against_every_given_order);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tours_keep_their_promises_on_degenerate_maps),
        cmocka_unit_test(tours_keep_their_promises_with_a_sight_map),
        cmocka_unit_test(no_order_of_sampled_stops_is_shorter),
        cmocka_unit_test(a_free_order_is_as_short_as_the_best_given_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
