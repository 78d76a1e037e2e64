/* Shows a query's windows, and which of them its engine searched. */
#include "common/visibility/cone.h"
#include "see/query.h"

static bool is_lower(const void *context, qv_id a, qv_id b) {
    (void)context;
    return a < b;
}

static bool was_searched(const qv_workspace *work, qv_id corner) {
    size_t low = 0, high = work->searched_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (work->searched[middle] == corner) return true;
        if (work->searched[middle] < corner)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

qv_status qv_see_windows(const qv_source *source, qv_workspace *work, qv_point target, double range,
                         const qv_window **windows, size_t *count) {
    if (!work || !windows || !count) return QV_BAD_ARGUMENT;
    qv_walk walk;
    work->searched_count = 0;
    work->explaining = true;
    qv_status status = qv_see(source, work, target, range, &walk);
    work->explaining = false;
    if (status != QV_OK && status != QV_UNREACHABLE) return status;
    const qv_map *map = source->sight;
    qv_admit(&target);
    qv_list_windows(map, work, target, qv_locate(map, target, work->counts), range);
    if (!QV_RESERVE(&work->pool, work->order, work->searched_count) ||
        !QV_RESERVE(&work->pool, work->explained, work->window_count))
        return qv_workspace_status(work, QV_OK);
    qv_sort_by(work->searched, work->order, work->searched_count, is_lower, NULL);
    *windows = work->explained;
    *count = 0;
    for (size_t i = 0; i < work->window_count; i++) {
        qv_id corner = work->windows[i];
        qv_ray ray = {map, work->counts, target, map->point[corner], .bounded = false};
        if (qv_distance(target, ray.toward) > range) continue;
        qv_ray_cast_from_corner(&ray, corner);
        qv_point end = qv_crossing_point(&ray, ray.stop);
        double length = qv_distance(target, end);
        if (length > range) end = qv_along(target, end, range / length);
        work->explained[(*count)++] = (qv_window){ray.toward, end, was_searched(work, corner)};
    }
    return QV_OK;
}
