/* qv_visible: whether two points see each other. It casts a ray from one to the other. */
#include "common/base/workspace.h"
#include "common/visibility/ray.h"

bool qv_visible(const qv_map *map, qv_point from, qv_point to) {
    if (!map || !qv_admit(&from) || !qv_admit(&to)) return false;

    uint64_t counts[QV_COUNTERS] = {0}; /* there is no workspace to keep them in */
    return qv_sees(map, qv_locate(map, from, counts), from, to, counts);
}
