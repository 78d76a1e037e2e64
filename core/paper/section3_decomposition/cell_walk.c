/* The searches of the decomposition along a segment: from cell to cell, and in one given region.
 *
 * Distance has no minimum where a segment crosses a bisector or a path, so the nearest point is an
 * end of a run or the foot of a root. In a region that ends on walls, the roots lie between those
 * of the piece's two ends; in one that ends on a bisector, they lie on its own two paths. */
#include "paper/section3_decomposition/track.h"

/* A tip is rounded, so a run along its wall may seem to pass it by. If the tip is that close,
 * returns how far along the run it might be from its `place`; otherwise 0. */
static double passes_tip(const qv_decomposition *cells, const qv_line *line, qv_route route,
                         double *place) {
    double doubt = qv_play(cells->paths.tree.node[route.bottom].at, route.end, cells->paths.unit);
    *place = qv_line_position(line, route.end);
    bool close = fabs(qv_cross(line->direction, qv_sub(route.end, line->zero))) <= doubt &&
                 *place > line->from - doubt && *place < line->to + doubt;
    return close ? doubt : 0;
}

typedef struct exit_search {
    double after, place, slack;
} exit_search;

static bool note_exit(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b) {
    (void)start;
    exit_search *search = context;
    double places[2];
    for (int i = qv_line_meets(line, a, b, search->slack, places); i--;)
        if (places[i] > search->after) search->place = qv_min(search->place, places[i]);
    return false;
}

/* Ray shooting in a cell: where the run next meets one of the paths round it. */
static double leave_cell(const qv_decomposition *cells, const qv_chord *run, qv_id zone,
                         double after) {
    exit_search search = {after, run->line.to, cells->paths.tree.point_error};
    qv_line line = run->line;
    line.from = after;
    qv_id partner = cells->zone[zone].partner;
    for (qv_id i = 0; cells->tip_count && i < (partner == zone ? 2u : 4u); i++) {
        line.to = search.place;
        qv_route route = qv_zone_side(cells, i < 2 ? zone : partner, i % 2);
        qv_paths_search(&cells->paths, route, &line, note_exit, &search);
        double tip, doubt = passes_tip(cells, &line, route, &tip);
        if (doubt > 0 && tip + doubt > after)
            search.place = qv_min(search.place, tip - doubt > after ? tip - doubt : tip + doubt);
    }
    return search.place;
}

static void try_own_paths(const qv_chord *run, qv_id zone) {
    const qv_decomposition *cells = run->track->sweep.source->decomposition;
    qv_run_try_feet(run, qv_zone_side(cells, zone, 0).bottom, qv_zone_side(cells, zone, 1).bottom);
}

/* Returns false where the readings and the crossings disagree, as they can within rounding of a
 * cut. */
static bool walk_run(const qv_chord *run) {
    const qv_source *source = run->track->sweep.source;
    const qv_decomposition *cells = source->decomposition;
    double inset = qv_inset(source->map);
    for (double from = run->line.from, to; run->line.to - from > 2 * inset; from = to) {
        qv_reading first = qv_run_read(run, from + inset);
        const qv_zone *zone = &cells->zone[first.zone];
        if (zone->partner == QV_NONE) return false;
        run->line.counts[QV_COUNTER_CELLS]++;
        to = leave_cell(cells, run, first.zone, first.place);
        if (to - from <= 2 * inset) continue;
        qv_reading last = qv_run_read(run, to - inset);
        /* Along a shortest path, the distance only rises or only falls. */
        if (fabs(last.arrival.length - first.arrival.length) >= last.place - first.place - inset)
            continue;
        if (cells->zone[last.zone].cell != zone->cell) return false;
        if (zone->kind == QV_ZONE_WALLS) {
            qv_run_try_feet(run, first.rank.knot, last.rank.knot);
        } else {
            try_own_paths(run, first.zone);
            try_own_paths(run, zone->partner);
        }
    }
    return true;
}

void qv_track_walk(const qv_track *track) {
    for (size_t leg = track->begin; leg < track->end;) {
        qv_chord run = qv_run_at(track, leg);
        if (qv_run_try_ends(&run) && !walk_run(&run)) {
            qv_segment_search sweep = track->sweep;
            track->work->counts[QV_COUNTER_CELL_FALLBACKS]++;
            for (; leg < run.end; leg++)
                qv_search_stretch(&sweep, &track->work->track_stretches[leg].stretch);
        }
        leg = run.end;
    }
}

/* The roots at which a run enters and leaves a region. */
typedef struct doors {
    qv_id knot[8];
    int count, first_of_path;
    double slack;
} doors;

/* Of a path that runs along the segment, the first and the last edge do. */
static bool note_door(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b) {
    doors *found = context;
    double places[2];
    if (!qv_line_meets(line, a, b, found->slack, places)) return false;
    if (found->count == found->first_of_path + 2) found->count--;
    found->knot[found->count++] = start;
    return false;
}

void qv_run_try_zone(const qv_chord *run, qv_id zone, const qv_reading ends[2]) {
    const qv_decomposition *cells = run->track->sweep.source->decomposition;
    run->line.counts[QV_COUNTER_REGION_CALLS]++;
    if (ends[0].zone != zone && ends[1].zone != zone && !qv_zone_is_near(cells, zone, &run->line))
        return;
    if (cells->zone[zone].kind != QV_ZONE_WALLS) {
        try_own_paths(run, zone);
        return;
    }
    doors found = {.slack = cells->paths.tree.point_error};
    for (int end = 0; end < 2; end++)
        if (ends[end].zone == zone) found.knot[found.count++] = ends[end].rank.knot;
    for (qv_id side = 0; cells->tip_count && side < 2; side++) {
        found.first_of_path = found.count;
        qv_route route = qv_zone_side(cells, zone, side);
        qv_paths_search(&cells->paths, route, &run->line, note_door, &found);
        double tip;
        if (passes_tip(cells, &run->line, route, &tip) > 0)
            found.knot[found.count++] = route.bottom;
    }
    for (int i = 0; i < found.count; i++)
        for (int j = i + (found.count > 1); j < found.count; j++)
            qv_run_try_feet(run, found.knot[i], found.knot[j]);
}
