/* The shortest walk into a zone, for each of the library's three ways of asking.
 *
 * A source knows its distance to everywhere, so it tries the fence's curves one by one (forward.c).
 * A router and a target make the curves the origins of a wavefront instead (backward.c). The source
 * and the router take the curves by their straight distance from the walker, and stop at the first
 * that is too far to matter. */
#ifndef QV_ZONE_WALKS_H
#define QV_ZONE_WALKS_H

#include "common/lines/emitter.h"
#include "sensor/zone.h"

/* These two answer a whole query. The plan's maps must be the source's, or the router's. */
qv_status qv_walk_into_zone(const qv_source *source, qv_workspace *work, qv_zone_plan plan,
                            qv_walk *walk);
qv_status qv_route_into_zone(const qv_router *router, qv_workspace *work, qv_point from,
                             qv_zone_plan plan, qv_walk *walk);

/* Emits what is in the zone of one curve, with its index as the tag. That serves every walker but
 * those that go straight to an arc: see qv_walks_straight_to_arc. */
void qv_emit_fence(const qv_zone *zone, qv_workspace *work, qv_emitter *emitter, qv_id curve);

/* Reports the best walk straight to an arc and returns true, if one is shorter than `longest`. */
bool qv_try_straight_to_arcs(const qv_zone *zone, qv_workspace *work, const qv_origin *walker,
                             double longest, qv_walk *walk);

#endif
