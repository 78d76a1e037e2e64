#include "common/lines/line_source.h"

/* ---- Collecting ------------------------------------------------------------------------------ */

static void collect_origin(qv_emitter *emitter, const qv_origin *origin) {
    qv_collector *collector = emitter->owner;
    qv_source *source = collector->source;
    qv_id corner = qv_corner_of_origin(source->map, origin);

    qv_id index = source->origin_count;
    if (corner != QV_NONE) {
        /* The margin keeps an origin whose own band has just made its length known. */
        if (origin->length > collector->known[corner] + source->map->tolerance) return;
        collector->known[corner] = qv_min(collector->known[corner], origin->length);

        qv_id held = collector->origin_in[corner];
        if (held != QV_NONE) {
            if (origin->length < source->origin[held].length) source->origin[held] = *origin;
            return;
        }
    }

    if (!QV_RESERVE(&source->pool, source->origin, (size_t)index + 1)) {
        emitter->pool->failed = true;
        return;
    }
    source->origin[index] = *origin;
    source->origin_count++;
    if (corner != QV_NONE) collector->origin_in[corner] = index;
}

/* Where a band's walk at a position crosses the band's portal. */
static qv_point band_at_portal(const qv_map *map, const qv_front *front, const qv_band *band,
                               double position) {
    qv_point left = qv_tail(map, band->entry), right = qv_head(map, band->entry);
    double from = qv_position_on_front(front, left), to = qv_position_on_front(front, right);
    return qv_along(left, right, (position - from) / (to - from));
}

/* A band is beaten if a walk by way of one end of its portal is shorter at both its borders. That
 * walk's length is convex along the portal and the band's is linear, so it is shorter between them
 * too. Otherwise the band itself offers a walk to each end. */
static bool is_band_beaten(qv_collector *collector, const qv_band *band) {
    const qv_map *map = collector->source->map;
    const qv_front *front = &collector->emitter.front[band->front];
    qv_id end[2] = {qv_from(map, band->entry), qv_to(map, band->entry)};
    qv_point border[2] = {band_at_portal(map, front, band, band->from),
                          band_at_portal(map, front, band, band->to)};
    double height[2] = {fabs(qv_height_over_front(front, border[QV_LEFT])),
                        fabs(qv_height_over_front(front, border[QV_RIGHT]))};

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_point at = map->point[end[side]];
        double *known = &collector->known[end[side]];
        double gap[2] = {qv_distance(at, border[QV_LEFT]), qv_distance(at, border[QV_RIGHT])};

        double by_end = *known + map->tolerance;
        if (by_end + gap[QV_LEFT] < height[QV_LEFT] && by_end + gap[QV_RIGHT] < height[QV_RIGHT])
            return true;
        *known = qv_min(*known, height[side] + gap[side]);
    }
    return false;
}

static bool collect_band(qv_emitter *emitter, const qv_band *band) {
    qv_collector *collector = emitter->owner;
    if (!qv_is_own_slot(band->entry) && is_band_beaten(collector, band)) return false;

    /* Running out of numbers would take 100 GB, and is reported as running out of memory. */
    if (collector->band_count == QV_NONE) emitter->pool->failed = true;
    if (!QV_RESERVE(emitter->pool, collector->band, (size_t)collector->band_count + 1))
        return false;
    collector->band[collector->band_count++] = *band;
    return true;
}

bool qv_collector_start(qv_collector *collector, qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    *collector = (qv_collector){.source = source};
    qv_emitter_restart(&collector->emitter, map, &build->scratch, collector->counts);
    collector->emitter.take_origin = collect_origin;
    collector->emitter.take_band = collect_band;
    collector->emitter.owner = collector;

    QV_NEW_NONE(&build->scratch, collector->origin_in, map->corner_count);
    if (!QV_NEW(&build->scratch, collector->known, map->corner_count)) return false;
    for (qv_id corner = 0; corner < map->corner_count; corner++)
        collector->known[corner] = INFINITY;
    return true;
}

/* A counting sort by triangle. */
static void sort_bands(const qv_collector *collector, qv_lines *lines) {
    qv_id triangles = collector->source->map->free_count;
    qv_id *start = lines->band_start;
    for (qv_id i = 0; i < collector->band_count; i++)
        start[qv_triangle_of(collector->band[i].entry) + 2]++;
    for (qv_id triangle = 1; triangle < triangles + 2; triangle++)
        start[triangle] += start[triangle - 1];

    for (qv_id i = 0; i < collector->band_count; i++) {
        qv_id place = start[qv_triangle_of(collector->band[i].entry) + 1]++;
        lines->band[place] = collector->band[i];
    }
}

bool qv_collector_finish(qv_collector *collector) {
    const qv_emitter *emitter = &collector->emitter;
    qv_source *source = collector->source;
    if (emitter->pool->failed) return false;
    if (emitter->front_count == 0) return true;

    qv_lines *lines = QV_NEW_ZERO(&source->pool, source->lines, 1);
    if (!lines) return false;
    QV_NEW(&source->pool, lines->front, emitter->front_count);
    QV_NEW(&source->pool, lines->step, emitter->step_count);
    QV_NEW(&source->pool, lines->band, collector->band_count);
    QV_NEW_ZERO(&source->pool, lines->band_start, source->map->free_count + 2);
    if (source->pool.failed) return false;

    lines->front_count = emitter->front_count;
    memcpy(lines->front, emitter->front, emitter->front_count * sizeof *lines->front);
    memcpy(lines->step, emitter->step, emitter->step_count * sizeof *lines->step);
    sort_bands(collector, lines);
    qv_pool_free(emitter->pool, collector->band);
    return true;
}

/* ---- Queries --------------------------------------------------------------------------------- */

void qv_arrive_by_bands(const qv_source *source, qv_id triangle, qv_point at,
                        qv_band_arrival *best) {
    const qv_lines *lines = source->lines;
    if (!lines) return;

    for (qv_id i = lines->band_start[triangle]; i < lines->band_start[triangle + 1]; i++) {
        const qv_band *band = &lines->band[i];
        double length = qv_length_in_band(source->map, &lines->front[band->front], band, at);
        if (length < best->length) *best = (qv_band_arrival){length, i};
    }
}

void qv_arrive_by_bands_at(const qv_source *source, qv_location location, qv_point at,
                           qv_band_arrival *best) {
    const qv_map *map = source->map;
    for (qv_id i = 0; i < qv_incident_count(map, location); i++) {
        qv_id incident = qv_incident_edge(map, location, i);
        if (qv_is_new_side(map, incident, i))
            qv_arrive_by_bands(source, qv_triangle_of(incident), at, best);
    }
}
