#include "builders/overlay/clip.h"

#include "builders/overlay/overlay.h"
#include "builders/shapes/sides.h"
#include "builders/shapes/split.h"

/* Takes away a frame: what lies between the box and a larger one round everything. */
static bool add_clipped_polygon(const qv_shapes *polygon, qv_box box, qv_shapes *out, qv_job *job) {
    qv_box all = box;
    qv_box_add_shapes(&all, polygon);
    qv_point outer[4], inner[4];
    qv_box_corners(qv_box_with_share(all, 1), outer);
    qv_box_corners(box, inner);

    qv_shapes frame = qv_shapes_in(job->pool), inside = qv_shapes_in(job->pool);
    bool done = qv_add_corners(&frame, outer) && qv_add_corners(&frame, inner);
    if (done) qv_last_ring(&frame)->kind = QV_RING_HOLE;
    done = done && qv_add_shapes(&inside, polygon) && qv_subtract(&inside, &frame, job) &&
           qv_add_shapes(out, &inside);
    qv_shapes_free(&frame);
    qv_shapes_free(&inside);
    return done;
}

/* Moves `end` towards `other`, onto the box. False if the segment passes the box by. */
static bool move_into_box(qv_box box, qv_point *end, qv_point other) {
    if (qv_box_holds(box, (qv_box){*end, *end})) return true;

    qv_point corners[4];
    qv_box_corners(box, corners);
    for (int i = 0; i < 4; i++) {
        qv_point a = corners[i], b = corners[(i + 1) % 4];
        bool enters = qv_side_of(a, b, *end) < 0 && qv_side_of(a, b, other) >= 0;
        if (!enters || qv_side_of(*end, other, a) * qv_side_of(*end, other, b) > 0) continue;

        *end = qv_rounded_crossing(a, b, *end, other);
        return true;
    }
    return false;
}

static bool add_clipped_wall(const qv_point *points, size_t count, qv_box box, qv_shapes *out) {
    bool runs_on = false;
    for (size_t i = 1; i < count; i++) {
        qv_point a = points[i - 1], b = points[i];
        bool meets = move_into_box(box, &a, points[i]) && move_into_box(box, &b, points[i - 1]);
        if (meets && !qv_same(a, b)) {
            if (!runs_on && !(qv_begin_ring(out, QV_RING_WALL) && qv_add_point(out, a)))
                return false;
            if (!qv_add_point(out, b)) return false;
            runs_on = qv_same(b, points[i]);
        } else {
            runs_on = false;
        }
    }
    return true;
}

bool qv_add_clipped(const qv_shapes *shapes, qv_box box, qv_shapes *out, qv_job *job) {
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r = qv_polygon_end(shapes, r)) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        qv_shapes part = qv_shapes_slice(shapes, r, qv_polygon_end(shapes, r));
        qv_box around = qv_empty_box();
        qv_box_add_shapes(&around, &part);
        if (qv_box_holds(box, around))
            done = qv_add_shapes(out, &part);
        else if (ring->kind == QV_RING_WALL)
            done = add_clipped_wall(qv_points_of(shapes, ring), ring->count, box, out);
        else if (qv_box_gap(box, around) == 0)
            done = add_clipped_polygon(&part, box, out, job);
    }
    return done;
}
