/* Gathers the stretches of a ray into chords, and emits each chord's ends. */
#include "common/lines/emitter.h"

#include "common/map/nudge.h"
#include "common/map/shape.h"

void qv_emit_point_in(qv_emitter *emitter, qv_id triangle, qv_point at, qv_id tag) {
    const qv_map *map = emitter->map;
    qv_location location;
    if (qv_nudge_into(map, triangle, &at, &location)) {
        qv_origin origin = qv_origin_at(at, location, tag);
        origin.is_one_sided = true;
        emitter->take_origin(emitter, &origin);
        return;
    }

    /* It lies in a sliver that holds no double there. Walks that leave the sliver do so by its
     * corners. */
    qv_origin inside =
        qv_origin_at(at, (qv_location){QV_IN_TRIANGLE, qv_first_edge(triangle)}, tag);
    inside.is_in_sliver = true;
    emitter->take_origin(emitter, &inside);
    for (qv_id i = 0; i < 3; i++) {
        qv_origin origin = qv_origin_in_corner(map, qv_from(map, qv_edge_of(triangle, i)), at, tag);
        origin.start_triangle = triangle;
        emitter->take_origin(emitter, &origin);
    }
}

/* A binary search for the first triangle whose exit the point does not lie beyond. */
qv_id qv_triangle_on_front(const qv_map *map, const qv_front *front, const qv_chord_step *steps,
                           qv_point at) {
    const qv_chord_step *step = steps + front->first_step;
    qv_id low = 0, high = front->step_count - 1;
    while (low < high) {
        qv_id middle = low + (high - low) / 2;
        qv_id exit = step[middle].exit;
        if (qv_orient(qv_tail(map, exit), qv_head(map, exit), at) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return step[low].triangle;
}

/* ---- Chords ---------------------------------------------------------------------------------- */

void qv_line_emitter_init(qv_line_emitter *line, qv_emitter *emitter, qv_point origin,
                          qv_point toward, qv_id tag) {
    *line = (qv_line_emitter){.emitter = emitter,
                              .ray = {.map = emitter->map,
                                      .counts = emitter->counts,
                                      .origin = origin,
                                      .toward = toward,
                                      .visit = qv_emit_stretch,
                                      .context = line},
                              .tag = tag,
                              .start = origin,
                              .direction = qv_unit(qv_sub(toward, origin)),
                              .limit = INFINITY,
                              .first_step = emitter->step_count};
}

static bool has_open_chord(const qv_line_emitter *line) {
    return line->first_step < line->emitter->step_count;
}

void qv_line_emitter_finish(qv_line_emitter *line) {
    qv_emitter *emitter = line->emitter;
    if (!has_open_chord(line)) return;
    qv_chord_step *last = &emitter->step[emitter->step_count - 1];
    last->exit = QV_NONE;

    qv_emit_point_in(emitter, emitter->step[line->first_step].triangle, line->chord_from,
                     line->tag);
    if (!qv_same(line->chord_from, line->chord_to)) {
        qv_emit_point_in(emitter, last->triangle, line->chord_to, line->tag);
        for (int side = QV_LEFT; side <= QV_RIGHT; side++)
            if (!line->skips_side[side]) qv_emit_bands(line, side);
    }

    line->skips_side[QV_LEFT] = false;
    line->skips_side[QV_RIGHT] = false;
    line->first_step = emitter->step_count;
}

static bool add_chord_step(qv_emitter *emitter, qv_id triangle, qv_id exit) {
    if (!QV_RESERVE(emitter->pool, emitter->step, (size_t)emitter->step_count + 1)) return false;
    emitter->step[emitter->step_count++] = (qv_chord_step){triangle, exit};
    return true;
}

/* The portal by which the ray leaves a stretch; QV_NONE at a wall, a corner or its own end. */
static qv_id portal_after_stretch(const qv_map *map, const qv_stretch *stretch) {
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(stretch->last, i);
        if (qv_from(map, edge) == stretch->to.right && qv_to(map, edge) == stretch->to.left)
            return qv_is_wall(map, edge) ? QV_NONE : edge;
    }
    return QV_NONE;
}

static qv_point point_of_crossing(const qv_line_emitter *line, qv_crossing crossing,
                                  qv_point ray_end) {
    return qv_is_ray_end(crossing) ? ray_end : qv_crossing_point(&line->ray, crossing);
}

static bool is_past_limit(const qv_line_emitter *line, qv_point p, double allowance) {
    return qv_dot(qv_sub(p, line->ray.origin), line->direction) > line->limit + allowance;
}

/* Adds a stretch's triangles to the chord. Returns false if the limit lies in the last one added,
 * or there is no memory. */
static bool add_triangles_up_to_limit(qv_line_emitter *line, const qv_stretch *stretch) {
    const qv_map *map = line->emitter->map;
    bool is_cut = is_past_limit(line, line->chord_to, 0);
    bool runs_down = stretch->last < stretch->first;

    for (qv_id triangle = stretch->first; triangle != stretch->last;) {
        qv_id exit = qv_exit_along_sleeve(map, triangle, runs_down);
        if (!add_chord_step(line->emitter, triangle, exit)) return false;
        if (is_cut &&
            is_past_limit(line, qv_crossing_point(&line->ray, qv_exit_crossing(map, exit)), 0))
            return false;
        triangle = runs_down ? triangle - 1 : triangle + 1;
    }
    return add_chord_step(line->emitter, stretch->last, portal_after_stretch(map, stretch)) &&
           !is_cut;
}

static bool continues_chord(const qv_line_emitter *line, const qv_stretch *stretch) {
    const qv_emitter *emitter = line->emitter;
    if (!has_open_chord(line)) return false;

    qv_id exit = emitter->step[emitter->step_count - 1].exit;
    return exit != QV_NONE && qv_triangle_of(qv_twin(emitter->map, exit)) == stretch->first;
}

bool qv_emit_stretch(void *context, const qv_stretch *stretch) {
    qv_line_emitter *line = context;
    qv_emitter *emitter = line->emitter;

    if (!continues_chord(line, stretch)) {
        qv_line_emitter_finish(line);
        line->chord_from = point_of_crossing(line, stretch->from, line->start);
        /* One that starts at the limit may hold the only point within it. */
        if (is_past_limit(line, line->chord_from, emitter->map->point_error)) return false;
    }
    line->met = true;

    line->chord_to = point_of_crossing(line, stretch->to, line->ray.toward);
    if (add_triangles_up_to_limit(line, stretch)) return true;
    if (emitter->pool->failed) return false;

    bool is_one_point = is_past_limit(line, line->chord_from, 0);
    line->chord_to =
        is_one_point ? line->chord_from : qv_step(line->ray.origin, line->direction, line->limit);
    qv_line_emitter_finish(line);

    /* If it runs along a thin wall, the other side of that may be still to come. */
    return !qv_is_in_edge(stretch->to);
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

static bool emit_segment(qv_emitter *emitter, qv_point a, qv_point b, qv_id tag) {
    qv_location location = qv_locate(emitter->map, a, emitter->counts);
    bool is_free = qv_location_is_free(emitter->map, location), is_point = qv_same(a, b);

    /* A ray that starts on a wall sets off on one side of it, but the point stands on both. */
    if (is_free && (is_point || location.kind == QV_ON_EDGE)) {
        qv_origin origin = qv_origin_at(a, location, tag);
        emitter->take_origin(emitter, &origin);
    }
    if (is_point) return is_free;

    qv_line_emitter line;
    qv_line_emitter_init(&line, emitter, a, b, tag);
    line.ray.bounded = true;
    line.ray.piercing = true;
    qv_ray_cast(&line.ray, location);
    qv_line_emitter_finish(&line);
    return is_free || line.met;
}

bool qv_emit_shape(qv_emitter *emitter, const qv_ring *rings, size_t count) {
    bool met = false;
    for (size_t r = 0; r < count; r++) {
        for (size_t i = 0; i < qv_segment_count(&rings[r]) && !emitter->pool->failed; i++) {
            qv_point a = qv_ring_point(&rings[r], i), b = qv_ring_point(&rings[r], i + 1);
            met |= emit_segment(emitter, a, b, (qv_id)r);
        }
    }
    return met;
}
