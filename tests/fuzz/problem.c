#include "problem.h"

#include <float.h>
#include <math.h>
#include <string.h>

static qv_point read_point(problem *p, motion by, const uint8_t *letters) {
    qv_point at = moved(by, (qv_point){(letters[0] + 15) % 16, (letters[1] + 15) % 16});
    if (letters[0] > 127) at.x = nextafter(at.x, letters[0] & 64 ? INFINITY : -INFINITY);
    if (letters[1] > 127) at.y = nextafter(at.y, letters[1] & 64 ? INFINITY : -INFINITY);
    p->whole &= (letters[0] | letters[1]) <= 127;
    return at;
}

problem read_problem(const uint8_t *data, const uint8_t *end) {
    static const motion motions[] = {{0, 1, {0, 0}},    {0, 0.1, {0, 0}},   {0.3, 1, {0, 0}},
                                     {0, 1e-9, {0, 0}}, {1, 1, {5e5, 6e6}}, {0, 1e11, {0, 0}}};
    size_t choice = *data++ % COUNT_OF(motions);
    problem p = {.whole = choice == 0, .scale = motions[choice].scale};
    p.from = read_point(&p, motions[choice], data);
    for (int i = 0; i < TARGETS; i++) p.target[i] = read_point(&p, motions[choice], data += 2);
    bool opaque = false;
    for (data += 2; end - data >= 2 && p.rings.point_count < POINTS_MAX; data++) {
        if (*data && strchr("OHWGL", *data)) {
            qv_ring_kind kind = *data == 'O'          ? QV_RING_OUTER
                                : strchr("HG", *data) ? QV_RING_HOLE
                                                      : QV_RING_WALL;
            opaque = !strchr("GL", *data);
            draw_ring(&p.rings, kind);
            if (opaque) draw_ring(&p.opaque, kind);
        } else if (p.rings.ring_count) {
            qv_point at = read_point(&p, motions[choice], data++);
            draw_point(&p.rings, at.x, at.y);
            if (opaque) draw_point(&p.opaque, at.x, at.y);
        }
    }
    p.tolerance = 1e-9 * 22 * p.scale + 1e-13 * motions[choice].shift.y;
    return p;
}

static double read_limit(uint8_t byte, double unit, double none) {
    const double odd[] = {NAN,     INFINITY,     -1,          DBL_MAX,
                          DBL_MIN, 1e-15 * unit, 1e-9 * unit, PI * unit};
    if (byte > 127) return odd[byte % COUNT_OF(odd)];
    return byte == '-' ? none : (byte + 15) % 16 * unit;
}

qv_sensor read_sensor(const uint8_t *bytes, double scale) {
    return (qv_sensor){.range = read_limit(bytes[0], scale, INFINITY),
                       .min_range = read_limit(bytes[1], scale / 2, 0),
                       .facing = read_limit(bytes[2], 22.5, 0),
                       .within = read_limit(bytes[3], 15, 180),
                       .margin = read_limit(bytes[4], scale / 4, 0)};
}

void compare(const problem *p, const char *query, int target, verdict got, verdict wanted) {
    if (got.status == wanted.status &&
        (got.status != QV_OK || fabs(got.length - wanted.length) <= 2 * p->tolerance))
        return;
    drawing_print(&p->rings, stderr);
    drawing_print(&p->opaque, stderr);
    qv_point a = p->target[target], b = p->target[(target + 1) % TARGETS];
    (void)fprintf(stderr,
                  "from %.17g,%.17g %s %.17g,%.17g (next %.17g,%.17g): %s %.17g, not %s %.17g\n",
                  p->from.x, p->from.y, query, a.x, a.y, b.x, b.y, qv_status_name(got.status),
                  got.length, qv_status_name(wanted.status), wanted.length);
    abort();
}

verdict of_points(const problem *p, const qv_point *points, size_t count, const qv_walk *walk) {
    insist(count >= 2 && count <= (size_t)2 * POINTS_MAX);
    double sum = 0;
    for (size_t k = 1; k < count; k++) sum += distance(points[k - 1], points[k]);
    insist(fabs(sum - walk->length) <= p->tolerance);
    return (verdict){QV_OK, walk->length};
}

verdict of_last_walk(const problem *p, qv_workspace *work, qv_status status, const qv_walk *walk) {
    qv_point points[2 * POINTS_MAX];
    insist(status <= QV_UNREACHABLE);
    if (status != QV_OK) return (verdict){status, NAN};
    return of_points(p, points, qv_last_walk_points(work, points, COUNT_OF(points)), walk);
}

bool stands_in_sliver(const problem *p, const qv_map *map, qv_workspace *work) {
    qv_polygon view;
    insist(qv_view(map, work, p->from, p->scale, &view) == QV_OK);
    return view.area < p->tolerance * p->scale;
}
