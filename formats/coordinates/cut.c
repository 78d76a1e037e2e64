#include "coordinates/cut.h"

#include <stdlib.h>

#include "coordinates/bisect.h"
#include "geometry/overlay.h"
#include "geometry/repair.h"

static const qvf_box WORLD = {{-QVF_HALF_TURN, -QVF_POLE}, {QVF_HALF_TURN, QVF_POLE}};

bool qvf_add_corners(qvf_shapes *shapes, const qv_point corners[4]) {
    bool done = qvf_begin_ring(shapes, QV_RING_OUTER);
    for (int i = 0; done && i < 4; i++) done = qvf_add_point(shapes, corners[i]);
    return done;
}

static qvf_box box_of(const qvf_shapes *shapes) {
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, shapes);
    return box;
}

static bool holds(qvf_box outer, qvf_box inner) {
    return outer.low.x <= inner.low.x && inner.high.x <= outer.high.x &&
           outer.low.y <= inner.low.y && inner.high.y <= outer.high.y;
}

/* Takes away a frame: what lies between the box and a larger one round everything. */
static bool add_clipped_polygon(const qvf_shapes *polygon, qvf_box box, qvf_shapes *out,
                                qvf_report *report) {
    qvf_box all = box;
    qvf_box_add_shapes(&all, polygon);
    qv_point outer[4], inner[4];
    qvf_box_corners(qvf_box_around(all.low, all.high, 1), outer);
    qvf_box_corners(box, inner);

    qvf_shapes frame = {0}, inside = {0};
    bool done = qvf_add_corners(&frame, outer) && qvf_add_corners(&frame, inner);
    if (done) qvf_last_ring(&frame)->kind = QV_RING_HOLE;
    done = done && qvf_add_shapes(&inside, polygon) && qvf_subtract(&inside, &frame, report) &&
           qvf_add_shapes(out, &inside);
    qvf_shapes_free(&frame);
    qvf_shapes_free(&inside);
    return done;
}

/* Moves `end` towards `other`, onto the box. False if the segment passes the box by. */
static bool move_into(qvf_box box, qv_point *end, qv_point other) {
    double x = fmin(fmax(end->x, box.low.x), box.high.x);
    if (x != end->x) {
        if ((other.x - x) * (end->x - x) > 0) return false;
        *end = (qv_point){x, end->y + (other.y - end->y) * (x - end->x) / (other.x - end->x)};
    }
    double y = fmin(fmax(end->y, box.low.y), box.high.y);
    if (y != end->y) {
        if ((other.y - y) * (end->y - y) > 0) return false;
        *end = (qv_point){end->x + (other.x - end->x) * (y - end->y) / (other.y - end->y), y};
    }
    return box.low.x <= end->x && end->x <= box.high.x;
}

static bool add_clipped_wall(const qv_point *points, size_t count, qvf_box box, qvf_shapes *out) {
    bool runs_on = false;
    for (size_t i = 1; i < count; i++) {
        qv_point a = points[i - 1], b = points[i];
        bool meets = move_into(box, &a, points[i]) && move_into(box, &b, points[i - 1]);
        if (meets && !qvf_same(a, b)) {
            if (!runs_on && !(qvf_begin_ring(out, QV_RING_WALL) && qvf_add_point(out, a)))
                return false;
            if (!qvf_add_point(out, b)) return false;
            runs_on = qvf_same(b, points[i]);
        } else {
            runs_on = false;
        }
    }
    return true;
}

bool qvf_add_clipped(const qvf_shapes *shapes, qvf_box box, qvf_shapes *out, qvf_report *report) {
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r = qvf_polygon_end(shapes, r)) {
        const qvf_ring *ring = &shapes->rings.items[r];
        qvf_shapes part = qvf_slice(shapes, r, qvf_polygon_end(shapes, r));
        qvf_box around = box_of(&part);
        if (holds(box, around))
            done = qvf_add_shapes(out, &part);
        else if (ring->kind == QV_RING_WALL)
            done = add_clipped_wall(qvf_points(shapes, ring), ring->count, box, out);
        else if (qvf_box_gap(box, around) == 0)
            done = add_clipped_polygon(&part, box, out, report);
    }
    return done;
}

/* ---- One ring in degrees --------------------------------------------------------------------- */

typedef QVF_ARRAY(qv_point) point_list;

typedef struct cutter {
    const qvf_projection *projection;
    qvf_report *report;
    point_list metres,
        degrees; /* the ring at hand, which repeats its first point if it is closed */
} cutter;

/* Whether the vertex was only added to follow an edge that is straight in degrees. */
static bool is_needless(const cutter *c, qv_point before, qv_point vertex, qv_point after) {
    const double rounding = 1e-12; /* degrees */
    double length = qvf_distance(before, after);
    double across =
        (after.x - before.x) * (vertex.y - before.y) - (after.y - before.y) * (vertex.x - before.x);
    if (fabs(across) > rounding * length) return false;

    /* A longer edge might be read as a jump. */
    if (fabs(after.x - before.x) >= QVF_HALF_TURN || fabs(vertex.y) == QVF_POLE) return false;
    return !qvf_table_find(&c->projection->vertices, qvf_to_plane(c->projection, vertex));
}

static void drop_needless(cutter *c) {
    qv_point *points = c->degrees.items;
    size_t kept = 1;
    for (size_t i = 1; i < c->degrees.count; i++) {
        bool last = i + 1 == c->degrees.count;
        if (last || !is_needless(c, points[kept - 1], points[i], points[i + 1]))
            points[kept++] = points[i];
    }
    c->degrees.count = kept;
}

/* A ring round a pole is closed along a meridian. From its nearest vertex, that crosses no edge. */
static size_t start_of(const cutter *c, const qv_point *points, size_t count) {
    double latitude = copysign(QVF_POLE, c->projection->middle.y);
    qv_point pole = qvf_to_plane(c->projection, (qv_point){0, latitude});
    size_t nearest = 0;
    for (size_t i = 1; i < count; i++)
        if (qvf_distance(points[i], pole) < qvf_distance(points[nearest], pole)) nearest = i;
    return nearest;
}

static bool trace_ring(cutter *c, const qvf_shapes *shapes, const qvf_ring *ring, size_t start) {
    const qv_point *points = qvf_points(shapes, ring);
    c->metres.count = c->degrees.count = 0;
    for (size_t i = 0; i <= qvf_edge_count(ring); i++)
        if (!QVF_PUSH(c->metres, points[(start + i) % ring->count])) return false;

    size_t needed = 2 * c->metres.count;
    do {
        if (!QVF_RESERVE(c->degrees, needed)) return false;
        needed = qvf_unproject_line(c->projection, c->metres.items, c->metres.count,
                                    c->degrees.items, c->degrees.capacity);
    } while (needed > c->degrees.capacity);
    c->degrees.count = needed;

    drop_needless(c);
    return true;
}

/* A vertex that comes back within 180 gets the very longitude that it was read with. */
static qv_point turned(const cutter *c, qv_point point, int turns) {
    qv_point moved = {point.x + QVF_TURN * turns, point.y};
    if (fabs(point.x) <= QVF_HALF_TURN || fabs(point.y) == QVF_POLE) return moved;
    const qv_point *written =
        qvf_table_find(&c->projection->vertices, qvf_to_plane(c->projection, point));
    if (written) moved.x = qvf_longitude_near(written->x, moved.x);
    return moved;
}

static bool add_turned(const cutter *c, size_t count, int turns, qvf_shapes *out) {
    for (size_t i = 0; i < count; i++)
        if (!qvf_add_made_point(out, turned(c, c->degrees.items[i], turns))) return false;
    return true;
}

static bool add_traced(const cutter *c, qv_ring_kind kind, int turns, qvf_shapes *out) {
    if (!qvf_begin_ring(out, kind) || !add_turned(c, c->degrees.count, turns, out)) return false;
    if (!qvf_end_made_ring(out)) qvf_drop_last_ring(out);
    return true;
}

static qvf_box traced_box(const cutter *c) {
    qvf_box box = qvf_empty_box();
    for (size_t i = 0; i < c->degrees.count; i++) qvf_box_add(&box, c->degrees.items[i]);
    return box;
}

/* ---- Cutting --------------------------------------------------------------------------------- */

/* A ring round a pole ends in its start a turn on, two points along the pole, and its start. */
enum {
    CLOSING_POINTS = 4
};

/* 1 if the ring goes round a pole eastward, -1 if westward, and otherwise 0. */
static int turns_round_pole(const cutter *c) {
    if (c->degrees.count <= CLOSING_POINTS) return 0;
    const qv_point *closing = c->degrees.items + c->degrees.count - CLOSING_POINTS;
    if (fabs(closing[1].y) != QVF_POLE || fabs(closing[2].y) != QVF_POLE) return 0;
    if (closing[0].y != closing[3].y) return 0;
    double turns = (closing[0].x - closing[3].x) / QVF_TURN;
    return fabs(turns - round(turns)) < 1e-12 ? (int)round(turns) : 0;
}

/* Goes round several times, so that the meridians that close it lie beyond the cut. */
static bool add_laps(const cutter *c, int direction, qvf_shapes *out) {
    const int laps_each_way = 2;
    size_t count = c->degrees.count - CLOSING_POINTS;
    double pole = c->degrees.items[count + 1].y;
    if (!qvf_begin_ring(out, QV_RING_OUTER)) return false;
    for (int lap = -laps_each_way; lap <= laps_each_way; lap++)
        if (!add_turned(c, count, lap * direction, out)) return false;

    qv_point first = turned(c, c->degrees.items[0], -laps_each_way * direction);
    qv_point last = turned(c, c->degrees.items[0], (laps_each_way + 1) * direction);
    return qvf_add_point(out, last) && qvf_add_point(out, (qv_point){last.x, pole}) &&
           qvf_add_point(out, (qv_point){first.x, pole});
}

/* Appends a wall, or what a ring encloses, in pieces that lie within 180. */
static bool add_pieces(cutter *c, const qvf_shapes *shapes, const qvf_ring *ring, qvf_shapes *out) {
    bool wall = ring->kind == QV_RING_WALL;
    size_t start = wall ? 0 : start_of(c, qvf_points(shapes, ring), ring->count);
    if (!trace_ring(c, shapes, ring, start)) return false;

    qvf_shapes copies = {0};
    int direction = wall ? 0 : turns_round_pole(c);
    bool done = true;
    if (direction) {
        done = add_laps(c, direction, &copies);
    } else {
        qvf_box box = traced_box(c);
        int first = (int)floor((WORLD.low.x - box.high.x) / QVF_TURN) + 1;
        int last = (int)floor((WORLD.high.x - box.low.x) / QVF_TURN);
        for (int turns = first; done && turns <= last; turns++)
            done = add_traced(c, wall ? QV_RING_WALL : QV_RING_OUTER, turns, &copies);
    }

    done = done && (wall || qvf_mend(&copies, c->report)) &&
           qvf_add_clipped(&copies, WORLD, out, c->report);
    qvf_shapes_free(&copies);
    return done;
}

/* `part` is one polygon or wall. */
static bool add_cut(cutter *c, const qvf_shapes *part, qvf_shapes *out) {
    qvf_shapes area = {0}, holes = {0};
    bool done = add_pieces(c, part, &part->rings.items[0], &area);
    for (size_t r = 1; done && r < part->rings.count; r++)
        done = add_pieces(c, part, &part->rings.items[r], &holes);
    if (done && holes.rings.count)
        done = qvf_mend(&holes, c->report) && qvf_subtract(&area, &holes, c->report);

    done = done && qvf_add_shapes(out, &area);
    qvf_shapes_free(&area);
    qvf_shapes_free(&holes);
    return done;
}

static bool add_part(cutter *c, const qvf_shapes *part, qvf_shapes *out) {
    const qvf_ring *outer = part->rings.items;
    if (!trace_ring(c, part, outer, 0)) return false;
    qvf_box box = traced_box(c);
    if (!holds(WORLD, box) || turns_round_pole(c)) return add_cut(c, part, out);

    size_t before = out->rings.count;
    if (!add_traced(c, outer->kind, 0, out)) return false;
    for (size_t r = 1; r < part->rings.count && out->rings.count > before; r++) {
        if (!trace_ring(c, part, &part->rings.items[r], 0)) return false;
        /* A hole may start on the antimeridian, under its other name. */
        qvf_box hole = traced_box(c);
        int turns = -(int)round((hole.low.x + hole.high.x) / 2 / QVF_TURN);
        if (!add_traced(c, QV_RING_HOLE, turns, out)) return false;
    }
    return true;
}

static bool check_reach(const qvf_projection *projection, const qvf_shapes *shapes,
                        qvf_report *report) {
    /* Only a frame lies so far out, or holds both poles. */
    qvf_box box = box_of(shapes);
    qv_point north = qvf_to_plane(projection, (qv_point){0, QVF_POLE});
    qv_point south = qvf_to_plane(projection, (qv_point){0, -QVF_POLE});
    bool fits = !holds(box, qvf_box_around(north, south, 0));
    for (size_t i = 0; fits && i < shapes->points.count; i++)
        fits = qvf_distance((qv_point){0, 0}, shapes->points.items[i]) <=
               QVF_ANGLE_MAX * projection->least_radius;
    return fits || QVF_FAIL(report, 0,
                            "the free space reaches too far round the Earth to be written in "
                            "degrees; take the obstacles out of a smaller area with --minus");
}

bool qvf_unproject_shapes(const qvf_projection *projection, qvf_shapes *shapes,
                          qvf_report *report) {
    if (!check_reach(projection, shapes, report)) return false;
    cutter c = {.projection = projection, .report = report};
    qvf_shapes out = {0};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r = qvf_polygon_end(shapes, r)) {
        qvf_shapes part = qvf_slice(shapes, r, qvf_polygon_end(shapes, r));
        done = add_part(&c, &part, &out);
    }

    if (done) qvf_replace(shapes, &out);
    qvf_shapes_free(&out);
    free(c.metres.items);
    free(c.degrees.items);
    return done;
}
