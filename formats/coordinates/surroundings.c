#include "coordinates/surroundings.h"

#include "builders/overlay/clip.h"
#include "coordinates/longitudes.h"
#include "coordinates/measures.h"

/* In degrees. It covers the flattening of the Earth, and keeps every cut far out of --snap's way.
 */
static const double MARGIN = 2;

/* In degrees: long enough to stay a line through any rounding, and far less than the margin. */
static const double STUB = 1e-3;

static qv_point antipode_of(qv_point point) {
    return (qv_point){point.x + QVF_HALF_TURN, -point.y};
}

qvf_surroundings qvf_surroundings_of(qv_point middle, double reach) {
    double north = reach / QVF_RADIANS_PER_DEGREE + MARGIN, east = INFINITY;
    if (fabs(middle.y) + north < QVF_POLE)
        east = asin(sin(north * QVF_RADIANS_PER_DEGREE) / cos(middle.y * QVF_RADIANS_PER_DEGREE)) /
               QVF_RADIANS_PER_DEGREE;

    /* Two turns to each side hold a ring that goes right round, and keep the corners finite. */
    east = fmin(east, 2 * QVF_TURN);
    north = fmin(north, QVF_TURN);
    qv_point antipode = antipode_of(middle);
    return (qvf_surroundings){
        .middle = middle,
        .box = {{middle.x - east, middle.y - north}, {middle.x + east, middle.y + north}},
        .tear = {antipode, antipode}};
}

static qv_box box_of_ring(const qv_shapes *shapes, const qv_ring_span *ring) {
    qv_box box = qv_empty_box();
    for (size_t i = 0; i < ring->count; i++) qv_box_add(&box, qv_points_of(shapes, ring)[i]);
    return box;
}

/* The same meridians, counted so that the box's middle is within half a turn of the other's. */
static qv_box turned_towards(qv_box box, qv_box other) {
    double middle = qvf_halfway(box.low, box.high).x;
    double turns = round((qvf_halfway(other.low, other.high).x - middle) / QVF_TURN);
    return (qv_box){{box.low.x + turns * QVF_TURN, box.low.y},
                    {box.high.x + turns * QVF_TURN, box.high.y}};
}

/* ---- Clipping -------------------------------------------------------------------------------- */

/* How far a point is inside the line of one of a box's four sides. */
static double depth_within(qv_box box, int side, qv_point point) {
    const double depths[] = {point.x - box.low.x, box.high.x - point.x, point.y - box.low.y,
                             box.high.y - point.y};
    return depths[side];
}

/* One step of Sutherland and Hodgman's clipping, which needs no valid ring. What it cuts off, it
 * replaces by an edge along the side. */
static bool cut_at_side(qv_shapes *ring, qv_box box, int side) {
    const qv_point *points = ring->points.items;
    size_t count = ring->points.count;
    qv_shapes kept = {0};
    bool done = qv_begin_ring(&kept, qv_last_ring(ring)->kind);
    for (size_t i = 0; done && i < count; i++) {
        qv_point a = points[i], b = points[(i + 1) % count];
        double from = depth_within(box, side, a), to = depth_within(box, side, b);
        if (from >= 0) done = qv_add_made_point(&kept, a);
        if (done && (from < 0) != (to < 0))
            done = qv_add_made_point(&kept, qv_step(a, qv_sub(b, a), from / (from - to)));
    }

    if (done) qv_shapes_replace(ring, &kept);
    qv_shapes_free(&kept);
    return done;
}

static bool add_cut_ring(qv_shapes *out, const qv_shapes *shapes, const qv_ring_span *ring,
                         qv_box box) {
    qv_shapes cut = {0};
    bool done = qv_add_ring(&cut, shapes, ring);
    for (int side = 0; done && side < 4; side++) done = cut_at_side(&cut, box, side);
    if (done && qv_end_made_ring(&cut)) done = qv_add_shapes(out, &cut);
    qv_shapes_free(&cut);
    return done;
}

/* A member is a line, or an outer ring and its holes, whose longitudes may be a turn apart. */
static bool add_cut_member(qv_shapes *out, const qv_shapes *member, qv_box box,
                           qvf_report *report) {
    const qv_ring_span *rings = member->rings.items;
    if (rings[0].kind == QV_RING_WALL) return qv_add_clipped(member, box, out, &report->job);

    size_t before = out->rings.count;
    bool done = add_cut_ring(out, member, &rings[0], box);
    for (size_t r = 1; done && out->rings.count > before && r < member->rings.count; r++)
        done = add_cut_ring(out, member, &rings[r],
                            turned_towards(box, box_of_ring(member, &rings[r])));
    return done;
}

/* A far member stays one, so that it is reported as outside the map. It moves to the rim of the
 * surroundings, since a projection may have no place for where it was. */
static bool add_stub(qv_shapes *out, qv_point far, qv_box box) {
    qv_point rim = {fmin(fmax(far.x, box.low.x), box.high.x),
                    fmin(fmax(far.y, box.low.y), box.high.y)};
    return qv_begin_ring(out, QV_RING_WALL) && qv_add_point(out, rim) &&
           qv_add_point(out, (qv_point){rim.x, rim.y - copysign(STUB, rim.y)});
}

/* A member that is a whole turn wide may meet the surroundings at both its ends. */
static bool add_near_parts(qv_shapes *out, const qv_shapes *member, qv_box around,
                           qvf_report *report) {
    const qv_ring_span *first = member->rings.items;
    qv_box own = box_of_ring(member, first), nearest = turned_towards(around, own);
    bool is_point = first->count == 1;
    if (is_point || qv_box_holds(nearest, own)) return qv_add_shapes(out, member);

    int turns = around.high.x - around.low.x < QVF_TURN ? 1 : 0;
    size_t before = out->rings.count;
    for (int turn = -turns; turn <= turns; turn++) {
        qv_box box = nearest;
        box.low.x += turn * QVF_TURN;
        box.high.x += turn * QVF_TURN;
        if (qv_boxes_meet(box, own) && !add_cut_member(out, member, box, report)) return false;
    }
    return out->rings.count > before || add_stub(out, qv_points_of(member, first)[0], nearest);
}

/* ---- The whole shape ------------------------------------------------------------------------- */

static bool needs_cutting(qv_box around, const qv_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        qv_box own = box_of_ring(shapes, ring);
        if (ring->count > 1 && !qv_box_holds(turned_towards(around, own), own)) return true;
    }
    return false;
}

static bool check_tears(const qvf_surroundings *around, const qv_shapes *shapes,
                        qvf_report *report) {
    qv_point antipode = antipode_of(around->middle);
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        if (ring->kind != QV_RING_OUTER) continue;

        qv_box own = box_of_ring(shapes, ring);
        if (qv_box_holds(own, turned_towards((qv_box){antipode, antipode}, own)) ||
            qv_boxes_meet(own, turned_towards(around->tear, own)))
            return QVF_FAIL(report, ring->line,
                            "this area reaches round to the far side of the Earth from the map, "
                            "too far for one flat projection; clip it to the map's surroundings");
    }
    return true;
}

bool qvf_keep_to_surroundings(const qvf_surroundings *around, qv_shapes *shapes,
                              qvf_report *report) {
    if (needs_cutting(around->box, shapes)) {
        qv_shapes near = {0};
        bool done = true;
        for (size_t r = 0; done && r < shapes->rings.count; r = qv_polygon_end(shapes, r)) {
            qv_shapes member = qv_shapes_slice(shapes, r, qv_polygon_end(shapes, r));
            done = add_near_parts(&near, &member, around->box, report);
        }

        if (done) qv_shapes_replace(shapes, &near);
        qv_shapes_free(&near);
        if (!done) return false;
    }
    return check_tears(around, shapes, report);
}
