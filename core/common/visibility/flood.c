#include "common/visibility/flood.h"

static void offer(const qv_flood *flood, qv_id entry) {
    const qv_map *map = flood->map;
    qv_workspace *work = flood->work;
    if (work->marks[entry / 4] == work->mark) return;
    qv_point nearest = qv_project(flood->centre, qv_tail(map, entry), qv_head(map, entry));
    qv_heap_push(&work->pool, &work->heap, qv_distance(nearest, flood->centre), entry);
}

qv_flood qv_flood_start(const qv_map *map, qv_workspace *work, qv_point centre) {
    qv_flood flood = {map, work, centre};
    work->heap.count = 0;
    if (work->mark_count < map->triangle_count || work->mark == QV_NONE) {
        if (!QV_RESERVE(&work->pool, work->marks, map->triangle_count)) return flood;
        memset(work->marks, 0, map->triangle_count * sizeof *work->marks);
        work->mark_count = map->triangle_count;
        work->mark = 0;
    }
    work->mark++;
    qv_location place = qv_locate(map, centre, work->counts);
    if (place.kind != QV_BEYOND_FRAME) qv_heap_push(&work->pool, &work->heap, 0, place.edge);
    for (int i = 0; place.kind == QV_BEYOND_FRAME && i < QV_FRAME_VERTICES; i++)
        offer(&flood, map->frame_edge[i]);
    return flood;
}

qv_id qv_flood_next(const qv_flood *flood, double range) {
    qv_workspace *work = flood->work;
    while (!work->pool.failed && qv_heap_has_less(&work->heap, range)) {
        qv_id entry = qv_heap_pop(&work->heap), base = entry & ~3u;
        if (work->marks[entry / 4] == work->mark) continue;
        work->marks[entry / 4] = work->mark;
        work->counts[QV_COUNTER_TRIANGLES]++;
        for (qv_id edge = base; edge < base + 3; edge++)
            if (flood->map->edge[edge].across != QV_NONE) offer(flood, qv_twin(flood->map, edge));
        return entry;
    }
    return QV_NONE;
}

/* Rounding may leave the nearest point of a wall just outside. It then moves toward the triangle's
 * far corner, by as little as will do. */
static qv_point step_inside(const qv_map *map, qv_workspace *work, qv_id edge, qv_point p) {
    qv_point a = qv_tail(map, edge), b = qv_head(map, edge), c = qv_tail(map, qv_previous(edge));
    qv_point centre = {(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
    for (int digits = 61; digits >= 0; digits--) {
        qv_point moved = digits > 60 ? p : qv_along(p, centre, ldexp(1, -digits));
        qv_location place;
        if (qv_locate_free(map, &moved, &place, work->counts) == QV_OK) return moved;
    }
    return qv_distance(p, a) < qv_distance(p, b) ? a : b;
}

qv_status qv_nearest(const qv_map *map, qv_workspace *work, qv_point point, qv_point *nearest) {
    if (!map || !work || !nearest || !qv_admit(&point)) return QV_BAD_ARGUMENT;
    *nearest = point;
    if (qv_location_is_free(map, qv_locate(map, point, work->counts))) return QV_OK;
    qv_flood flood = qv_flood_start(map, work, point);
    for (qv_id edge; (edge = qv_flood_next(&flood, INFINITY)) != QV_NONE;) {
        if (!qv_is_free(map, edge)) continue;
        *nearest =
            step_inside(map, work, edge, qv_project(point, qv_tail(map, edge), qv_head(map, edge)));
        break;
    }
    return qv_workspace_status(work, QV_OK);
}
