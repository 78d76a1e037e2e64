/* Sends the bands of a chord through the triangulation. Everything is decided by the corners'
 * positions along the front, each of which is rounded the same way whenever it is asked for. */
#include "common/lines/emitter.h"

/* A band is dropped once it is no wider than this many point errors. Its walks are then those of
 * the origins at its borders, and rounding alone might decide which edges it crosses. */
#define NARROWEST_BAND 2

typedef struct band_sender {
    qv_emitter *emitter;
    const qv_map *map;
    qv_front front;
    qv_id front_index;
} band_sender;

static double position_of_corner(const band_sender *sender, qv_id corner) {
    return qv_position_on_front(&sender->front, sender->map->point[corner]);
}

/* A corner of the band's triangle is an origin if the band holds it, unless it has a wall clearly
 * to each side of the walk that comes up to it, which then has nothing to bend round. */
static void emit_corner_if_grazed(const band_sender *sender, const qv_band *band, qv_id corner) {
    const qv_map *map = sender->map;
    qv_point at = map->point[corner];
    if (qv_length_in_band(map, &sender->front, band, at) == INFINITY) return;

    double position = position_of_corner(sender, corner);
    double before = position_of_corner(sender, qv_corner_before(map, corner)) - position;
    double after = position_of_corner(sender, qv_corner_after(map, corner)) - position;
    if (qv_min(before, after) < -map->point_error && qv_max(before, after) > map->point_error)
        return;

    qv_origin origin =
        qv_origin_in_corner(map, corner, qv_foot_on_front(&sender->front, at), sender->front.tag);
    origin.front = sender->front_index;
    sender->emitter->take_origin(sender->emitter, &origin);
}

/* Stacks the part of a band that leaves its triangle by an edge. An edge that faces the front has
 * its ends in the wrong order, and so gets none. */
static void push_part_of_band(const band_sender *sender, const qv_band *band, qv_id exit) {
    const qv_map *map = sender->map;
    qv_emitter *emitter = sender->emitter;
    if (qv_is_wall(map, exit)) return;

    qv_band part = {.from = qv_max(band->from, position_of_corner(sender, qv_to(map, exit))),
                    .to = qv_min(band->to, position_of_corner(sender, qv_from(map, exit))),
                    .front = band->front,
                    .entry = qv_twin(map, exit)};
    if (part.to - part.from > NARROWEST_BAND * map->point_error &&
        QV_RESERVE(emitter->pool, emitter->pending, emitter->pending_count + 1))
        emitter->pending[emitter->pending_count++] = part;
}

static void follow_pending_bands(const band_sender *sender) {
    qv_emitter *emitter = sender->emitter;
    while (emitter->pending_count > 0) {
        qv_band band = emitter->pending[--emitter->pending_count];
        emitter->counts[QV_COUNTER_TRIANGLES]++;
        if (!emitter->take_band(emitter, &band)) continue;

        emit_corner_if_grazed(sender, &band, qv_opposite(sender->map, band.entry));
        push_part_of_band(sender, &band, qv_previous(band.entry));
        push_part_of_band(sender, &band, qv_next(band.entry));
    }
}

void qv_resume_band(qv_emitter *emitter, qv_band band) {
    if (!QV_RESERVE(emitter->pool, emitter->pending, emitter->pending_count + 1)) return;
    emitter->pending[emitter->pending_count++] = band;

    band_sender sender = {emitter, emitter->map, emitter->front[band.front], band.front};
    follow_pending_bands(&sender);
}

/* ---- The chord's own triangles ----
 *
 * Each gets one band, with all the walks that start in it or come in from its neighbours on the
 * chord. A portal that the chord crosses lets walks through in the direction that it leans away
 * from, and its outer corner is then a border for them.
 *
 *            outer o  |  |                  This portal leans to the left, so walks cross it to the
 *                   \ |  |                  right. In the triangles on the right, none comes from
 *         -----------\-------- the chord    further left than the outer corner.
 *                     o inner                                                                   */

/* Narrows a band by the portal at the other end of a step. `bound_side` is the side of the band,
 * as its walks see it, that the portal lies on. */
static void pass_crossed_portal(const band_sender *sender, qv_band *band, qv_id exit,
                                int chord_side, int bound_side) {
    qv_id left = qv_to(sender->map, exit), right = qv_from(sender->map, exit);
    double outer = position_of_corner(sender, chord_side == QV_LEFT ? left : right);
    double inner = position_of_corner(sender, chord_side == QV_LEFT ? right : left);

    if (bound_side == QV_LEFT && outer < inner) band->from = qv_max(band->from, outer);
    if (bound_side == QV_RIGHT && outer > inner) band->to = qv_min(band->to, outer);
}

/* One pass each way along the chord. Seen by the walks on the chord's left, its start is on their
 * left too. */
static void bound_first_bands(const band_sender *sender, qv_band whole, int side, qv_band *bands) {
    const qv_chord_step *step = sender->emitter->step + sender->front.first_step;
    qv_id count = sender->front.step_count;

    qv_band forward = whole;
    for (qv_id i = 0; i < count; i++) {
        bands[i] = forward;
        bands[i].entry = qv_own_slot(step[i].triangle);
        if (i + 1 < count) pass_crossed_portal(sender, &forward, step[i].exit, side, side);
    }

    qv_band backward = whole;
    for (qv_id i = count - 1; i > 0; i--) {
        pass_crossed_portal(sender, &backward, step[i - 1].exit, side, qv_other_side(side));
        bands[i - 1].from = qv_max(bands[i - 1].from, backward.from);
        bands[i - 1].to = qv_min(bands[i - 1].to, backward.to);
    }
}

static bool is_behind_line(const qv_line_emitter *line, qv_id corner, int side) {
    qv_point at = line->ray.map->point[corner];
    return qv_sign_of(side) * qv_orient(line->ray.origin, line->ray.toward, at) < 0;
}

/* Sends a first band on, by the edges that the chord does not cross and that are not behind it. */
static void leave_chord(const band_sender *sender, const qv_line_emitter *line, int side, qv_id i,
                        qv_band band) {
    const qv_map *map = sender->map;
    const qv_chord_step *step = sender->emitter->step + sender->front.first_step;
    qv_id entry = i > 0 ? qv_twin(map, step[i - 1].exit) : QV_NONE;
    if (!sender->emitter->take_band(sender->emitter, &band)) return;

    for (qv_id k = 0; k < 3; k++) {
        qv_id edge = qv_edge_of(step[i].triangle, k);
        bool starts_behind = is_behind_line(line, qv_from(map, edge), side);
        if (!starts_behind) emit_corner_if_grazed(sender, &band, qv_from(map, edge));

        if (edge == entry || edge == step[i].exit) continue;
        if (!starts_behind || !is_behind_line(line, qv_to(map, edge), side))
            push_part_of_band(sender, &band, edge);
    }
}

void qv_emit_bands(const qv_line_emitter *line, int side) {
    qv_emitter *emitter = line->emitter;
    qv_id count = emitter->step_count - line->first_step;
    if (!QV_RESERVE(emitter->pool, emitter->front, (size_t)emitter->front_count + 1) ||
        !QV_RESERVE(emitter->pool, emitter->first_bands, count))
        return;

    qv_front front = {.zero = side == QV_LEFT ? line->chord_from : line->chord_to,
                      .along = qv_step((qv_point){0, 0}, line->direction, qv_sign_of(side)),
                      .tag = line->tag,
                      .first_step = line->first_step,
                      .step_count = count};
    band_sender sender = {emitter, emitter->map, front, emitter->front_count};
    emitter->front[emitter->front_count++] = front;

    qv_band whole = {.to = qv_distance(line->chord_from, line->chord_to),
                     .front = sender.front_index};
    bound_first_bands(&sender, whole, side, emitter->first_bands);
    for (qv_id i = 0; i < count; i++) leave_chord(&sender, line, side, i, emitter->first_bands[i]);
    follow_pending_bands(&sender);
}
