/* A tour on a small map, which must keep every promise of the interface.
 *
 * The input is a letter whose bits choose the tour's options, a sensor for each target, and then a
 * problem (problem.h). */
#include "problem.h"

#include "support/tour_check.h"

enum {
    RETURNS = 1,
    ENDS_AT_A_TARGET = 2,
    KEEPS_ORDER = 4,
    STANDS_ON_TARGETS = 8,
    HEADER_BYTES = 1 + TARGETS * SENSOR_BYTES
};

static void check_tour(const problem *p, const tour_case *c) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = c->sight;
    qv_tour *tour;
    qv_error error;
    qv_status status = qv_tour_create(c->map, &c->request, &options, &tour, &error);
    if (status != QV_OK) {
        insist(status <= QV_BAD_MAP);
        insist(!tour && error.message[0]);
        return;
    }

    const char *fault = tour_fault(c, tour);
    if (fault) {
        drawing_print(&p->rings, stderr);
        drawing_print(&p->opaque, stderr);
        tour_case_print(c, stderr);
        (void)fprintf(stderr, "%s\n", fault);
        abort();
    }
    qv_tour_destroy(tour);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER_BYTES + 3 + 2 * TARGETS) return 0;
    problem p = read_problem(data + HEADER_BYTES, data + size);
    qv_sensor sensors[TARGETS];
    for (size_t i = 0; i < TARGETS; i++)
        sensors[i] = read_sensor(data + 1 + i * SENSOR_BYTES, p.scale);

    tour_case c = {.request = QV_TOUR_REQUEST_INIT, .tolerance = p.tolerance};
    c.request.from = p.from;
    c.request.targets = p.target;
    c.request.sensors = sensors;
    c.request.count = TARGETS;
    c.request.keep_order = data[0] & KEEPS_ORDER;
    c.request.stand_on_targets = data[0] & STANDS_ON_TARGETS;
    c.request.effort = 0.2;
    if (data[0] & RETURNS) c.request.end = &p.from;
    if (data[0] & ENDS_AT_A_TARGET) c.request.end = &p.target[0];

    qv_map *map, *clearer = NULL;
    qv_map_create(p.rings.rings, p.rings.ring_count, NULL, &map, NULL);
    if (p.opaque.ring_count < p.rings.ring_count)
        qv_map_create(p.opaque.rings, p.opaque.ring_count, NULL, &clearer, NULL);
    c.map = map;
    c.sight = clearer ? clearer : map;
    if (map) check_tour(&p, &c);

    qv_map_destroy(map);
    qv_map_destroy(clearer);
    drawing_free(&p.rings);
    drawing_free(&p.opaque);
    return 0;
}
