#include "common/triangulation/outline.h"

#include "common/base/sort.h"
#include "common/geometry/predicates.h"

bool qv_refuse_ring(qv_build *build, size_t ring, size_t place, qv_point where, const char *cause) {
    build->error.ring = ring;
    build->error.vertex = place;
    build->error.where = where;
    return qv_build_fail(build, QV_BAD_MAP, "ring %zu, vertex %zu, at (%.15g, %.15g): %s", ring + 1,
                         place + 1, where.x, where.y, cause);
}

/* The points that are kept, before equal ones are merged. */
typedef struct kept_points {
    qv_point *point;
    qv_id *place;
    qv_id count;
} kept_points;

static bool is_straight(qv_point a, qv_point b, qv_point c) {
    return qv_orient(a, b, c) == 0 && qv_between(a, b, c);
}

static bool keep_turns(qv_build *build, const qv_ring *ring, qv_id index, kept_points *kept) {
    qv_id first = kept->count, end = first;
    for (qv_id place = 0; place < ring->count; place++) {
        qv_point p = ring->points[place];
        if (!qv_admit(&p))
            return qv_refuse_ring(build, index, place, p,
                                  isfinite(p.x) && isfinite(p.y)
                                      ? "a coordinate is beyond the limit of 1e50"
                                      : "a coordinate is not a finite number");
        if (end > first && qv_same(p, kept->point[end - 1])) continue;
        /* A wall may cross something at a point where it runs straight on. */
        if (ring->kind != QV_RING_WALL && end > first + 1 &&
            is_straight(kept->point[end - 2], kept->point[end - 1], p))
            end--;
        kept->point[end] = p;
        kept->place[end++] = place;
    }
    kept->count = end;
    return true;
}

static bool add_ring(qv_build *build, const qv_ring *ring, qv_id index, kept_points *kept,
                     qv_outline *outline) {
    qv_id first = kept->count;
    if (!keep_turns(build, ring, index, kept)) return false;
    qv_point *p = kept->point;
    bool closed = ring->kind != QV_RING_WALL, reversed = false;
    if (closed) {
        if (kept->count > first + 1 && qv_same(p[first], p[kept->count - 1])) kept->count--;
        qv_id last = kept->count - 1;
        if (kept->count > first + 3 && is_straight(p[last - 1], p[last], p[first]))
            last = --kept->count - 1;
        if (kept->count > first + 3 && is_straight(p[last], p[first], p[first + 1])) {
            p[first] = p[last];
            kept->place[first] = kept->place[--kept->count];
        }
        if (kept->count < first + 3)
            return qv_refuse_ring(build, index, 0, ring->count ? p[first] : build->error.where,
                                  "the ring has fewer than three corners");
        /* A ring of no area crosses or retraces itself, and is refused where it does. */
        double area = qv_ring_area(p + first, kept->count - first);
        reversed = (area < 0) == (ring->kind == QV_RING_OUTER);
    } else if (kept->count == first + 1) {
        kept->count = first; /* a wall of no length blocks nothing */
    }
    for (qv_id from = first; from + !closed < kept->count; from++) {
        qv_id to = from + 1 < kept->count ? from + 1 : first;
        outline->segment[outline->segment_count++] =
            (qv_segment){reversed ? to : from, reversed ? from : to, index, kept->place[from]};
    }
    return true;
}

static uint64_t hilbert_key(uint32_t x, uint32_t y, unsigned bits) {
    uint64_t key = 0;
    while (bits--) {
        uint32_t right = x >> bits & 1, up = y >> bits & 1;
        key = key << 2 | ((3 * right) ^ up);
        uint32_t flip = 0 - (right & ~up), swap = (x ^ y) & (up - 1);
        x ^= flip ^ swap;
        y ^= flip ^ swap;
    }
    return key;
}

/* The curve runs over the ranks of the coordinates, so that clusters do not defeat it. */
static bool number_vertices(qv_build *build, const kept_points *kept, qv_outline *outline) {
    qv_pool *pool = &build->scratch;
    const qv_point *p = kept->point;
    qv_keyed *order, *spare;
    qv_id *row, *merged, *sample;
    QV_NEW(pool, order, kept->count);
    QV_NEW(pool, spare, kept->count);
    QV_NEW(pool, row, kept->count);
    QV_NEW(pool, merged, kept->count);
    QV_NEW(pool, sample, kept->count);
    QV_NEW(pool, outline->point, kept->count + QV_FRAME_VERTICES);
    QV_NEW(pool, outline->by_x, kept->count + QV_FRAME_VERTICES);
    if (pool->failed) return false;

    for (qv_id i = 0; i < kept->count; i++) order[i] = (qv_keyed){qv_key_of(p[i].y), i};
    qv_sort(order, spare, kept->count);
    outline->low.y = p[order[0].id].y;
    outline->high.y = p[order[kept->count - 1].id].y;
    for (qv_id i = 0, rank = 0; i < kept->count; i++) {
        qv_id id = order[i].id;
        rank += i > 0 && p[id].y != p[order[i - 1].id].y;
        row[id] = rank;
        order[i].key = qv_key_of(p[id].x);
    }
    qv_sort(order, spare, kept->count);
    outline->low.x = p[order[0].id].x;
    outline->high.x = p[order[kept->count - 1].id].x;

    unsigned bits = 1;
    while (kept->count >> bits) bits++;
    qv_id count = 0;
    for (qv_id i = 0, column = 0; i < kept->count; i++) {
        qv_id id = order[i].id;
        if (!count || !qv_same(p[id], p[sample[count - 1]])) {
            column += count && p[id].x != p[sample[count - 1]].x;
            spare[count] = (qv_keyed){hilbert_key(column, row[id], bits), count};
            sample[count++] = id;
        }
        merged[id] = count - 1;
    }
    qv_sort(spare, order, count);
    qv_id *by_x = outline->by_x + 2; /* two corners of the frame come first */
    for (qv_id v = 0; v < count; v++) {
        by_x[spare[v].id] = v;
        outline->point[v] = p[sample[spare[v].id]];
    }
    for (qv_id s = 0; s < outline->segment_count; s++) {
        outline->segment[s].from = by_x[merged[outline->segment[s].from]];
        outline->segment[s].to = by_x[merged[outline->segment[s].to]];
    }
    outline->first_steiner = outline->vertex_count = count;
    void *done[] = {order, spare, row, merged, sample};
    for (size_t i = 0; i < sizeof done / sizeof *done; i++) qv_pool_free(pool, done[i]);
    return true;
}

/* Counterclockwise from the lower left. */
static void add_frame(qv_outline *outline) {
    qv_point low = outline->low, high = outline->high;
    double margin = 4 * qv_max(qv_distance(low, high), QV_COORDINATE_MIN);
    qv_id v = outline->vertex_count;
    outline->point[v] = (qv_point){low.x - margin, low.y - margin};
    outline->point[v + 1] = (qv_point){high.x + margin, low.y - margin};
    outline->point[v + 2] = (qv_point){high.x + margin, high.y + margin};
    outline->point[v + 3] = (qv_point){low.x - margin, high.y + margin};
    outline->by_x[0] = v;
    outline->by_x[1] = v + 3;
    outline->by_x[v + 2] = v + 1;
    outline->by_x[v + 3] = v + 2;
    outline->vertex_count += QV_FRAME_VERTICES;
}

bool qv_outline_read(qv_build *build, const qv_ring *rings, size_t count, qv_outline *outline) {
    size_t total = 0;
    bool has_outer = false;
    for (size_t r = 0; r < count; r++) {
        if ((rings[r].count && !rings[r].points) || (unsigned)rings[r].kind > QV_RING_WALL) {
            build->error.ring = r;
            return qv_build_fail(build, QV_BAD_ARGUMENT,
                                 "ring %zu has a null pointer for points, or an unknown kind",
                                 r + 1);
        }
        if (rings[r].count > QV_VERTICES_MAX - total || r >= QV_VERTICES_MAX)
            return qv_build_fail(build, QV_TOO_LARGE, "the map has more than %d vertices",
                                 QV_VERTICES_MAX);
        total += rings[r].count;
        has_outer |= rings[r].kind == QV_RING_OUTER;
    }
    if (!has_outer)
        return qv_build_fail(build, QV_BAD_MAP, "the map has no outer ring, so no free space");

    *outline = (qv_outline){0};
    kept_points kept = {0};
    QV_NEW(&build->scratch, kept.point, total);
    QV_NEW(&build->scratch, kept.place, total);
    QV_NEW(&build->scratch, outline->segment, total);
    if (build->scratch.failed) return false;
    for (int walls = 0; walls < 2; walls++) {
        outline->closed_count = outline->segment_count;
        for (qv_id r = 0; r < count; r++)
            if ((rings[r].kind == QV_RING_WALL) == walls &&
                !add_ring(build, &rings[r], r, &kept, outline))
                return false;
    }
    if (!number_vertices(build, &kept, outline)) return false;
    qv_pool_free(&build->scratch, kept.point);
    qv_pool_free(&build->scratch, kept.place);
    add_frame(outline);
    return true;
}
