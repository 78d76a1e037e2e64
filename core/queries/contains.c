/* qv_contains: whether a point is in free space. It costs one point location. */
#include "common/base/workspace.h"
#include "common/map/locate.h"

bool qv_contains(const qv_map *map, qv_point point) {
    if (!map || !qv_admit(&point)) return false;

    uint64_t counts[QV_COUNTERS] = {0}; /* there is no workspace to keep them in */
    return qv_location_is_free(map, qv_locate(map, point, counts));
}
