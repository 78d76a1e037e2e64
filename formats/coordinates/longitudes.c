#include "coordinates/longitudes.h"

#include "builders/shapes/sides.h"

enum {
    JUMP_MIN = 270,      /* an edge this long is more likely a jump than the side of an ocean */
    LONG_EDGES_TRIED = 8 /* for crossings, each against the whole ring; a real box has two */
};

/* In degrees: 0.1 mm. Conversions leave errors of 1e-13, and files of 9 decimals or more. */
static const double ROUNDING = 1e-9;

static double snapped(double value, double limit) {
    return fabs(fabs(value) - limit) <= ROUNDING ? copysign(limit, value) : value;
}

qv_point qvf_snap_degrees(qv_point point) {
    return (qv_point){snapped(snapped(point.x, QVF_HALF_TURN), QVF_TURN),
                      snapped(point.y, QVF_POLE)};
}

bool qvf_is_lonlat(qv_point point) {
    return fabs(point.x) <= QVF_TURN + ROUNDING && fabs(point.y) <= QVF_POLE + ROUNDING;
}

bool qvf_is_within_degrees(qv_box box) {
    return fmax(-box.low.x, box.high.x) <= QVF_HALF_TURN + ROUNDING &&
           fmax(-box.low.y, box.high.y) <= QVF_POLE + ROUNDING;
}

double qvf_longitude_near(double longitude, double near) {
    if (fabs(near - longitude) <= QVF_HALF_TURN) return longitude;
    return longitude + QVF_TURN * round((near - longitude) / QVF_TURN);
}

/* ---- Which way an edge runs ------------------------------------------------------------------ */

typedef enum reading {
    NO_LONG_EDGE,
    AS_WRITTEN,
    SHORT_WAY
} reading;

typedef struct path {
    const qv_point *points;
    qv_ring_span ring;
    reading reading;
} path;

/* Whether edge i goes right round the Earth, with the path along the same meridian at both ends.
 * A ring that only steps from 180 to -180 on its way across does not. */
static bool is_side_of_band(const path *p, size_t i) {
    size_t count = p->ring.count, next = qv_index_after(&p->ring, i);
    qv_point a = p->points[i], b = p->points[next];
    if (fabs(b.x - a.x) != QVF_TURN) return false;
    if (p->ring.kind == QV_RING_WALL) return count == 2 || a.y != b.y;
    if (qvf_is_along_pole(a, b)) return true;
    return p->points[(i + count - 1) % count].x == a.x &&
           p->points[qv_index_after(&p->ring, next)].x == b.x;
}

/* The turns to add to the end of edge i, for it to go the short way. */
static int jump_of(const path *p, size_t i) {
    double span = p->points[qv_index_after(&p->ring, i)].x - p->points[i].x;
    if (fabs(span) <= QVF_HALF_TURN || is_side_of_band(p, i)) return 0;
    return -(int)round(span / QVF_TURN);
}

/* Whether the ring, as written, encloses something and does not cross its long edges. */
static bool is_sound_as_written(const path *p) {
    int tried = 0;
    for (size_t i = 0; i < p->ring.count && tried < LONG_EDGES_TRIED; i++) {
        if (!jump_of(p, i)) continue;
        tried++;

        qv_point a = p->points[i], b = p->points[qv_index_after(&p->ring, i)];
        bool flat = true;
        for (size_t j = 0; j < p->ring.count; j++) {
            if (qv_segments_cross(a, b, p->points[j], p->points[qv_index_after(&p->ring, j)]))
                return false;
            if (qv_side_of(a, b, p->points[j])) flat = false;
        }
        if (flat) return false;
    }
    return true;
}

/* Whether a ring that does not close the short way is a coast followed right round the Earth, and
 * so closed by a jump. Clipping also leaves one long edge, but not of nearly a whole turn. */
static bool circles_pole(const path *p, double shortest) {
    const double nearly_a_turn = 350;
    return (shortest > nearly_a_turn && shortest < QVF_TURN) || !is_sound_as_written(p);
}

static bool read_path(const qv_shapes *shapes, size_t r, path *p, qvf_report *report) {
    const qv_ring_span *ring = &shapes->rings.items[r];
    *p = (path){qv_points_of(shapes, ring), *ring, NO_LONG_EDGE};
    if (ring->count < 2) return true;
    if (ring->kind != QV_RING_WALL && qv_same(p->points[0], p->points[ring->count - 1]))
        p->ring.count--;

    int turns = 0;
    double shortest = INFINITY;
    for (size_t i = 0; i < qv_edge_count(&p->ring); i++) {
        int jump = jump_of(p, i);
        if (!jump) continue;
        turns += jump;

        /* An edge along a pole has no length, and goes whichever way the others need. */
        qv_point a = p->points[i], b = p->points[qv_index_after(&p->ring, i)];
        if (!qvf_is_along_pole(a, b)) shortest = fmin(shortest, fabs(b.x - a.x));
    }
    if (isinf(shortest)) return true;

    p->reading = AS_WRITTEN;
    if (ring->kind == QV_RING_WALL) {
        if (shortest >= JUMP_MIN) p->reading = SHORT_WAY;
    } else if (turns == 0) {
        if (shortest >= JUMP_MIN || !is_sound_as_written(p)) p->reading = SHORT_WAY;
    } else if (circles_pole(p, shortest)) {
        return QVF_FAIL(report, ring->line,
                        "ring %zu goes all the way round the Earth or a pole; close it through the "
                        "pole, along 180 and -180, or use --planar if these are not degrees",
                        ring->number);
    }
    return true;
}

/* The turns that vertex i + 1 needs beyond those of vertex i. */
static int step_of(const path *p, size_t i) {
    return p->reading == SHORT_WAY && i < qv_edge_count(&p->ring) ? jump_of(p, i) : 0;
}

/* With longitudes that run on from the first. */
static qv_box box_of(const path *p) {
    qv_box box = qv_empty_box();
    int turns = 0;
    for (size_t i = 0; i < p->ring.count; i++) {
        qv_box_add(&box, (qv_point){p->points[i].x + QVF_TURN * turns, p->points[i].y});
        turns += step_of(p, i);
    }
    return box;
}

static void snap_all(qv_shapes *shapes) {
    for (size_t i = 0; i < shapes->points.count; i++)
        shapes->points.items[i] = qvf_snap_degrees(shapes->points.items[i]);
}

bool qvf_make_continuous(qv_shapes *shapes, qvf_report *report) {
    snap_all(shapes);
    for (size_t r = 0; r < shapes->rings.count; r++) {
        path p;
        if (!read_path(shapes, r, &p, report)) return false;
        if (p.reading != SHORT_WAY) continue;

        const qv_ring_span *ring = &shapes->rings.items[r];
        qv_point *points = qv_points_of(shapes, ring);
        for (size_t i = 1; i < ring->count; i++)
            points[i].x = qvf_longitude_near(points[i].x, points[i - 1].x);
    }
    return true;
}

/* ---- The seam -------------------------------------------------------------------------------- */

bool qvf_cover_longitudes(qvf_unwrapping *unwrapping, qv_shapes *shapes, qvf_report *report) {
    snap_all(shapes);
    qv_box_add_shapes(&unwrapping->seen, shapes);
    for (size_t r = 0; r < shapes->rings.count; r++) {
        path p;
        if (!read_path(shapes, r, &p, report)) return false;

        qv_box box = box_of(&p);
        int west = (int)floor(remainder(box.low.x, QVF_TURN)) + QVF_HALF_TURN;
        int width = (int)fmin(floor(box.high.x) - floor(box.low.x), QVF_TURN);
        for (int degree = west; degree <= west + width; degree++)
            unwrapping->covered[degree % QVF_TURN] = true;
    }
    return true;
}

/* The middle of the widest gap, or the antimeridian if that is in it. With no gap, it is where the
 * file itself is cut. */
void qvf_choose_seam(qvf_unwrapping *unwrapping) {
    int widest = 0, widest_end = 0;
    for (int end = 1, width = 0; end <= 2 * QVF_TURN; end++) {
        width = unwrapping->covered[(end - 1) % QVF_TURN] ? 0 : width + 1;
        if (width <= widest) continue;
        widest = width;
        widest_end = end;
    }

    unwrapping->all_round = widest == 0;
    unwrapping->seam = -QVF_HALF_TURN;
    if (unwrapping->all_round && unwrapping->seen.low.x == 0)
        unwrapping->seam = 0;
    else if (!unwrapping->all_round && widest_end <= QVF_TURN)
        unwrapping->seam += widest_end - widest / 2.0;
}

/* ---- Unwrapping ------------------------------------------------------------------------------ */

/* The turns by which a ring is copied, from first to last. */
typedef struct copies {
    int first, last;
} copies;

static copies nearest_copy(qv_box ring, double longitude) {
    int turns = (int)round((longitude - (ring.low.x + ring.high.x) / 2) / QVF_TURN);
    return (copies){turns, turns};
}

/* Those that meet the other box, or with a negative margin, overlap it. */
static copies copies_within(qv_box ring, qv_box other, double margin) {
    if (ring.low.y > other.high.y + margin || ring.high.y < other.low.y - margin)
        return (copies){1, 0};
    return (copies){(int)ceil((other.low.x - margin - ring.high.x) / QVF_TURN),
                    (int)floor((other.high.x + margin - ring.low.x) / QVF_TURN)};
}

/* `kept` tells whether enough points are left, once 180 and -180 are one. */
static bool add_turned(qvf_unwrapping *unwrapping, qv_shapes *out, const path *p, int turns,
                       bool *kept) {
    if (!qv_begin_ring(out, p->ring.kind)) return false;
    qv_last_ring(out)->number = p->ring.number;
    qv_last_ring(out)->line = p->ring.line;

    for (size_t i = 0; i < p->ring.count; i++) {
        qv_point written = p->points[i], moved = {written.x + QVF_TURN * turns, written.y};
        if (!qv_add_made_point(out, moved)) return false;
        if (turns && !qv_point_table_add(&unwrapping->written, moved, written)) return false;
        turns += step_of(p, i);
    }

    *kept = qv_end_made_ring(out);
    if (!*kept) qv_drop_last_ring(out);
    return true;
}

/* A hole across the seam of a band bites into both its ends. */
static bool add_hole(qvf_unwrapping *unwrapping, qv_shapes *out, const path *hole, qv_box outer) {
    qv_box box = box_of(hole);
    copies wanted = copies_within(box, outer, -ROUNDING);
    if (wanted.first > wanted.last) wanted = nearest_copy(box, (outer.low.x + outer.high.x) / 2);

    bool kept;
    for (int turns = wanted.first; turns <= wanted.last; turns++)
        if (!add_turned(unwrapping, out, hole, turns, &kept)) return false;
    return true;
}

static void count_reading(qvf_unwrapping *unwrapping, const path *p) {
    if (p->reading == SHORT_WAY) unwrapping->short_rings++;
    if (p->reading == AS_WRITTEN) unwrapping->long_rings++;
}

/* Adds the wall, or the polygon, that starts at ring `first`. */
static bool add_part(qvf_unwrapping *unwrapping, qv_shapes *out, const qv_shapes *shapes,
                     size_t first, const qv_box *map, qvf_report *report) {
    path outer, hole;
    if (!read_path(shapes, first, &outer, report)) return false;
    qv_box box = box_of(&outer);
    copies wanted = map ? copies_within(box, *map, ROUNDING)
                        : nearest_copy(box, unwrapping->seam + QVF_HALF_TURN);

    for (int turns = wanted.first; turns <= wanted.last; turns++) {
        bool kept;
        if (!add_turned(unwrapping, out, &outer, turns, &kept)) return false;
        count_reading(unwrapping, &outer);

        qv_box moved = box;
        moved.low.x += QVF_TURN * turns;
        moved.high.x += QVF_TURN * turns;
        size_t end = kept ? qv_polygon_end(shapes, first) : first;
        for (size_t r = first + 1; r < end; r++) {
            if (!read_path(shapes, r, &hole, report)) return false;
            if (!add_hole(unwrapping, out, &hole, moved)) return false;
            count_reading(unwrapping, &hole);
        }
    }
    return true;
}

bool qvf_unwrap(qvf_unwrapping *unwrapping, qv_shapes *shapes, const qv_box *map,
                qvf_report *report) {
    snap_all(shapes);
    qv_shapes out = {0};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r = qv_polygon_end(shapes, r))
        done = add_part(unwrapping, &out, shapes, r, map, report);

    if (done) qv_shapes_replace(shapes, &out);
    qv_shapes_free(&out);
    return done;
}
