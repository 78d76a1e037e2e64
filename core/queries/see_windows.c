/* qv_see_windows: lists a target's windows, and tells which of them the source's engine searched.
 *
 * It is for pictures and for study. The query runs as usual, but notes each corner whose window it
 * searches. The windows themselves then come from the whole visibility polygon, so this costs a
 * `see`, a `view`, and one ray for each window. */
#include "common/visibility/cone.h"
#include "see/query.h"

/* Runs the query, and leaves the corners whose windows it searched in work->searched. */
static qv_status see_and_note(const qv_source *source, qv_workspace *work, qv_point target,
                              double range) {
    qv_walk walk;
    work->searched_count = 0;
    work->explaining = true;
    qv_status status = qv_see(source, work, target, range, &walk);
    work->explaining = false;
    return status;
}

static bool is_lower_corner(const void *context, qv_id one, qv_id other) {
    (void)context;
    return one < other;
}

/* A binary search of the noted corners, once they are sorted. */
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

/* Where the window that a corner casts meets a wall, or the range. */
static qv_point far_end_of_window(const qv_map *map, qv_point target, double range, qv_id corner,
                                  uint64_t *counts) {
    qv_ray ray = {.map = map, .counts = counts, .origin = target, .toward = map->point[corner]};
    qv_ray_cast_from_corner(&ray, corner);

    qv_point end = qv_crossing_point(&ray, ray.stop);
    double distance = qv_distance(target, end);
    return distance > range ? qv_along(target, end, range / distance) : end;
}

/* Fills work->explained from work->windows, and returns how many there are within the range. */
static size_t describe_windows(const qv_map *map, qv_workspace *work, qv_point target,
                               double range) {
    size_t count = 0;
    for (size_t i = 0; i < work->window_count; i++) {
        qv_id corner = work->windows[i];
        if (qv_distance(target, map->point[corner]) > range) continue;

        work->explained[count++] =
            (qv_window){.corner = map->point[corner],
                        .end = far_end_of_window(map, target, range, corner, work->counts),
                        .searched = was_searched(work, corner)};
    }
    return count;
}

qv_status qv_see_windows(const qv_source *source, qv_workspace *work, qv_point target, double range,
                         const qv_window **windows, size_t *count) {
    if (!work || !windows || !count) return QV_BAD_ARGUMENT;

    /* A target that no walk sees has windows all the same. */
    qv_status status = see_and_note(source, work, target, range);
    if (status != QV_OK && status != QV_UNREACHABLE) return status;

    const qv_map *map = source->sight;
    qv_admit(&target);
    qv_list_windows(map, work, target, qv_locate(map, target, work->counts), range);

    if (!QV_RESERVE(&work->pool, work->order, work->searched_count) ||
        !QV_RESERVE(&work->pool, work->explained, work->window_count))
        return qv_workspace_status(work, QV_OK);
    qv_sort_by(work->searched, work->order, work->searched_count, is_lower_corner, NULL);

    *windows = work->explained;
    *count = describe_windows(map, work, target, range);
    return QV_OK;
}
