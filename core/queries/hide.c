/* qv_hide and qv_router_hide: the shortest walk into the dark of all the watchers (sensor/zone.h).
 */
#include "common/source/source.h"
#include "one_off/router.h"
#include "sensor/walks.h"

qv_status qv_hide(const qv_source *source, qv_workspace *work, const qv_point *watchers,
                  const qv_sensor *sensors, size_t count, qv_walk *walk) {
    if (!source || !work || !walk || source->lines || source->areas) return QV_BAD_ARGUMENT;

    qv_zone_plan plan = {source->map, source->sight, QV_TO_HIDE, watchers, sensors, count};
    return qv_walk_into_zone(source, work, plan, walk);
}

qv_status qv_router_hide(const qv_router *router, qv_workspace *work, qv_point from,
                         const qv_point *watchers, const qv_sensor *sensors, size_t count,
                         qv_walk *walk) {
    if (!router || !work || !walk) return QV_BAD_ARGUMENT;
    work->last_walk.is_known = false;

    qv_zone_plan plan = {router->map, router->sight, QV_TO_HIDE, watchers, sensors, count};
    return qv_route_into_zone(router, work, from, plan, walk);
}
