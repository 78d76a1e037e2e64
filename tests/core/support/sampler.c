#include "sampler.h"

enum {
    SAMPLES_ACROSS = 150, /* of a border as long as the map is wide */
    SCATTERED_PLACES = 600,
    PLACES_ROUND_END = 150
};

/* How far to the side of a border its probes are, as a share of the map's size. */
#define PROBE_OFFSET 1e-6

/* In radians. It keeps the probes off a wall that meets the border at a right angle. */
#define PROBE_SKEW 0.1

static double round_or_any(arena *a, double unit, int most) {
    if (roll(&a->random, 2)) return unit * roll(&a->random, most + 1);
    return uniform(&a->random, 0, unit * most);
}

qv_sensor arena_sensor(arena *a, unsigned limits) {
    qv_sensor sensor = QV_SENSOR_INIT;
    double unit = ceil(a->size / 16 / a->step) * a->step;
    if (limits & WITH_MIN_RANGE) sensor.min_range = round_or_any(a, unit, 5);
    if (limits & WITH_RANGE) sensor.range = sensor.min_range + round_or_any(a, unit, 8);
    if (limits & WITH_MARGIN) sensor.margin = round_or_any(a, unit / 4, 5);
    if (limits & WITH_CONE) {
        sensor.facing = round_or_any(a, 45, 8);
        sensor.within = round_or_any(a, 45, 4);
    }
    return sensor;
}

static qv_point stepped(qv_point from, double angle, double length) {
    return AT(from.x + length * cos(angle), from.y + length * sin(angle));
}

int judge_limits(qv_point eye, const qv_sensor *sensor, qv_point point, double slack) {
    double far = distance(eye, point), room = sensor->range - far;
    if (sensor->min_range > 0) room = fmin(room, far - sensor->min_range);
    if (sensor->within < 180) {
        double angle = atan2(point.y - eye.y, point.x - eye.x) - sensor->facing * PI / 180;
        room = fmin(room, far * (sensor->within * PI / 180 - fabs(remainder(angle, 2 * PI))));
    }
    return room > slack ? 1 : room < -slack ? -1 : 0;
}

/* 1 for clearly lit, -1 for clearly dark, and 0 for a point on a limit. */
static int judge_light(const sampler *samples, size_t eye, qv_point point) {
    const scene *s = &samples->a->s;
    const mission *goal = samples->goal;
    int limits = judge_limits(goal->eyes[eye], &goal->sensors[eye], point, s->tolerance);
    return limits < 0 || !qv_visible(s->sight, goal->eyes[eye], point) ? -1 : limits;
}

/* ---- Borders ---- */

static void add_place(sampler *samples, qv_point point) {
    draw_point(&samples->places, point.x, point.y);
}

/* For a point that is lit, but for rounding. `across` is the angle at which its probes lie. */
static void probe_border(sampler *samples, size_t eye, qv_point point, double across,
                         bool may_hide_sliver) {
    const arena *a = samples->a;
    double margin = samples->goal->sensors[eye].margin;
    qv_point probes[2];
    bool is_any_dark = false, is_any_lit = false;

    for (int i = 0; i < 2; i++) {
        probes[i] = stepped(point, across + PROBE_SKEW + i * PI, PROBE_OFFSET * a->size);
        int light = judge_light(samples, eye, probes[i]);
        is_any_lit |= light > 0;
        is_any_dark |= light <= 0 && qv_contains(a->s.sight, probes[i]);
        add_place(samples, margin > 0
                               ? stepped(point, across + i * PI, margin + 1.01 * samples->spacing)
                               : probes[i]);
    }
    if (margin == 0 || !(is_any_dark || may_hide_sliver)) return;

    if (samples->border_count % 1024 == 0) {
        border_sample *grown =
            realloc(samples->border, (samples->border_count + 1024) * sizeof *grown);
        assert_non_null(grown);
        samples->border = grown;
    }
    bool is_sure = is_any_dark && is_any_lit && qv_visible(a->s.sight, probes[0], probes[1]);
    samples->border[samples->border_count++] = (border_sample){point, margin, is_sure};
}

static void sample_line_of_sight(sampler *samples, size_t eye, qv_point toward, double from) {
    const arena *a = samples->a;
    qv_point at = samples->goal->eyes[eye], hit;
    const qv_sensor *sensor = &samples->goal->sensors[eye];
    if (distance(at, toward) == 0 || qv_shoot(a->s.sight, at, toward, &hit) != QV_OK) return;

    double angle = atan2(toward.y - at.y, toward.x - at.x), hair = 4 * a->s.tolerance;
    from = fmax(from, sensor->min_range);
    double to = fmin(distance(at, hit), sensor->range);
    if (from > to + hair) return;

    int steps = 1 + (int)((to - from) / samples->spacing);
    for (int i = 0; i <= steps; i++) {
        qv_point point = stepped(at, angle, from + (to - from) * i / steps);
        if (judge_limits(at, sensor, point, hair) >= 0)
            probe_border(samples, eye, point, angle + PI / 2, a->is_turned);
    }
}

static void sample_circle(sampler *samples, size_t eye, double radius) {
    qv_point at = samples->goal->eyes[eye];
    if (radius == INFINITY) return;

    int steps = 8 + (int)(2 * PI * radius / samples->spacing);
    for (int i = 0; i < steps; i++) {
        double angle = 2 * PI * (i + 0.3) / steps;
        qv_point point = stepped(at, angle, radius);
        if (judge_light(samples, eye, point) >= 0) probe_border(samples, eye, point, angle, true);
    }
}

static void sample_borders_of_eye(sampler *samples, size_t eye) {
    const scene *s = &samples->a->s;
    const drawing *rings = s->sight == s->map ? &s->walk_rings : &s->sight_rings;
    qv_point at = samples->goal->eyes[eye];
    const qv_sensor *sensor = &samples->goal->sensors[eye];

    for (size_t i = 0; i < rings->point_count; i++)
        if (qv_visible(s->sight, at, rings->points[i]))
            sample_line_of_sight(samples, eye, rings->points[i], distance(at, rings->points[i]));

    /* At a multiple of 45 degrees, the side passes exactly through the lattice. */
    for (int side = -1; side <= 1 && sensor->within < 180; side += 2) {
        double degrees = sensor->facing + side * sensor->within;
        qv_point way = stepped(AT(0, 0), degrees * PI / 180, 1);
        if (fmod(degrees, 45) == 0) way = AT(round(way.x), round(way.y));
        sample_line_of_sight(samples, eye, AT(at.x + 256 * way.x, at.y + 256 * way.y), 0);
    }

    sample_circle(samples, eye, sensor->range);
    if (sensor->min_range > 0 || sensor->within < 180)
        sample_circle(samples, eye, sensor->min_range);
}

sampler sampler_open(arena *a, const mission *goal) {
    sampler samples = {.a = a, .goal = goal, .spacing = a->size / SAMPLES_ACROSS};
    draw_ring(&samples.places, QV_RING_WALL);
    for (size_t eye = 0; eye < goal->count; eye++) sample_borders_of_eye(&samples, eye);
    for (int i = 0; i < SCATTERED_PLACES; i++)
        add_place(&samples, random_free_point(&a->random, a->s.map));
    return samples;
}

void sampler_close(sampler *samples) {
    free(samples->border);
    drawing_free(&samples->places);
}

/* ---- Checks ---- */

void expect_margin_kept(const sampler *samples, qv_point end) {
    const arena *a = samples->a;
    for (size_t i = 0; i < samples->border_count; i++) {
        border_sample sample = samples->border[i];
        if (sample.is_sure && distance(sample.at, end) < sample.margin - PROBE_OFFSET * a->size)
            scene_fail(&a->s, __FILE__, __LINE__, "the end %.17g,%.17g is too near to %.17g,%.17g",
                       end.x, end.y, sample.at.x, sample.at.y);
    }
}

static bool surely_will_do(const sampler *samples, qv_point point) {
    const mission *goal = samples->goal;
    for (size_t eye = 0; eye < goal->count; eye++)
        if (judge_light(samples, eye, point) != (goal->hides ? -1 : 1)) return false;

    for (size_t i = 0; i < samples->border_count; i++)
        if (distance(samples->border[i].at, point) < samples->border[i].margin + samples->spacing)
            return false;
    return true;
}

/* A place is moved a little at random, so that it is on no thin wall and no line of sight. */
static void expect_place_no_nearer(sampler *samples, const qv_source *source, qv_point place,
                                   double length) {
    arena *a = samples->a;
    place = stepped(place, uniform(&a->random, 0, 2 * PI), PROBE_OFFSET * a->size / 4);

    qv_walk path;
    if (qv_path(source, a->s.work, place, &path) == QV_OK &&
        path.length < length - a->s.tolerance && surely_will_do(samples, place))
        scene_fail(&a->s, __FILE__, __LINE__, "%.17g,%.17g will do, at %.17g and not %.17g",
                   place.x, place.y, path.length, length);
}

void expect_no_shorter_walk(sampler *samples, const qv_source *source, double length,
                            const qv_point *end) {
    arena *a = samples->a;
    for (size_t i = 0; i < samples->places.point_count; i++)
        expect_place_no_nearer(samples, source, samples->places.points[i], length);

    for (int i = 0; end && i < PLACES_ROUND_END; i++) {
        double radius = a->size * pow(10, uniform(&a->random, -5, -1));
        expect_place_no_nearer(samples, source,
                               stepped(*end, uniform(&a->random, 0, 2 * PI), radius), length);
    }
}
