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

/* In tolerances: an anchor stands on the pieces, and at the corners, that are this near it. */
#define AT_ANCHOR (2 * QV_NEAR_END)

enum {
    MOST_SWEEPS = 40,       /* two anchors close together can go on gaining ever less */
    MOST_MOVE_HALVINGS = 5, /* of a move that has failed */
    MOST_JUMPS = 2,         /* to other pieces, most of which lie behind some wall */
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

static border_point nearest_point_of_piece(qv_point at, const qv_curve *piece) {
    return best_point_of_piece((anchor_bends){.in = at}, piece);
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
           qv_distance(at, line->point[i]) < AT_ANCHOR * planner->map->tolerance)
        i++;
    return line->point[i];
}

static anchor_bends bends_round_anchor(const qv_draft *draft, qv_id index) {
    const qv_id *stop = draft->stop;
    anchor_bends bends = {.has_out = !qv_is_open_end(draft->planner, stop[index + 1])};
    bends.in = bend_toward(draft->planner, stop[index], stop[index - 1]);
    bends.out = bend_toward(draft->planner, stop[index], stop[index + 1]);
    return bends;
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
    double moved = qv_leg_length(planner, draft->stop[index - 1], place) +
                   qv_leg_length(planner, place, draft->stop[index + 1]);
    if (planner->pool->failed || moved >= (1 - LEAST_SLIDE_GAIN) * qv_both_legs(draft, index))
        return false;

    *missed = qv_draft_try_instead(draft, index, place);
    if (*missed == QV_NONE) wake_round_stop(slide, index);
    return *missed == QV_NONE;
}

/* Tries a move along a piece, and then ever smaller parts of it. */
static bool try_moves_toward(const slider *slide, qv_id index, border_point here, border_point best,
                             qv_id *missed) {
    for (int halvings = 0; halvings <= MOST_MOVE_HALVINGS; halvings++) {
        double t = here.t + ldexp(best.t - here.t, -halvings);
        if (try_move(slide, index, best.piece, t, missed)) return true;
    }
    return false;
}

/* Moves an anchor along a piece that it is on. Returns whether the draft has changed, as it may
 * have by a pin alone. */
static bool slide_along(const slider *slide, qv_id index, border_point here, border_point best) {
    qv_id missed = QV_NONE;
    if (try_moves_toward(slide, index, here, best, &missed)) return true;
    if (missed == QV_NONE) return false;

    if (qv_draft_pin(slide->draft, index, missed))
        index++;
    else if (!qv_draft_pin(slide->draft, index + 1, missed))
        return false;

    slide->is_at_rest[missed] = false;
    try_moves_toward(slide, index, here, best, &missed);
    return true;
}

/* The best few points of the pieces that an anchor is not on, in order. */
typedef struct jump_list {
    border_point point[MOST_JUMPS + 1];
    int count;
} jump_list;

static void offer_jump(jump_list *jumps, border_point point) {
    int rank = jumps->count;
    for (; rank > 0 && jumps->point[rank - 1].length > point.length; rank--)
        jumps->point[rank] = jumps->point[rank - 1];
    jumps->point[rank] = point;
    if (jumps->count < MOST_JUMPS) jumps->count++;
}

/* Returns whether the draft has changed. */
static bool slide_anchor(const slider *slide, qv_id index) {
    qv_planner *planner = slide->planner;
    const qv_draft *draft = slide->draft;
    const qv_goal *goal = &planner->goal[qv_goal_of_stop(draft, index)];
    if (goal->piece_count == 0) return false;

    qv_point at = planner->place[draft->stop[index]].at;
    anchor_bends bends = bends_round_anchor(draft, index);
    double needed = way_through(bends, at) - LEAST_SLIDE_GAIN * qv_both_legs(draft, index);

    jump_list jumps = {.count = 0};
    for (qv_id i = 0; i < goal->piece_count; i++) {
        const qv_curve *piece = &planner->piece[goal->first_piece + i];
        if (least_way_through_box(bends, qv_box_of_piece(goal, i)) >= needed) continue;

        planner->steps += STEPS_FOR_SECTIONS;
        border_point best = best_point_of_piece(bends, piece);
        if (best.length >= needed) continue;

        if (qv_distance_to_curve(piece, at) > AT_ANCHOR * planner->map->tolerance)
            offer_jump(&jumps, best);
        else if (slide_along(slide, index, nearest_point_of_piece(at, piece), best))
            return true;
    }

    qv_id missed;
    for (int i = 0; i < jumps.count; i++)
        if (try_move(slide, index, jumps.point[i].piece, jumps.point[i].t, &missed)) return true;
    return false;
}

/* ---- Sweeps ---------------------------------------------------------------------------------- */

/* Returns whether the draft has changed. */
static bool sweep_anchors(const slider *slide) {
    qv_draft *draft = slide->draft;
    bool has_changed = false;
    for (qv_id i = 1; i + 1 < draft->stop_count && !slide->planner->pool->failed; i++) {
        qv_id goal = qv_goal_of_stop(draft, i);
        if (slide->is_at_rest[goal]) continue;
        slide->is_at_rest[goal] = true;

        if (qv_draft_try_instead(draft, i, QV_NONE) != QV_NONE) {
            has_changed |= slide_anchor(slide, i);
            continue;
        }
        wake_stop(slide, i);
        wake_stop(slide, --i);
        has_changed = true;
    }
    return has_changed;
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
