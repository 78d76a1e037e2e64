/* qv_see_with: the shortest walk until a sensor can read a target (sensor/zone.h). */
#include "common/source/source.h"
#include "sensor/walks.h"

qv_status qv_see_with(const qv_source *source, qv_workspace *work, qv_point target,
                      const qv_sensor *sensor, qv_walk *walk) {
    if (!source || !work || !walk || !(source->uses & QV_FOR_SEE) || qv_sensor_fault(sensor))
        return QV_BAD_ARGUMENT;
    if (qv_is_plain(sensor)) return qv_see(source, work, target, qv_range_of(sensor), walk);

    /* Each limit only takes places away. So if the walk without them keeps to them, it is the best,
     * and it is much quicker to find. It never keeps to a margin, unless it stays where it is. */
    if (sensor->margin == 0) {
        qv_light light;
        qv_walk plain;
        qv_status status = qv_light_make(&light, source->sight, target, sensor, work->counts);
        if (status == QV_OK) status = qv_see(source, work, target, sensor->range, &plain);
        if (status != QV_OK) return status;
        if (qv_is_within_limits(&light, plain.end, 0)) {
            *walk = plain;
            return QV_OK;
        }
    }

    qv_zone_plan plan = {source->map, source->sight, QV_TO_SEE, &target, sensor, 1};
    return qv_walk_into_zone(source, work, plan, walk);
}
