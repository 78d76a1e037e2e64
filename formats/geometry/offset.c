#include "geometry/offset.h"

#include <math.h>

#include "geometry/side.h"
#include "geometry/sweep.h"

/* Tangents that turn by TURN_MAX meet 1 / cos(TURN_MAX / 2) = 1.0049 radii out. The rest of the
 * half percent is left for rounding, on both sides. A right angle takes eight turns. */
static const double TURN_MAX = 0.1975, WIDTH = 1.00005;

typedef struct corner {
    qv_point at;
    qv_point normal; /* of the edge that arrives, as long as the move */
    double length;   /* of that edge */
    double opening;  /* the angle by which the moved edges part; negative if they overlap */
    double cut;      /* what each of them then loses */
} corner;

/* `side` is 1 for a move to the right, and -1 to the left. */
static corner corner_at(const qv_point *points, size_t count, size_t index, int side,
                        double width) {
    qv_point a = points[(index + count - 1) % count], b = points[index];
    qv_point c = points[(index + 1) % count];
    qv_point in = {b.x - a.x, b.y - a.y}, on = {c.x - b.x, c.y - b.y};
    double length = hypot(in.x, in.y), scale = side * width / length;
    double angle = atan2(fabs(in.x * on.y - in.y * on.x), in.x * on.x + in.y * on.y);
    double opening = side * qvf_side(a, b, c) * angle;
    return (corner){b, (qv_point){scale * in.y, -scale * in.x}, length, opening,
                    opening < 0 ? width * tan(angle / 2) : 0};
}

static bool add_corner(qvf_shapes *out, const corner *c, int side) {
    int turns = (int)fmax(1, ceil(c->opening / TURN_MAX));
    double half = side * c->opening / (2 * turns), reach = 1 / cos(half);
    for (int i = 0; i < turns; i++) {
        double along = reach * cos((2 * i + 1) * half), across = reach * sin((2 * i + 1) * half);
        qv_point point = {c->at.x + (along * c->normal.x - across * c->normal.y),
                          c->at.y + (along * c->normal.y + across * c->normal.x)};
        if (!qvf_add_made_point(out, point)) return false;
    }
    return true;
}

static bool add_corners(qvf_shapes *out, const qv_point *points, size_t count, int side,
                        double width, bool *fits) {
    double cut_before = corner_at(points, count, count - 1, side, width).cut;
    for (size_t i = 0; i < count; i++) {
        corner c = corner_at(points, count, i, side, width);
        *fits = cut_before + c.cut <= c.length;
        if (!*fits) break;
        if (!add_corner(out, &c, side)) return false;
        cut_before = c.cut;
    }
    return true;
}

static bool check_last_ring(const qvf_shapes *shapes, int winding, bool *simple) {
    qvf_ring ring = *qvf_last_ring(shapes);
    ring.kind = QV_RING_OUTER;
    qvf_survey survey;
    bool done = qvf_sweep(&(qvf_shapes){shapes->points, {&ring, 1, 1}}, &survey);
    *simple = done && survey.flaw == QVF_SOUND && !survey.touching &&
              qvf_winding(qvf_points(shapes, &ring), ring.count) == winding;
    qvf_survey_free(&survey);
    return done;
}

bool qvf_add_offset(qvf_shapes *out, const qvf_shapes *from, const qvf_ring *ring, bool outward,
                    double radius, bool *moved) {
    const qv_point *points = qvf_points(from, ring);
    int winding = qvf_winding(points, ring->count), side = outward ? winding : -winding;
    if (!qvf_begin_ring(out, ring->kind) ||
        !add_corners(out, points, ring->count, side, radius * WIDTH, moved))
        return false;
    *moved = *moved && qvf_end_made_ring(out);
    if (*moved && !check_last_ring(out, winding, moved)) return false;
    if (!*moved) qvf_drop_last_ring(out);
    return true;
}
