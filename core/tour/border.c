/* Cuts a zone's fence to the pieces that are free and in the zone. */
#include "tour/border.h"

enum {
    /* An arc is probed at least this often. A lit stretch between two probes is lost only if both
     * its ends are on other curves of the fence, and those then have viewpoints there. */
    PROBES_IN_TURN = 16,

    /* These find the end of a lit stretch to 1e-10 radians. */
    ARC_BISECTIONS = 32
};

/* One that is shorter than the tolerance has nowhere to slide to. */
static void add_piece(qv_planner *planner, qv_curve curve, double from, double to) {
    curve.from = from;
    curve.to = to;
    if (qv_piece_length(&curve) > planner->map->tolerance &&
        QV_RESERVE(planner->pool, planner->piece, (size_t)planner->piece_count + 1))
        planner->piece[planner->piece_count++] = curve;
}

static void add_pieces_of_line(qv_planner *planner, const qv_zone *zone, qv_id curve) {
    qv_laid_line line = qv_lay_line(zone, &planner->work, curve);
    for (size_t first = 0, last = 0; first < line.count; first = ++last) {
        while (last + 1 < line.count && line.panel[last + 1].continues) last++;
        add_piece(planner, zone->fence.at[curve], line.panel[first].from, line.panel[last].to);
    }
}

/* ---- Arcs ------------------------------------------------------------------------------------ */

static void add_arc_in_quarters(qv_planner *planner, const qv_curve *arc, double from, double to) {
    int count = (int)ceil((to - from) / (QV_FULL_TURN / 4));
    for (int i = 0; i < count; i++)
        add_piece(planner, *arc, from + (to - from) * i / count,
                  from + (to - from) * (i + 1) / count);
}

static bool is_arc_usable_at(qv_planner *planner, const qv_zone *zone, const qv_curve *arc,
                             double angle) {
    double into_light = arc->is_open[QV_LEFT] ? QV_STEP_INSIDE : -QV_STEP_INSIDE;
    qv_point at =
        qv_step(arc->origin, qv_unit_at(angle), arc->radius + into_light * planner->map->tolerance);
    return qv_contains(planner->map, at) && qv_zone_holds(zone, &planner->work, at);
}

static double end_of_usable_arc(qv_planner *planner, const qv_zone *zone, const qv_curve *arc,
                                double usable, double unusable) {
    for (int i = 0; i < ARC_BISECTIONS; i++) {
        double middle = (usable + unusable) / 2;
        if (is_arc_usable_at(planner, zone, arc, middle))
            usable = middle;
        else
            unusable = middle;
    }
    return usable;
}

/* Lists in planner->cuts the arc's ends, some angles between them, and those where walls and other
 * arcs cut it. Returns how many they are. */
static size_t cut_arc(qv_planner *planner, const qv_zone *zone, qv_id curve) {
    const qv_curve *arc = &zone->fence.at[curve];
    double width = arc->to - arc->from;
    size_t count = 0;

    int gaps = 1 + (int)(width / QV_FULL_TURN * PROBES_IN_TURN);
    for (int i = 0; i <= gaps; i++)
        count = qv_add_cut(planner, count, arc->from + width * i / gaps);

    size_t spot_count = qv_list_spots(zone, &planner->work, curve);
    for (size_t i = 0; i < spot_count; i++) {
        qv_spot spot = planner->work.spots[i];
        double past = qv_within_turn(qv_angle_of(qv_sub(spot.at, arc->origin)) - arc->from);
        if (spot.bend == QV_NONE && past < width)
            count = qv_add_cut(planner, count, arc->from + past);
    }
    return count;
}

/* The arc is probed between each two cuts, and just inside its ends. */
static void add_pieces_of_arc(qv_planner *planner, const qv_zone *zone, qv_id curve) {
    const qv_curve *arc = &zone->fence.at[curve];
    if (arc->radius <= planner->map->tolerance) return;
    if (zone->is_exact && zone->sight == zone->map) {
        add_arc_in_quarters(planner, arc, arc->from, arc->to);
        return;
    }

    size_t count = cut_arc(planner, zone, curve);
    double last_probe = arc->from, start = arc->from;
    bool was_usable = is_arc_usable_at(planner, zone, arc, last_probe);
    for (size_t i = 1; i <= count; i++) {
        double probe = i < count ? (planner->cuts[i - 1] + planner->cuts[i]) / 2 : arc->to;
        bool is_usable = is_arc_usable_at(planner, zone, arc, probe);
        if (is_usable && !was_usable)
            start = end_of_usable_arc(planner, zone, arc, probe, last_probe);
        if (was_usable && !is_usable)
            add_arc_in_quarters(planner, arc, start,
                                end_of_usable_arc(planner, zone, arc, last_probe, probe));

        last_probe = probe;
        was_usable = is_usable;
    }
    if (was_usable) add_arc_in_quarters(planner, arc, start, arc->to);
}

void qv_add_pieces_of_zone(qv_planner *planner, const qv_zone *zone) {
    for (qv_id curve = 0; curve < zone->fence.count && !planner->work.pool.failed; curve++) {
        if (zone->fence.at[curve].kind == QV_LINE)
            add_pieces_of_line(planner, zone, curve);
        else
            add_pieces_of_arc(planner, zone, curve);
    }
    qv_planner_got(planner, qv_workspace_status(&planner->work, QV_OK));
}
