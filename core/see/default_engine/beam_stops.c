/* What happens to a beam only now and then: it passes hourglasses, is judged at a checkpoint, or
 * meets an origin. */
#include "common/source/cursor.h"
#include "common/visibility/passage.h"
#include "see/default_engine/stopping.h"

/* ---- Hourglasses ----------------------------------------------------------------------------- */

/* No walk comes into a quiet hourglass from the side. So no corner in it casts a window that
 * matters there, and the beam's sides gain no inflow. All that counts is the part of the beam that
 * comes out at the far end. */
void qv_move_beam_along_sleeve(qv_beam_search *search, qv_beam *beam) {
    const qv_query *query = search->query;
    const qv_map *map = query->sight;
    qv_traversal traversal = qv_traversal_start(map, beam->exit);
    qv_cone_side sides[2];
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        sides[side] = (qv_cone_side){beam->side[side].corner, map->point[beam->side[side].corner]};

    for (;;) {
        qv_id hourglass = qv_traversal_next(map, &traversal);
        if (hourglass == QV_NONE) break;
        query->work->counts[QV_COUNTER_HOURGLASSES]++;
        bool passes =
            query->source->prospect->quiet[hourglass] &&
            qv_cone_passes_hourglass(map, hourglass, traversal.backward, query->target, sides);
        qv_traversal_record(&traversal, passes);
    }

    /* A side that a tangent replaces runs into the chain, so it is handed over first. */
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (sides[side].corner != beam->side[side].corner) qv_hand_over_side(search, beam, side);

    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (sides[side].corner != beam->side[side].corner)
            qv_cut_beam(beam, side, sides[side].corner, qv_sub(sides[side].at, query->target));

    /* A beam that has moved may have come a long way, so it is judged at once. */
    qv_id exit = qv_traversal_exit(map, &traversal);
    if (exit != beam->exit) beam->until_checkpoint = 1;
    beam->exit = exit;
}

/* ---- Checkpoints ----------------------------------------------------------------------------- */

/* Leaves the beam with no side to hand over. */
static void drop_beam(qv_beam *beam) {
    beam->side[QV_LEFT].inflow = INFINITY;
    beam->side[QV_RIGHT].inflow = INFINITY;
}

bool qv_pass_checkpoint(qv_beam_search *search, qv_beam *beam) {
    const qv_query *query = search->query;
    qv_workspace *work = query->work;
    beam->until_checkpoint = search->checkpoint_spacing;

    if (qv_beams_over_budget(search) ||
        !QV_RESERVE(&work->pool, work->checkpoints, search->checkpoint_count + 1)) {
        drop_beam(beam);
        return false;
    }
    work->checkpoints[search->checkpoint_count] = *beam;
    beam->checkpoint = search->checkpoint_count++;

    float bound;
    qv_beam_fate fate = qv_judge_beam(search, beam, &bound);
    if (fate == QV_BEAM_GOES_ON) return true;

    if (fate == QV_BEAM_ENDS) {
        float back_through_exit = query->source->inflow[beam->exit];
        qv_lower_inflow(&beam->side[QV_LEFT], back_through_exit);
        qv_lower_inflow(&beam->side[QV_RIGHT], back_through_exit);
        return false;
    }

    /* A beam that waits lives on as a copy in the queue. */
    if (fate == QV_BEAM_WAITS) qv_set_beam_aside(search, beam, bound);
    drop_beam(beam);
    return false;
}

/* ---- Origins --------------------------------------------------------------------------------- */

/* A walk from an origin in this triangle comes in by no edge at all. It gives an inflow of 0 to the
 * side that the origin is hidden behind. An origin in the beam is in sight; a lone one never is, or
 * no beam would have been sent. */
void qv_meet_origins(qv_beam_search *search, qv_beam *beam, qv_id triangle) {
    const qv_query *query = search->query;
    const qv_point *corners = query->map->point;
    qv_funnel_cursor cursor;
    qv_funnels_in(&cursor, query->source, triangle);

    for (qv_id node = qv_next_origin(&cursor); node != QV_NONE; node = qv_next_origin(&cursor)) {
        qv_point at = query->source->node[node].at;
        bool is_in_beam = true;
        for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
            double outside =
                qv_sign_of(side) * qv_orient(query->target, corners[beam->side[side].corner], at);
            if (outside >= 0) beam->side[side].inflow = 0;
            if (outside > 0) is_in_beam = false;
        }
        if (is_in_beam) qv_take_origin_in_sight(search, node);
    }
}

void qv_meet_origins_beside_target(qv_beam_search *search) {
    const qv_query *query = search->query;
    for (qv_id i = 0; i < qv_incident_count(query->map, query->location); i++) {
        qv_id incident = qv_incident_edge(query->map, query->location, i);
        if (!qv_is_free(query->map, incident)) continue;

        qv_funnel_cursor cursor;
        qv_funnels_in(&cursor, query->source, qv_triangle_of(incident));
        for (qv_id node = qv_next_origin(&cursor); node != QV_NONE; node = qv_next_origin(&cursor))
            qv_take_origin_in_sight(search, node);
    }
}
