/* The shortest walk to a segment or a shape. */
#include "wavefront/segment.h"

/* Returns whether the segment has a free point. */
static bool reach_segment(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                          qv_arrival *best) {
    const qv_map *map = source->map;
    qv_place place = qv_locate(map, a, work->counts);
    bool met = qv_place_is_free(map, place), is_point = qv_same(a, b);
    /* A ray that starts on a wall sets off on one side of it. */
    if (is_point || place.kind == QV_ON_EDGE) qv_arrive_at(source, place, a, best, work->counts);
    if (is_point) return met;
    qv_sweep sweep;
    qv_sweep_init(&sweep, source, a, b, best, work->counts);
    sweep.ray.bounded = sweep.ray.piercing = true;
    qv_ray_cast(&sweep.ray, place);
    return met || sweep.met;
}

static bool is_ready(const qv_source *source, const qv_workspace *work, const qv_walk *walk) {
    return source && work && walk && source->uses & QV_FOR_REACH;
}

qv_status qv_reach(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                   qv_walk *walk) {
    if (!is_ready(source, work, walk) || !qv_admit(&a) || !qv_admit(&b)) return QV_BAD_ARGUMENT;
    qv_arrival best = QV_NO_ARRIVAL;
    return reach_segment(source, work, a, b, &best) ? qv_report(best, walk) : QV_OUTSIDE;
}

static qv_point point_of(const qv_ring *ring, size_t i) {
    qv_point p = ring->points[i < ring->count ? i : 0];
    qv_admit(&p);
    return p;
}

/* For a point on no ring: whether more outer rings than holes surround it. */
static bool covers(const qv_ring *rings, size_t count, qv_point p) {
    ptrdiff_t depth = 0;
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        bool inside = false;
        for (size_t i = 0; ring->kind != QV_RING_WALL && i < ring->count; i++) {
            qv_point a = point_of(ring, i), b = point_of(ring, i + 1);
            if ((a.y > p.y) != (b.y > p.y) && (qv_orient(a, b, p) > 0) == (b.y > a.y))
                inside = !inside;
        }
        if (inside) depth += ring->kind == QV_RING_OUTER ? 1 : -1;
    }
    return depth > 0;
}

static bool is_shape(const qv_ring *rings, size_t count) {
    for (size_t r = 0; r < count; r++) {
        if (!rings || (rings[r].count && !rings[r].points) ||
            (unsigned)rings[r].kind > QV_RING_WALL)
            return false;
        for (size_t i = 0; i < rings[r].count; i++) {
            qv_point p = rings[r].points[i];
            if (!qv_admit(&p)) return false;
        }
    }
    return true;
}

qv_status qv_reach_shape(const qv_source *source, qv_workspace *work, const qv_ring *rings,
                         size_t count, qv_walk *walk) {
    if (!is_ready(source, work, walk) || !is_shape(rings, count)) return QV_BAD_ARGUMENT;
    const qv_map *map = source->map;
    qv_arrival best = QV_NO_ARRIVAL;
    bool met = false, has_area = false;
    for (size_t r = 0; r < count; r++) {
        const qv_ring *ring = &rings[r];
        size_t segments = ring->count - (ring->kind == QV_RING_WALL && ring->count > 1);
        for (size_t i = 0; i < segments; i++)
            met |= reach_segment(source, work, point_of(ring, i), point_of(ring, i + 1), &best);
        has_area |= ring->kind == QV_RING_OUTER;
    }
    if (has_area && covers(rings, count, source->at))
        return qv_report((qv_arrival){0, source->at, 0}, walk);
    /* An outline that meets no free space may still surround a whole part. */
    for (qv_id part = 0; has_area && !met && part < map->part_count; part++)
        met = covers(rings, count, map->point[map->part_corner[part]]);
    return met ? qv_report(best, walk) : QV_OUTSIDE;
}
