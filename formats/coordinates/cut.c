#include "coordinates/cut.h"

#include <stdlib.h>

#include "builders/overlay/clip.h"
#include "builders/overlay/overlay.h"
#include "builders/overlay/repair.h"
#include "coordinates/bisect.h"

static const qv_box WORLD = {{-QVF_HALF_TURN, -QVF_POLE}, {QVF_HALF_TURN, QVF_POLE}};

static qv_box box_of(const qv_shapes *shapes) {
    qv_box box = qv_empty_box();
    qv_box_add_shapes(&box, shapes);
    return box;
}

/* ---- One ring in degrees --------------------------------------------------------------------- */

typedef QV_ARRAY(qv_point) point_list;

typedef struct cutter {
    const qvf_projection *projection;
    qvf_report *report;
    point_list metres,
        degrees; /* the ring at hand, which repeats its first point if it is closed */
} cutter;

/* Whether the vertex was only added to follow an edge that is straight in degrees. */
static bool is_needless(const cutter *c, qv_point before, qv_point vertex, qv_point after) {
    const double rounding = 1e-12; /* degrees */
    double length = qv_distance(before, after);
    double across =
        (after.x - before.x) * (vertex.y - before.y) - (after.y - before.y) * (vertex.x - before.x);
    if (fabs(across) > rounding * length) return false;

    /* A longer edge might be read as a jump. */
    if (fabs(after.x - before.x) >= QVF_HALF_TURN || fabs(vertex.y) == QVF_POLE) return false;
    return !qv_point_table_find(&c->projection->vertices, qvf_to_plane(c->projection, vertex));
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
        if (qv_distance(points[i], pole) < qv_distance(points[nearest], pole)) nearest = i;
    return nearest;
}

static bool trace_ring(cutter *c, const qv_shapes *shapes, const qv_ring_span *ring, size_t start) {
    const qv_point *points = qv_points_of(shapes, ring);
    c->metres.count = c->degrees.count = 0;
    for (size_t i = 0; i <= qv_edge_count(ring); i++)
        if (!QV_PUSH(c->metres, points[(start + i) % ring->count])) return false;

    size_t needed = 2 * c->metres.count;
    do {
        if (!QV_MAKE_ROOM(c->degrees, needed)) return false;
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
        qv_point_table_find(&c->projection->vertices, qvf_to_plane(c->projection, point));
    if (written) moved.x = qvf_longitude_near(written->x, moved.x);
    return moved;
}

static bool add_turned(const cutter *c, size_t count, int turns, qv_shapes *out) {
    for (size_t i = 0; i < count; i++)
        if (!qv_add_made_point(out, turned(c, c->degrees.items[i], turns))) return false;
    return true;
}

static bool add_traced(const cutter *c, qv_ring_kind kind, int turns, qv_shapes *out) {
    if (!qv_begin_ring(out, kind) || !add_turned(c, c->degrees.count, turns, out)) return false;
    if (!qv_end_made_ring(out)) qv_drop_last_ring(out);
    return true;
}

static qv_box traced_box(const cutter *c) {
    qv_box box = qv_empty_box();
    for (size_t i = 0; i < c->degrees.count; i++) qv_box_add(&box, c->degrees.items[i]);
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
static bool add_laps(const cutter *c, int direction, qv_shapes *out) {
    const int laps_each_way = 2;
    size_t count = c->degrees.count - CLOSING_POINTS;
    double pole = c->degrees.items[count + 1].y;
    if (!qv_begin_ring(out, QV_RING_OUTER)) return false;
    for (int lap = -laps_each_way; lap <= laps_each_way; lap++)
        if (!add_turned(c, count, lap * direction, out)) return false;

    qv_point first = turned(c, c->degrees.items[0], -laps_each_way * direction);
    qv_point last = turned(c, c->degrees.items[0], (laps_each_way + 1) * direction);
    return qv_add_point(out, last) && qv_add_point(out, (qv_point){last.x, pole}) &&
           qv_add_point(out, (qv_point){first.x, pole});
}

/* Appends a wall, or what a ring encloses, in pieces that lie within 180. */
static bool add_pieces(cutter *c, const qv_shapes *shapes, const qv_ring_span *ring,
                       qv_shapes *out) {
    bool wall = ring->kind == QV_RING_WALL;
    size_t start = wall ? 0 : start_of(c, qv_points_of(shapes, ring), ring->count);
    if (!trace_ring(c, shapes, ring, start)) return false;

    qv_shapes copies = {0};
    int direction = wall ? 0 : turns_round_pole(c);
    bool done = true;
    if (direction) {
        done = add_laps(c, direction, &copies);
    } else {
        qv_box box = traced_box(c);
        int first = (int)floor((WORLD.low.x - box.high.x) / QVF_TURN) + 1;
        int last = (int)floor((WORLD.high.x - box.low.x) / QVF_TURN);
        for (int turns = first; done && turns <= last; turns++)
            done = add_traced(c, wall ? QV_RING_WALL : QV_RING_OUTER, turns, &copies);
    }

    done = done && (wall || qv_mend(&copies, &c->report->job)) &&
           qv_add_clipped(&copies, WORLD, out, &c->report->job);
    qv_shapes_free(&copies);
    return done;
}

/* `part` is one polygon or wall. */
static bool add_cut(cutter *c, const qv_shapes *part, qv_shapes *out) {
    qv_shapes area = {0}, holes = {0};
    bool done = add_pieces(c, part, &part->rings.items[0], &area);
    for (size_t r = 1; done && r < part->rings.count; r++)
        done = add_pieces(c, part, &part->rings.items[r], &holes);
    if (done && holes.rings.count)
        done = qv_mend(&holes, &c->report->job) && qv_subtract(&area, &holes, &c->report->job);

    done = done && qv_add_shapes(out, &area);
    qv_shapes_free(&area);
    qv_shapes_free(&holes);
    return done;
}

static bool add_part(cutter *c, const qv_shapes *part, qv_shapes *out) {
    const qv_ring_span *outer = part->rings.items;
    if (!trace_ring(c, part, outer, 0)) return false;
    qv_box box = traced_box(c);
    if (!qv_box_holds(WORLD, box) || turns_round_pole(c)) return add_cut(c, part, out);

    size_t before = out->rings.count;
    if (!add_traced(c, outer->kind, 0, out)) return false;
    for (size_t r = 1; r < part->rings.count && out->rings.count > before; r++) {
        if (!trace_ring(c, part, &part->rings.items[r], 0)) return false;
        /* A hole may start on the antimeridian, under its other name. */
        qv_box hole = traced_box(c);
        int turns = -(int)round((hole.low.x + hole.high.x) / 2 / QVF_TURN);
        if (!add_traced(c, QV_RING_HOLE, turns, out)) return false;
    }
    return true;
}

static bool check_reach(const qvf_projection *projection, const qv_shapes *shapes,
                        qvf_report *report) {
    /* Only a frame lies so far out, or holds both poles. */
    qv_box box = box_of(shapes);
    qv_point north = qvf_to_plane(projection, (qv_point){0, QVF_POLE});
    qv_point south = qvf_to_plane(projection, (qv_point){0, -QVF_POLE});
    bool fits = !qv_box_holds(box, qv_box_around(north, south, 0));
    for (size_t i = 0; fits && i < shapes->points.count; i++)
        fits = qv_distance((qv_point){0, 0}, shapes->points.items[i]) <=
               QVF_ANGLE_MAX * projection->least_radius;
    return fits || QVF_FAIL(report, 0,
                            "the free space reaches too far round the Earth to be written in "
                            "degrees; take the obstacles out of a smaller area with --minus");
}

bool qvf_unproject_shapes(const qvf_projection *projection, qv_shapes *shapes, qvf_report *report) {
    if (!check_reach(projection, shapes, report)) return false;
    cutter c = {.projection = projection, .report = report};
    qv_shapes out = {0};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r = qv_polygon_end(shapes, r)) {
        qv_shapes part = qv_shapes_slice(shapes, r, qv_polygon_end(shapes, r));
        done = add_part(&c, &part, &out);
    }

    if (done) qv_shapes_replace(shapes, &out);
    qv_shapes_free(&out);
    free(c.metres.items);
    free(c.degrees.items);
    return done;
}
