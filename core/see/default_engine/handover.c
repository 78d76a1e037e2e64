/* Sends all the lines through a portal from triangle to triangle, and counts their visits.
 *
 * In the portal's own frame a line is a point: where it crosses the portal, and its slope. The
 * lines that have passed some corners on given sides are then a convex polygon, which each further
 * corner cuts in two. It is only an estimate, so it is all in plain floating point. */
#include "see/default_engine/handover.h"

#include "see/default_engine/prospect.h"

/* All of these affect only speed. */
enum {
    /* With fewer holes, even h beams past h holes each are as quick as the paper's method. */
    FEWEST_HOLES_FOR_BUDGET = 128,

    /* Beams that are spread one to a portal take about six steps for each hole, and their windows
     * as many again. So they come near the budget with this many side by side, on average. */
    BUDGET_STEPS_PER_HOLE = 32,
    CROWDED_WAYS = 3,

    /* The sample has the fewest probes, and more until they have taken a step for every few
     * triangles. While it is at least half crowded, it grows to settle the doubt. */
    FEWEST_PROBES = 8,
    TRIANGLES_PER_PROBE_STEP = 4,
    PROBES_IN_DOUBT = 32,

    /* Most sleeves are dead ends, so a probe may try this many to find one that is not. */
    TRIES_PER_PROBE = 16,

    MOST_PENCIL_CORNERS = 8
};

/* Lines that are flatter to the portal than this slope are left out. */
#define STEEPEST_PROBE 1e4

/* Lines that clear a corner by less than this share of the portal count as blocked, so that a row
 * of corners does not let through a way of no width for each of them. */
#define PROBE_CLEARANCE 1e-9

/* Some of the lines through the probe's portal. Each corner of the polygon is a line: x is where it
 * crosses the portal, from 0 on the right to 1 on the left, and y is its slope to the left. */
typedef struct pencil {
    qv_id exit; /* by which they are about to leave a triangle */
    int count;
    qv_point line[MOST_PENCIL_CORNERS];
} pencil;

typedef struct crowding_probe {
    const qv_source *source;
    qv_pool *scratch;
    pencil *stack;
    uint32_t *visits; /* by triangle, from all the probes so far */
    uint32_t most_visits, crowded_visits;
    uint64_t steps;
} crowding_probe;

/* Whether a line that leaves by this half-edge can still pass a hole that matters. */
static bool leads_to_holes(const qv_source *source, qv_id exit) {
    return qv_least_prospect(source->prospect->beyond[exit]) != QV_HOPELESS;
}

/* The lines of a pencil that have a corner on that side. The corner's x is along the portal and its
 * y is ahead. A polygon with no room for new corners only loses those that are cut off. */
static void cut_pencil(const pencil *whole, qv_point corner, int side, pencil *part) {
    double clearance[MOST_PENCIL_CORNERS];
    int clear = 0;
    for (int i = 0; i < whole->count; i++) {
        double line_at_corner = whole->line[i].x + whole->line[i].y * corner.y;
        clearance[i] = qv_sign_of(side) * (corner.x - line_at_corner) - PROBE_CLEARANCE;
        if (clearance[i] > 0) clear++;
    }
    bool has_room = clear + 2 <= MOST_PENCIL_CORNERS;

    part->count = 0;
    for (int i = 0, before = whole->count - 1; i < whole->count; before = i++) {
        if (has_room && (clearance[before] > 0) != (clearance[i] > 0) &&
            part->count < MOST_PENCIL_CORNERS) {
            double fraction = clearance[before] / (clearance[before] - clearance[i]);
            part->line[part->count++] = qv_along(whole->line[before], whole->line[i], fraction);
        }
        if (clearance[i] > 0 && part->count < MOST_PENCIL_CORNERS)
            part->line[part->count++] = whole->line[i];
    }
}

static bool is_crowding_found(const crowding_probe *probe) {
    return probe->most_visits >= probe->crowded_visits;
}

/* Follows the lines that leave a triangle by one portal. */
static void probe_through(crowding_probe *probe, qv_id portal) {
    const qv_map *map = probe->source->map;
    qv_point origin = qv_tail(map, portal), across = qv_sub(qv_head(map, portal), origin);
    double scale = 1 / qv_dot(across, across);

    size_t depth = 0;
    probe->stack[depth++] = (pencil){
        .exit = portal,
        .count = 4,
        .line = {
            {0, -STEEPEST_PROBE}, {1, -STEEPEST_PROBE}, {1, STEEPEST_PROBE}, {0, STEEPEST_PROBE}}};

    while (depth > 0 && !is_crowding_found(probe)) {
        pencil lines = probe->stack[--depth];
        qv_id entry = qv_twin(map, lines.exit);
        uint32_t visits = ++probe->visits[qv_triangle_of(entry)];
        if (visits > probe->most_visits) probe->most_visits = visits;
        probe->steps++;

        qv_point offset = qv_sub(map->point[qv_opposite(map, entry)], origin);
        qv_point corner = {scale * qv_dot(offset, across), scale * qv_cross(offset, across)};
        if (!QV_RESERVE(probe->scratch, probe->stack, depth + 2)) return;
        for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
            qv_id exit = side == QV_LEFT ? qv_next(entry) : qv_previous(entry);
            if (!leads_to_holes(probe->source, exit)) continue;

            pencil *part = &probe->stack[depth];
            cut_pencil(&lines, corner, side, part);
            part->exit = exit;
            if (part->count > 0) depth++;
        }
    }
}

/* The next portal of the sample, or QV_NONE. Multiples of the golden ratio spread evenly over the
 * sleeves, and fall into step with no regular pattern. */
static qv_id next_portal_to_probe(const qv_source *source, uint32_t *tries) {
    const uint32_t golden_ratio = 0x9e3779b9; /* of 2^32 */
    const qv_map *map = source->map;

    for (int i = 0; i < TRIES_PER_PROBE; i++) {
        uint32_t fraction = ++*tries * golden_ratio;
        qv_id sleeve = (qv_id)((uint64_t)fraction * map->free_sleeve_count >> 32);
        qv_id edge = qv_edge_of(map->sleeve_start[sleeve], *tries % 3);
        if (leads_to_holes(source, edge) && leads_to_holes(source, qv_twin(map, edge))) return edge;
    }
    return QV_NONE;
}

static bool needs_more_probes(const crowding_probe *probe, uint32_t done) {
    if (done < FEWEST_PROBES) return true;
    if (done < PROBES_IN_DOUBT && probe->most_visits >= CROWDED_WAYS * done) return true;
    return probe->steps + done < probe->source->map->free_count / TRIANGLES_PER_PROBE_STEP;
}

bool qv_choose_beam_budget(qv_build *build, qv_source *source) {
    const qv_map *map = source->map;
    bool paper_applies = source->origin_count == 1;
    if (!paper_applies || map->hole_count < FEWEST_HOLES_FOR_BUDGET) return true;

    crowding_probe probe = {
        .source = source, .scratch = &build->scratch, .crowded_visits = UINT32_MAX};
    QV_NEW(probe.scratch, probe.stack, 1);
    if (!QV_NEW_ZERO(probe.scratch, probe.visits, map->free_count)) return false;

    /* Each probe goes both ways, and so counts as two portals. */
    uint32_t tries = 0;
    for (uint32_t i = 0; needs_more_probes(&probe, i); i++) {
        qv_id portal = next_portal_to_probe(source, &tries);
        if (portal == QV_NONE) continue;

        probe.crowded_visits = 2 * CROWDED_WAYS * (i < PROBES_IN_DOUBT ? PROBES_IN_DOUBT : i);
        probe_through(&probe, portal);
        probe_through(&probe, qv_twin(map, portal));
        if (!is_crowding_found(&probe)) continue;

        source->beam_budget = (uint64_t)BUDGET_STEPS_PER_HOLE * map->hole_count;
        break;
    }

    qv_pool_free(probe.scratch, probe.stack);
    qv_pool_free(probe.scratch, probe.visits);
    return !probe.scratch->failed;
}
