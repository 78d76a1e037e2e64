/* Slides each anchor along its goal's border, to the best place between its neighbours.
 *
 * Near an anchor, the tour comes straight from one bend and goes straight on to another. The best
 * point of a piece is then where a ray of light from the one would be mirrored to the other.
 *
 *          in o             o out        That point is only proposed. The legs to it are measured,
 *              \           /             and it is taken if they are shorter and still see all that
 *               \         /              they must. Otherwise a smaller move is tried.
 *       =========o===*===========
 *            anchor  best                If a goal that was seen on the way is lost by any move,
 * its sighting is pinned as an anchor, and slides in its turn.
 *
 * Sweeps are repeated until nothing gains, and pass over the anchors whose legs have not changed.
 */
#include "tour/draft.h"

/* A move must gain this share of the two legs. A few sweeps more would gain about as little. */
#define LEAST_SLIDE_GAIN 1e-7

/* In tolerances: a bend that is this near an anchor is the corner that it stands at. */
#define BEND_AT_ANCHOR (2 * QV_NEAR_END)

enum {
    MOST_SWEEPS = 40,       /* two anchors close together can go on gaining ever less */
    MOST_MOVE_HALVINGS = 5, /* of a move that has failed */
    OTHER_PIECES_TRIED = 2,
    GOLDEN_SECTIONS = 36,   /* these leave under 1e-7 of a piece */
    STEPS_FOR_SECTIONS = 20 /* for qv_effort_spent */
};

typedef struct slider {
    qv_draft *draft;
    qv_planner *planner;
    bool *is_at_rest; /* by goal */
} slider;

/* The bends before and after an anchor. An open end has none. */
typedef struct anchor_bends {
    qv_point in, out;
    bool has_out;
} anchor_bends;

typedef struct border_point {
    const qv_curve *piece;
    double t;
    double length; /* of the straight way between the bends, through this point */
} border_point;

/* ---- Proposals ------------------------------------------------------------------------------- */

static double way_through(anchor_bends bends, qv_point at) {
    return qv_distance(bends.in, at) + (bends.has_out ? qv_distance(at, bends.out) : 0);
}

static border_point point_of_piece(anchor_bends bends, const qv_curve *piece, double t) {
    return (border_point){piece, t, way_through(bends, qv_piece_point(piece, t))};
}

/* By golden sections. The way is convex along a segment, and nearly so along a short arc. */
static border_point best_point_of_piece(anchor_bends bends, const qv_curve *piece) {
    const double golden = 0.3819660112501051; /* (3 - sqrt 5) / 2 */
    double near_end = 0, far_end = 1;
    border_point best = point_of_piece(bends, piece, golden);

    for (int i = 0; i < GOLDEN_SECTIONS; i++) {
        border_point other = point_of_piece(bends, piece, best.t + golden * (far_end - best.t));
        if (other.length < best.length) {
            near_end = best.t;
            best = other;
        } else {
            far_end = near_end;
            near_end = other.t;
        }
    }

    for (int end = 0; end <= 1; end++) {
        border_point other = point_of_piece(bends, piece, end);
        if (other.length < best.length) best = other;
    }
    return best;
}

static double least_way_through_box(anchor_bends bends, qv_box box) {
    return qv_distance_to_box(bends.in, box) +
           (bends.has_out ? qv_distance_to_box(bends.out, box) : 0);
}

static qv_point bend_toward(qv_planner *planner, qv_id anchor, qv_id neighbour) {
    const qv_polyline *line = &planner->probe;
    qv_point at = planner->place[anchor].at;
    qv_walk_leg(planner, anchor, neighbour, &planner->probe);
    if (planner->pool->failed) return at;

    size_t i = 1;
    while (i + 1 < line->count &&
           qv_distance(at, line->point[i]) < BEND_AT_ANCHOR * planner->map->tolerance)
        i++;
    return line->point[i];
}

/* ---- Moves ----------------------------------------------------------------------------------- */

static void wake_stop(const slider *slide, qv_id index) {
    qv_id goal = qv_goal_of_stop(slide->draft, index);
    if (goal != QV_NONE) slide->is_at_rest[goal] = false;
}

static void wake_round_stop(const slider *slide, qv_id index) {
    for (qv_id i = index - 1; i <= index + 1; i++) wake_stop(slide, i);
}

/* Moves an anchor if that gains. If only a goal that would be lost prevents it, that is `missed`.
 */
static bool try_move(const slider *slide, qv_id index, const qv_curve *piece, double t,
                     qv_id *missed) {
    qv_planner *planner = slide->planner;
    qv_draft *draft = slide->draft;
    qv_id goal = qv_goal_of_stop(draft, index);
    qv_point at;
    if (!qv_find_stop_on(planner, goal, piece, t, &at)) return false;

    qv_id place = qv_add_place(planner, at, at, goal);
    double both_legs = draft->leg_length[index] + draft->leg_length[index + 1];
    double moved = qv_leg_length(planner, draft->stop[index - 1], place) +
                   qv_leg_length(planner, place, draft->stop[index + 1]);
    if (planner->pool->failed || moved >= (1 - LEAST_SLIDE_GAIN) * both_legs) return false;

    *missed = qv_draft_try_instead(draft, index, place);
    if (*missed == QV_NONE) wake_round_stop(slide, index);
    return *missed == QV_NONE;
}

/* Pins a goal on whichever of an anchor's legs sees it. Returns the anchor's new index. */
static qv_id pin_beside(const slider *slide, qv_id index, qv_id goal) {
    if (qv_draft_pin(slide->draft, index, goal)) return index + 1;
    qv_draft_pin(slide->draft, index + 1, goal);
    return index;
}

/* Moves along a piece that the anchor is on. Returns whether it moved. */
static bool slide_along(const slider *slide, qv_id index, border_point here, border_point best) {
    qv_id missed = QV_NONE;
    for (int halvings = 0; halvings <= MOST_MOVE_HALVINGS; halvings++) {
        double t = here.t + ldexp(best.t - here.t, -halvings);
        if (try_move(slide, index, best.piece, t, &missed)) return true;
    }
    if (missed == QV_NONE) return false;

    qv_id count_before = slide->draft->stop_count;
    index = pin_beside(slide, index, missed);
    if (slide->draft->stop_count == count_before) return false;

    slide->is_at_rest[missed] = false;
    for (int halvings = 0; halvings <= MOST_MOVE_HALVINGS; halvings++) {
        double t = here.t + ldexp(best.t - here.t, -halvings);
        if (try_move(slide, index, best.piece, t, &missed)) return true;
    }
    return false;
}

static bool slide_anchor(const slider *slide, qv_id index) {
    qv_planner *planner = slide->planner;
    const qv_id *stop = slide->draft->stop;
    const qv_goal *goal = &planner->goal[qv_goal_of_stop(slide->draft, index)];
    qv_point at = planner->place[stop[index]].at;
    if (goal->piece_count == 0) return false;

    anchor_bends bends = {.in = bend_toward(planner, stop[index], stop[index - 1]),
                          .out = bend_toward(planner, stop[index], stop[index + 1]),
                          .has_out = !qv_is_open_end(planner, stop[index + 1])};
    const qv_draft *draft = slide->draft;
    double needed = way_through(bends, at) -
                    LEAST_SLIDE_GAIN * (draft->leg_length[index] + draft->leg_length[index + 1]);
    double near = BEND_AT_ANCHOR * planner->map->tolerance;
    qv_id count_before = draft->stop_count;

    border_point others[OTHER_PIECES_TRIED + 1];
    int other_count = 0;
    for (qv_id i = 0; i < goal->piece_count; i++) {
        const qv_curve *piece = &planner->piece[goal->first_piece + i];
        if (least_way_through_box(bends, qv_box_of_piece(goal, i)) >= needed) continue;

        planner->steps += STEPS_FOR_SECTIONS;
        border_point best = best_point_of_piece(bends, piece);
        if (best.length >= needed) continue;

        if (qv_distance_to_box(at, qv_box_of_piece(goal, i)) <= near) {
            border_point here = best_point_of_piece((anchor_bends){.in = at}, piece);
            if (here.length <= near + 1e-6 * qv_piece_length(piece)) {
                if (slide_along(slide, index, here, best)) return true;
                if (draft->stop_count != count_before) return false;
                continue;
            }
        }

        int k = other_count;
        for (; k > 0 && others[k - 1].length > best.length; k--) others[k] = others[k - 1];
        others[k] = best;
        other_count += other_count < OTHER_PIECES_TRIED;
    }

    qv_id missed;
    for (int k = 0; k < other_count; k++)
        if (try_move(slide, index, others[k].piece, others[k].t, &missed)) return true;
    return false;
}

/* ---- Sweeps ---------------------------------------------------------------------------------- */

/* Returns whether any anchor moved. */
static bool sweep_anchors(const slider *slide) {
    qv_draft *draft = slide->draft;
    bool has_moved = false;
    for (qv_id i = 1; i + 1 < draft->stop_count && !slide->planner->pool->failed; i++) {
        qv_id goal = qv_goal_of_stop(draft, i);
        if (slide->is_at_rest[goal]) continue;
        slide->is_at_rest[goal] = true;

        if (qv_draft_try_instead(draft, i, QV_NONE) != QV_NONE) {
            has_moved |= slide_anchor(slide, i);
            continue;
        }
        wake_stop(slide, i);
        wake_stop(slide, --i);
        has_moved = true;
    }
    return has_moved;
}

bool qv_slide_anchors(qv_draft *draft) {
    qv_planner *planner = draft->planner;
    slider slide = {.draft = draft, .planner = planner};
    if (!QV_NEW_ZERO(planner->pool, slide.is_at_rest, planner->goal_count)) return false;

    for (int sweep = 0; sweep < MOST_SWEEPS && qv_planner_goes_on(planner, planner->done); sweep++)
        if (!sweep_anchors(&slide)) break;

    qv_pool_free(planner->pool, slide.is_at_rest);
    return qv_planner_goes_on(planner, planner->done);
}
