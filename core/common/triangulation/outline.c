/* Checks the caller's rings, and turns them into segments. */
#include "common/triangulation/outline.h"

#include "common/geometry/predicates.h"

/* The points that are kept, ring after ring, before equal ones are merged. */
typedef struct kept_points {
    qv_point *point;
    qv_id *in_ring; /* the index that each has in the caller's ring */
    qv_id count;
} kept_points;

bool qv_refuse_ring(qv_build *build, size_t ring, size_t in_ring, qv_point where,
                    const char *cause) {
    build->error.ring = ring;
    build->error.vertex = in_ring;
    build->error.where = where;
    return qv_build_fail(build, QV_BAD_MAP, "ring %zu, vertex %zu, at (%.15g, %.15g): %s", ring + 1,
                         in_ring + 1, where.x, where.y, cause);
}

bool qv_check_ring(qv_build *build, const qv_ring *ring, size_t index, size_t *total) {
    bool lacks_points = ring->count > 0 && !ring->points;
    if (lacks_points || (unsigned)ring->kind > QV_RING_WALL) {
        build->error.ring = index;
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "ring %zu has a null pointer for points, or an unknown kind",
                             index + 1);
    }
    if (ring->count > QV_VERTICES_MAX - *total || index >= QV_VERTICES_MAX)
        return qv_build_fail(build, QV_TOO_LARGE, "the map has more than %d vertices",
                             QV_VERTICES_MAX);

    *total += ring->count;
    return true;
}

static bool check_rings(qv_build *build, const qv_ring *rings, size_t count, size_t *total) {
    bool has_outer = false;
    *total = 0;
    for (size_t index = 0; index < count; index++) {
        if (!qv_check_ring(build, &rings[index], index, total)) return false;
        if (rings[index].kind == QV_RING_OUTER) has_outer = true;
    }

    if (has_outer) return true;
    return qv_build_fail(build, QV_BAD_MAP, "the map has no outer ring, so no free space");
}

static bool runs_straight_on(qv_point before, qv_point at, qv_point after) {
    return qv_orient(before, at, after) == 0 && qv_between(before, at, after);
}

static const char *why_not_admitted(qv_point point) {
    if (isfinite(point.x) && isfinite(point.y)) return "a coordinate is beyond the limit of 1e50";
    return "a coordinate is not a finite number";
}

bool qv_admit_in_ring(qv_build *build, qv_point *point, size_t ring, size_t in_ring) {
    return qv_admit(point) ||
           qv_refuse_ring(build, ring, in_ring, *point, why_not_admitted(*point));
}

/* Appends a ring's points, but for those that add nothing. A thin wall keeps the points at which it
 * runs straight on, since it may cross something there. */
static bool keep_ring_points(qv_build *build, const qv_ring *ring, qv_id index, kept_points *kept) {
    qv_id first = kept->count, end = first;
    for (qv_id in_ring = 0; in_ring < ring->count; in_ring++) {
        qv_point point = ring->points[in_ring];
        if (!qv_admit_in_ring(build, &point, index, in_ring)) return false;
        if (end > first && qv_same(point, kept->point[end - 1])) continue;

        bool may_drop_last = ring->kind != QV_RING_WALL && end > first + 1;
        if (may_drop_last && runs_straight_on(kept->point[end - 2], kept->point[end - 1], point))
            end--;

        kept->point[end] = point;
        kept->in_ring[end] = in_ring;
        end++;
    }
    kept->count = end;
    return true;
}

/* Does the same where the ring that starts at `first` closes. */
static void trim_ring_seam(kept_points *kept, qv_id first) {
    qv_point *point = kept->point + first;
    qv_id *in_ring = kept->in_ring + first;
    qv_id count = kept->count - first;

    if (count > 1 && qv_same(point[0], point[count - 1])) count--;
    if (count > 3 && runs_straight_on(point[count - 2], point[count - 1], point[0])) count--;
    if (count > 3 && runs_straight_on(point[count - 1], point[0], point[1])) {
        count--;
        point[0] = point[count];
        in_ring[0] = in_ring[count];
    }
    kept->count = first + count;
}

static void add_outline_segment(qv_outline *outline, qv_id from, qv_id to, qv_id ring,
                                qv_id in_ring) {
    outline->segment[outline->segment_count++] =
        (qv_segment){.from = from, .to = to, .ring = ring, .in_ring = in_ring};
}

static bool read_closed_ring(qv_build *build, const qv_ring *ring, qv_id index, kept_points *kept,
                             qv_outline *outline) {
    qv_id first = kept->count;
    if (!keep_ring_points(build, ring, index, kept)) return false;
    trim_ring_seam(kept, first);
    if (kept->count < first + 3) {
        qv_point where = ring->count > 0 ? kept->point[first] : (qv_point){NAN, NAN};
        return qv_refuse_ring(build, index, 0, where, "the ring has fewer than three corners");
    }

    /* Free space is on the left of an outer ring that runs counterclockwise, and of a hole that
     * runs clockwise. A ring of no area crosses or retraces itself, and is refused where it does.
     */
    bool is_clockwise = qv_ring_area(kept->point + first, kept->count - first) < 0;
    bool is_reversed = ring->kind == QV_RING_OUTER ? is_clockwise : !is_clockwise;

    for (qv_id at = first; at < kept->count; at++) {
        qv_id next = at + 1 < kept->count ? at + 1 : first;
        if (is_reversed)
            add_outline_segment(outline, next, at, index, kept->in_ring[at]);
        else
            add_outline_segment(outline, at, next, index, kept->in_ring[at]);
    }
    return true;
}

static bool read_thin_wall(qv_build *build, const qv_ring *ring, qv_id index, kept_points *kept,
                           qv_outline *outline) {
    qv_id first = kept->count;
    if (!keep_ring_points(build, ring, index, kept)) return false;
    if (kept->count == first + 1) kept->count = first; /* a wall of no length blocks nothing */

    for (qv_id at = first; at + 1 < kept->count; at++)
        add_outline_segment(outline, at, at + 1, index, kept->in_ring[at]);
    return true;
}

bool qv_outline_read(qv_build *build, const qv_ring *rings, size_t count, qv_outline *outline) {
    size_t total;
    if (!check_rings(build, rings, count, &total)) return false;

    *outline = (qv_outline){0};
    kept_points kept = {0};
    QV_NEW(&build->scratch, kept.point, total);
    QV_NEW(&build->scratch, kept.in_ring, total);
    QV_NEW(&build->scratch, outline->segment, total);
    if (build->scratch.failed) return false;

    for (qv_id index = 0; index < count; index++) {
        if (rings[index].kind == QV_RING_WALL) continue;
        if (!read_closed_ring(build, &rings[index], index, &kept, outline)) return false;
    }
    outline->closed_count = outline->segment_count;

    for (qv_id index = 0; index < count; index++) {
        if (rings[index].kind != QV_RING_WALL) continue;
        if (!read_thin_wall(build, &rings[index], index, &kept, outline)) return false;
    }

    if (!qv_outline_make_vertices(build, kept.point, kept.count, outline)) return false;
    qv_pool_free(&build->scratch, kept.point);
    qv_pool_free(&build->scratch, kept.in_ring);
    return true;
}
