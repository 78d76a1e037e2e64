/* qv_shoot: where a ray is blocked. The edge or corner is found exactly, and only the point on it
 * is rounded. */
#include "common/base/workspace.h"
#include "common/visibility/ray.h"

qv_status qv_shoot(const qv_map *map, qv_point from, qv_point toward, qv_point *hit) {
    if (!map || !hit || !qv_admit(&toward)) return QV_BAD_ARGUMENT;

    uint64_t counts[QV_COUNTERS] = {0}; /* there is no workspace to keep them in */
    qv_location location;
    qv_status status = qv_locate_free(map, &from, &location, counts);
    if (status != QV_OK) return status;
    if (qv_same(from, toward)) return QV_BAD_ARGUMENT;

    qv_ray ray = {.map = map, .counts = counts, .origin = from, .toward = toward};
    qv_ray_cast(&ray, location);
    *hit = qv_is_ray_end(ray.stop) ? from : qv_crossing_point(&ray, ray.stop);
    return QV_OK;
}
