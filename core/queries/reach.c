/* The shortest walk to a segment or a shape. */
#include "common/map/hourglass.h"
#include "paper/section4_bundles/star.h"

/* Returns whether the segment, which starts at `place`, has a free point. */
static bool reach_from(const qv_source *source, qv_workspace *work, qv_location place, qv_point a,
                       qv_point b, qv_arrival *best) {
    const qv_map *map = source->map;
    bool met = qv_location_is_free(map, place), is_point = qv_same(a, b);
    /* A ray that starts on a wall sets off on one side of it. */
    if (is_point || place.kind == QV_ON_EDGE) qv_arrive_at(source, place, a, best, work->counts);
    if (is_point) return met;
    qv_track track;
    qv_segment_start(&track, source, work, a, b, best);
    track.sweep.ray.bounded = track.sweep.ray.piercing = true;
    if (place.kind == QV_IN_TRIANGLE) qv_prefetch_sleeve(source->map, place.edge / 4);
    qv_ray_cast(&track.sweep.ray, place);
    qv_segment_finish(&track);
    return met || track.sweep.met;
}

static bool reach_segment(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                          qv_arrival *best) {
    return reach_from(source, work, qv_locate(source->map, a, work->counts), a, b, best);
}

/* The segments from a centre to some of the points of a shape, or of a list. */
typedef struct fan {
    qv_point centre;
    const qv_ring *rings;
    size_t count;
} fan;

static qv_point point_of(const qv_ring *ring, size_t i) {
    qv_point p = ring->points[i < ring->count ? i : 0];
    qv_admit(&p);
    return p;
}

/* The star query takes the segments that lie in free space, from a centre that walks lead to. The
 * others get a segment query each, as all do under the engines without bundles. */
static bool reach_fan(const qv_source *source, qv_workspace *work, fan ends, qv_arrival *best) {
    qv_location place = qv_locate(source->map, ends.centre, work->counts);
    qv_arrival centre = QV_NO_ARRIVAL;
    qv_arrive_at(source, place, ends.centre, &centre, work->counts);
    bool met = qv_location_is_free(source->map, place);
    bool bundled = qv_uses_cells(source) && centre.length > 0 && centre.root != QV_NONE &&
                   (place.kind == QV_IN_TRIANGLE ||
                    (place.kind == QV_ON_EDGE && !qv_is_wall(source->map, place.edge)));
    *best = centre;
    qv_star star = qv_star_start(source, work, centre, best);
    for (const qv_ring *ring = ends.rings; ring < ends.rings + ends.count; ring++) {
        for (size_t i = 0; i < ring->count; i++) {
            qv_point end = point_of(ring, i);
            if (qv_same(end, ends.centre)) continue;
            if (!bundled || !qv_sees(source->map, place, ends.centre, end, work->counts)) {
                work->counts[QV_COUNTER_DEGENERATE_RAYS] += qv_uses_cells(source);
                met |= reach_from(source, work, place, ends.centre, end, best);
                continue;
            }
            qv_spoke *spoke = qv_star_add(&star, end);
            if (!spoke) return met;
            qv_ray *ray = &spoke->track.sweep.ray;
            ray->bounded = ray->piercing = true;
            qv_ray_cast(ray, place);
        }
    }
    qv_star_solve(&star);
    return met;
}

static bool is_ready(const qv_source *source, const qv_workspace *work, const qv_walk *walk) {
    return source && work && walk && source->uses & QV_FOR_REACH;
}

qv_status qv_reach(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                   qv_walk *walk) {
    if (!is_ready(source, work, walk) || !qv_admit(&a) || !qv_admit(&b)) return QV_BAD_ARGUMENT;
    qv_arrival best = QV_NO_ARRIVAL;
    bool met = reach_segment(source, work, a, b, &best);
    return qv_workspace_status(work, met ? qv_report(best, walk) : QV_OUTSIDE);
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

qv_status qv_reach_star(const qv_source *source, qv_workspace *work, qv_point centre,
                        const qv_point *ends, size_t count, qv_walk *walk) {
    qv_ring list = {ends, count, QV_RING_WALL};
    if (!is_ready(source, work, walk) || !qv_admit(&centre) || !is_shape(&list, 1))
        return QV_BAD_ARGUMENT;
    qv_arrival best;
    bool met = reach_fan(source, work, (fan){centre, &list, 1}, &best);
    return qv_workspace_status(work, met ? qv_report(best, walk) : QV_OUTSIDE);
}

/* Whether a shape is all lines, and each of their segments has an end at this point. */
static bool is_star(const qv_ring *rings, size_t count, qv_point centre) {
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        if (ring->kind != QV_RING_WALL || ring->count < 2) return false;
        for (size_t i = 1; i < ring->count; i++)
            if (!qv_same(point_of(ring, i - 1), centre) && !qv_same(point_of(ring, i), centre))
                return false;
    }
    return true;
}

qv_status qv_reach_shape(const qv_source *source, qv_workspace *work, const qv_ring *rings,
                         size_t count, qv_walk *walk) {
    if (!is_ready(source, work, walk) || !is_shape(rings, count)) return QV_BAD_ARGUMENT;
    const qv_map *map = source->map;
    qv_arrival best = QV_NO_ARRIVAL;
    bool met = false, has_area = false;
    for (size_t i = 0; count > 1 && i < 2 && i < rings->count; i++) {
        if (!is_star(rings, count, point_of(rings, i))) continue;
        met = reach_fan(source, work, (fan){point_of(rings, i), rings, count}, &best);
        return qv_workspace_status(work, met ? qv_report(best, walk) : QV_OUTSIDE);
    }
    for (size_t r = 0; r < count; r++) {
        const qv_ring *ring = &rings[r];
        size_t segments = ring->count - (ring->kind == QV_RING_WALL && ring->count > 1);
        for (size_t i = 0; i < segments; i++)
            met |= reach_segment(source, work, point_of(ring, i), point_of(ring, i + 1), &best);
        has_area |= ring->kind == QV_RING_OUTER;
    }
    if (has_area && covers(rings, count, source->at))
        best = (qv_arrival){0, source->at, 0}, met = true;
    /* An outline that meets no free space may still surround a whole part. */
    for (qv_id part = 0; has_area && !met && part < map->part_count; part++)
        met = covers(rings, count, map->point[map->part_corner[part]]);
    return qv_workspace_status(work, met ? qv_report(best, walk) : QV_OUTSIDE);
}
