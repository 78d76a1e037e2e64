/* Traces the rim, wedge by wedge round the tree. */
#include "paper/section2_path_map/stop.h"

/* Rays are sent this many radians to the side of where a piece should end. Nearer to an extension
 * segment than this, lengths by the two roots differ by less than their rounding. */
#define ASIDE 1e-6

typedef struct tracer {
    qv_source *source;
    qv_id root, step;
} tracer;

static bool append(qv_source *source, qv_rim_piece piece) {
    qv_path_map *atlas = source->path_map;
    if (!QV_RESERVE(&source->pool, atlas->rim, atlas->rim_count + 1)) return false;
    atlas->rim[atlas->rim_count++] = piece;
    atlas->arc_count += piece.rival != QV_NONE && piece.root < piece.rival;
    return true;
}

static qv_point point_on(const tracer *trace, const qv_stop *stop, double angle) {
    const qv_map *map = trace->source->map;
    const qv_site *site = &trace->source->path_map->site[trace->root];
    qv_point direction = qv_site_direction(site, angle);
    double distance = qv_stop_distance(stop, direction);
    if (!(distance >= 0 && distance <= 2 * qv_distance(map->low, map->high)))
        distance = stop->distance;
    qv_point p = qv_step(site->at, direction, distance);
    if (stop->rival != QV_NONE) return p;
    qv_point left = map->point[stop->wall.left], right = map->point[stop->wall.right];
    if (qv_distance(p, left) <= map->tolerance) return left;
    return qv_distance(p, right) <= map->tolerance ? right : qv_project(p, left, right);
}

static bool add_piece(const tracer *trace, const qv_stop *stop, double from, double to) {
    if (stop->size <= 0) return true;
    qv_path_map *atlas = trace->source->path_map;
    qv_site *site = &atlas->site[trace->root];
    qv_rim_piece piece = {point_on(trace, stop, from),
                          point_on(trace, stop, to),
                          {from, to},
                          trace->root,
                          stop->rival,
                          stop->wall.left,
                          trace->step};
    atlas->root_count += !site->is_root;
    site->is_root = true;
    if (trace->root && from == 0) site->extension = piece.from;
    if (trace->root && to == 0) site->extension = piece.to;
    return append(trace->source, piece);
}

/* The angle in (low, high) at which the second stop takes over, if their curves meet there or the
 * second begins there; otherwise NaN. */
static double takeover(const tracer *trace, const qv_stop *first, const qv_stop *second, double low,
                       double high) {
    const qv_site *site = &trace->source->path_map->site[trace->root];
    double start = qv_stop_limit(trace->source, trace->root, second, 0);
    if (start > low && start < high)
        low = start - ASIDE;
    else
        start = NAN;
    /* The curves meet where level + u . v = 0. */
    double level = first->size * second->lead - second->size * first->lead;
    qv_point v = {first->size * second->toward.x - second->size * first->toward.x,
                  first->size * second->toward.y - second->size * first->toward.y};
    double cosine = -level / qv_norm(v);
    if (!(fabs(cosine) <= 1 + 1e-9)) return start;
    double spread = fabs(cosine) > 1 - 1e-13 ? (cosine < 0) * QV_HALF_TURN : acos(cosine);
    double centre = atan2(qv_cross(site->ahead, v), qv_dot(site->ahead, v));
    for (int sign = -1; sign <= 1; sign += 2) {
        double angle =
            low + fmod(centre + sign * spread - low + 6 * QV_HALF_TURN, 2 * QV_HALF_TURN);
        if (angle < high && !(angle < start + ASIDE)) return angle;
    }
    return start;
}

/* Where the piece with this stop ends. It is known to reach `good`. */
static double end_of_piece(const tracer *trace, const qv_stop *stop, double good, double high) {
    double end = qv_stop_limit(trace->source, trace->root, stop, 1), bad = high;
    if (!(end > good - ASIDE / 2) || end > high - ASIDE) end = high;
    bool foreseen = true;
    qv_stop other = *stop;
    for (int step = 0; step < 200; step++) {
        double probe = foreseen ? end - ASIDE : (good + bad) / 2;
        if (foreseen && probe <= good) return end;
        if (bad - good < 1e-6 * ASIDE) break;
        qv_stop found = qv_stop_of(trace->source, trace->root, probe);
        if (qv_same_stop(&found, stop)) {
            if (foreseen) return end;
            good = probe;
        } else {
            bad = probe;
            other = found;
        }
        end = takeover(trace, stop, &other, good, bad + ASIDE / 2);
        foreseen = !isnan(end) && (step < 8 || step % 2);
    }
    return bad;
}

static bool trace_wedge(const tracer *trace, double low, double high) {
    for (double start = low; high - start > 1e-12;) {
        double probe = qv_min(start + ASIDE, (start + high) / 2), end = high;
        qv_stop stop = qv_stop_of(trace->source, trace->root, probe);
        if (high - start > 3 * ASIDE) end = end_of_piece(trace, &stop, probe, high);
        if (end > high - ASIDE / 2) end = high;
        if (!add_piece(trace, &stop, start, end)) return false;
        start = end;
    }
    return true;
}

bool qv_atlas_trace(qv_build *build, qv_source *source) {
    const qv_path_map *atlas = source->path_map;
    const qv_site *site = atlas->site;
    tracer trace = {source, 0, 0};
    double angle = site[0].from;
    for (qv_id next = 1;; next++) {
        qv_id parent = next < atlas->site_count ? site[next].parent : QV_NONE;
        for (; trace.root != parent; trace.root = site[trace.root].parent) {
            if (!trace_wedge(&trace, angle, site[trace.root].to)) return false;
            angle = site[trace.root].angle;
            trace.step++;
        }
        if (parent == QV_NONE) return true;
        if (!qv_build_tick(build, "tracing cells", next, atlas->site_count) ||
            !trace_wedge(&trace, angle, site[next].angle))
            return false;
        trace.root = next;
        trace.step++;
        angle = site[next].from;
    }
}
