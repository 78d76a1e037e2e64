#include "tour/border.h"

#include "common/visibility/ray.h"

bool qv_is_in_light(const qv_goal_light *light, qv_workspace *work, qv_point at) {
    return qv_distance(at, light->target) <= light->sensor.range &&
           qv_sees(light->sight, light->location, light->target, at, work->counts);
}

/* ---- Listing --------------------------------------------------------------------------------- */

/* An arc lies in the triangle of its two ends and the point where their tangents meet. */
static qv_goal_box box_of_piece(const qv_piece *piece) {
    qv_goal_box box = qv_box_with(qv_point_box(piece->from), piece->to);
    if (piece->radius == 0) return box;

    qv_point outward = qv_sub(qv_along(piece->from, piece->to, 0.5), piece->centre);
    double stretch = piece->radius * piece->radius / qv_dot(outward, outward);
    return qv_box_with(box, qv_step(piece->centre, outward, stretch));
}

/* An arc is halved until it is at most a quarter turn. */
static qv_id append_piece(qv_pool *pool, qv_piece **pieces, qv_id count, qv_piece piece) {
    if (qv_same(piece.from, piece.to)) return count;

    qv_point from = qv_sub(piece.from, piece.centre), to = qv_sub(piece.to, piece.centre);
    if (piece.radius > 0 && qv_dot(from, to) < 0) {
        qv_point chord = qv_unit(qv_sub(to, from));
        qv_piece first = piece, second = piece;
        first.to = second.from = qv_step(piece.centre, (qv_point){chord.y, -chord.x}, piece.radius);
        return append_piece(pool, pieces, append_piece(pool, pieces, count, first), second);
    }

    if (!QV_RESERVE(pool, *pieces, (size_t)count + 1)) return count;
    piece.box = box_of_piece(&piece);
    (*pieces)[count] = piece;
    return count + 1;
}

qv_id qv_list_pieces(const qv_goal_light *light, qv_workspace *work, qv_pool *pool,
                     qv_piece **pieces, qv_id count) {
    qv_polygon view;
    if (light->sensor.range == 0) return count;
    if (qv_view(light->sight, work, light->target, light->sensor.range, &view) != QV_OK) {
        pool->failed = true;
        return count;
    }

    for (size_t ring = 0, first = 0; ring < view.ring_count; first = view.ring_ends[ring++]) {
        for (size_t i = first; i < view.ring_ends[ring]; i++) {
            if (view.edges[i] == QV_EDGE_WALL) continue;
            qv_piece piece = {.from = view.points[i],
                              .to = view.points[i + 1 < view.ring_ends[ring] ? i + 1 : first],
                              .centre = light->target,
                              .radius = view.edges[i] == QV_EDGE_ARC ? light->sensor.range : 0};
            count = append_piece(pool, pieces, count, piece);
        }
    }
    return count;
}

/* ---- One piece ------------------------------------------------------------------------------- */

qv_point qv_piece_normal(const qv_piece *piece, qv_point at) {
    qv_point chord = qv_sub(piece->to, piece->from);
    qv_point left = {-chord.y, chord.x};
    if (piece->radius == 0) return qv_unit(left);

    qv_point outward = qv_sub(at, piece->centre);
    return qv_unit(qv_dot(outward, left) > 0 ? outward : qv_sub(piece->centre, at));
}

static int crossings_with_segment(const qv_piece *piece, qv_point a, qv_point way, double slack,
                                  double fractions[2]) {
    qv_point span = qv_sub(piece->to, piece->from), offset = qv_sub(piece->from, a);
    double turn = qv_cross(way, span);
    if (turn == 0) return 0;

    double along_piece = qv_cross(offset, way) / turn;
    fractions[0] = qv_cross(offset, span) / turn;
    return (fabs(along_piece - 0.5) - 0.5) * qv_norm(span) <= slack;
}

static bool is_over_arc(const qv_piece *piece, qv_point at, double slack) {
    qv_point middle = qv_along(piece->from, piece->to, 0.5);
    qv_point chord = qv_sub(piece->to, piece->from);
    double length = qv_norm(chord);
    return qv_dot(qv_sub(at, piece->centre), qv_sub(middle, piece->centre)) > 0 &&
           fabs(qv_dot(qv_sub(at, middle), chord)) <= (length / 2 + slack) * length;
}

static int crossings_with_arc(const qv_piece *piece, qv_point a, qv_point way, double slack,
                              double fractions[2]) {
    double length_squared = qv_dot(way, way);
    double middle = qv_dot(qv_sub(piece->centre, a), way) / length_squared;
    qv_point miss = qv_sub(qv_step(a, way, middle), piece->centre);
    double half_squared = piece->radius * piece->radius - qv_dot(miss, miss);
    if (half_squared < 0) return 0;

    double half = sqrt(half_squared / length_squared);
    int count = 0;
    for (int sign = -1; sign <= 1; sign += 2)
        if (is_over_arc(piece, qv_step(a, way, middle + sign * half), slack))
            fractions[count++] = middle + sign * half;
    return count;
}

int qv_piece_crossings(const qv_piece *piece, qv_point a, qv_point b, double slack,
                       double fractions[2]) {
    if (qv_same(a, b)) return 0;

    qv_point way = qv_sub(b, a);
    double on_line[2];
    int found = piece->radius == 0 ? crossings_with_segment(piece, a, way, slack, on_line)
                                   : crossings_with_arc(piece, a, way, slack, on_line);
    int count = 0;
    for (int i = 0; i < found; i++)
        if ((fabs(on_line[i] - 0.5) - 0.5) * qv_norm(way) <= slack)
            fractions[count++] = qv_min(1, qv_max(0, on_line[i]));
    return count;
}
