/* Follows beams from triangle to triangle. beam.h has the idea, and follow_beam is the loop.
 *
 * Where a beam splits, its right part goes on and its left part waits on a stack in the workspace.
 * A third of the time of a `see` is spent here, so the loop's steps are all inlined. */
#include "see/default_engine/beam.h"

#include "common/source/cursor.h"
#include "common/visibility/passage.h"
#include "see/default_engine/stopping.h"

/* These were found by trial, and affect only speed. */
enum {
    /* Triangles between checkpoints. Most beams end sooner, and never pay for one. */
    CHECKPOINT_SPACING = 12,
    /* A query that has made this many checkpoints has long beams, and spaces the rest wider. */
    CLOSE_CHECKPOINTS = 4,
    WIDE_CHECKPOINT_SPACING = 16,
    /* Room on the stack beyond the first beams, so that it seldom has to grow. */
    SPARE_BEAMS = 64
};

/* A side of a beam that starts at a corner, and has passed nothing yet. */
static qv_beam_side new_beam_side(const qv_query *query, qv_id corner, qv_point at) {
    return (qv_beam_side){
        .corner = corner, .inflow = INFINITY, .octant = qv_octant(qv_sub(at, query->target))};
}

/* A side without an inflow borders a pocket that no walk comes out of. */
QV_INLINE void hand_over_side(qv_beam_search *search, const qv_beam *beam, int side) {
    if (beam->side[side].inflow < INFINITY) qv_add_candidate(search, beam, side);
}

QV_INLINE void lower_side_inflow(qv_beam_side *side, float inflow) {
    side->inflow = inflow < side->inflow ? inflow : side->inflow;
}

/* ---- Hourglasses ----------------------------------------------------------------------------- */

/* Moves the beam's exit as far along its sleeve as quiet hourglasses take it. No walk comes into
 * one of those from the side. So no corner in it casts a window that matters there, and the beam's
 * sides gain no inflow. All that counts is the part of the beam that comes out at the far end. */
static void move_beam_along_sleeve(qv_beam_search *search, qv_beam *beam) {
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
        if (sides[side].corner != beam->side[side].corner) hand_over_side(search, beam, side);

    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        if (sides[side].corner != beam->side[side].corner)
            beam->side[side] = new_beam_side(query, sides[side].corner, sides[side].at);
    beam->exit = qv_traversal_exit(map, &traversal);
}

/* ---- Checkpoints ----------------------------------------------------------------------------- */

/* Leaves the beam with no side to hand over. */
static void drop_beam(qv_beam *beam) {
    beam->side[QV_LEFT].inflow = INFINITY;
    beam->side[QV_RIGHT].inflow = INFINITY;
}

/* Leaves a checkpoint, and acts on reasons 4 to 6 of stopping.h. Returns whether the beam goes on.
 * If not, its sides are ready to be handed over. */
static bool pass_checkpoint(qv_beam_search *search, qv_beam *beam) {
    const qv_query *query = search->query;
    qv_workspace *work = query->work;
    beam->until_checkpoint =
        search->checkpoint_count < CLOSE_CHECKPOINTS ? CHECKPOINT_SPACING : WIDE_CHECKPOINT_SPACING;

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
        lower_side_inflow(&beam->side[QV_LEFT], back_through_exit);
        lower_side_inflow(&beam->side[QV_RIGHT], back_through_exit);
        return false;
    }

    /* A beam that waits lives on as a copy in the queue. */
    if (fate == QV_BEAM_WAITS) qv_set_beam_aside(search, beam, bound);
    drop_beam(beam);
    return false;
}

/* ---- The steps of the loop ------------------------------------------------------------------- */

/* The loop's variables. Only inlined steps see this, so its members live in registers. Whatever is
 * not inlined works on a copy of the beam. */
typedef struct beam_loop {
    qv_beam_search *search;

    /* Copies of what each step reads, which spare it a chain of pointers. */
    const qv_edge *edges;
    const qv_point *points;
    const float *inflow;
    const qv_prospects *prospects;
    qv_point eye;
    double error; /* of a side test against any line from the eye */

    size_t depth, room; /* of the stack */

    /* The beam that is being followed. */
    qv_beam beam;
    qv_point left, right; /* from the eye to the corners of its sides */
    uint64_t steps;
    uint64_t next_prospect_step; /* prospects are not read until `steps` is this */
} beam_loop;

QV_INLINE void take_up_beam(beam_loop *loop, const qv_beam *beam) {
    loop->beam = *beam;
    loop->left = qv_sub(loop->points[beam->side[QV_LEFT].corner], loop->eye);
    loop->right = qv_sub(loop->points[beam->side[QV_RIGHT].corner], loop->eye);
}

QV_INLINE void end_beam(qv_beam_search *search, qv_beam beam) {
    if (beam.side[QV_LEFT].inflow == INFINITY && beam.side[QV_RIGHT].inflow == INFINITY) return;

    qv_beam copy = beam;
    hand_over_side(search, &copy, QV_LEFT);
    hand_over_side(search, &copy, QV_RIGHT);
}

/* Reasons 1 and 2 of stopping.h. `across` is that of the beam's exit. */
QV_INLINE bool is_dead_end_for_beam(const beam_loop *loop, qv_beam beam, qv_id across) {
    if (across & QV_WALL) return true;
    return loop->steps >= loop->next_prospect_step &&
           qv_has_no_prospect(loop->search, beam.side[QV_RIGHT].octant, beam.side[QV_LEFT].octant,
                              loop->prospects[across & QV_EDGE_BITS].in);
}

QV_INLINE void leap_hourglasses(beam_loop *loop) {
    const qv_map *map = loop->search->query->sight;
    qv_beam copy = loop->beam;
    move_beam_along_sleeve(loop->search, &copy);
    if (copy.exit == loop->beam.exit) return;
    take_up_beam(loop, &copy);

    /* It may have come a long way, so it is judged at once. */
    loop->beam.until_checkpoint = 1;

    /* If the leap ended inside a long sleeve, the beam ends within a few thin triangles. Their
     * prospects are all alike, and reading each would cost a cache miss. */
    qv_id triangle = qv_triangle_of(qv_twin(map, copy.exit));
    if (triangle > 0 && qv_sleeve(map, triangle + 1) == qv_sleeve(map, triangle - 1))
        loop->next_prospect_step = loop->steps + QV_LEAF_TRIANGLES;
}

/* Returns whether the beam goes on. */
QV_INLINE bool count_down_to_checkpoint(beam_loop *loop) {
    loop->beam.until_checkpoint--;
    if (QV_USUALLY(loop->beam.until_checkpoint > 0)) return true;

    qv_beam copy = loop->beam;
    bool goes_on = pass_checkpoint(loop->search, &copy);
    loop->beam = copy;
    return goes_on;
}

/* A walk from an origin in this triangle comes in by no edge at all. It gives an inflow of 0 to the
 * side that the origin is hidden behind. An origin in the beam is in sight; a lone one never is, or
 * no beam would have been sent. */
static void meet_origins(qv_beam_search *search, qv_beam *beam, qv_id triangle) {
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

QV_INLINE void note_source_in_triangle(beam_loop *loop, qv_id triangle) {
    if (QV_USUALLY(loop->inflow[qv_own_slot(triangle)] != 0)) return;

    qv_beam copy = loop->beam;
    meet_origins(loop->search, &copy, triangle);
    loop->beam = copy;
}

/* Starts to load what the beam will read if it leaves by this edge. For a wall it loads what it has
 * already, which spares a branch. */
QV_INLINE void fetch_beyond_exit(const beam_loop *loop, qv_id exit) {
    qv_id across = loop->edges[exit].across;
    qv_id next = qv_choose(across & QV_WALL, exit, across & QV_EDGE_BITS);
    QV_PREFETCH(&loop->edges[next]);
    QV_PREFETCH(&loop->prospects[next]);
    QV_PREFETCH(&loop->inflow[next]);
}

/* Which side of one of the beam's sides a corner is on. If it lies exactly on that, a line of sight
 * of no width may start there. Walks can come up to such a line from either hand, so its window
 * gets an inflow of 0 and is never ruled out by that. */
QV_INLINE double offset_from_beam_side(beam_loop *loop, int side, qv_id corner, qv_point along) {
    double offset = qv_cross(side == QV_LEFT ? loop->left : loop->right, along);
    if (QV_USUALLY(fabs(offset) > loop->error)) return offset;

    offset = qv_orient(loop->eye, loop->points[loop->beam.side[side].corner], loop->points[corner]);
    if (offset == 0) loop->beam.side[side].inflow = 0;
    return offset;
}

/* Splits the beam at a corner, and goes on with its right part. Each part keeps the outer side that
 * it had, with its inflow. Most left parts end at once. Returns false if there is no memory. */
QV_INLINE bool split_beam(beam_loop *loop, qv_id corner, qv_point along, qv_id left_exit) {
    qv_beam_side between = {.corner = corner, .inflow = INFINITY, .octant = qv_octant(along)};
    qv_beam left_part = loop->beam;
    left_part.side[QV_RIGHT] = between;
    left_part.exit = left_exit;
    loop->beam.side[QV_LEFT] = between;
    loop->left = along;

    if (is_dead_end_for_beam(loop, left_part, loop->edges[left_exit].across)) {
        end_beam(loop->search, left_part);
        return true;
    }

    qv_workspace *work = loop->search->query->work;
    if (QV_RARELY(loop->depth == loop->room)) {
        loop->room *= 2;
        if (!QV_RESERVE(&work->pool, work->beams, loop->room)) return false;
    }
    work->beams[loop->depth++] = left_part;
    return true;
}

/* Takes the beam from an entry to its next exit. Unless it splits, it passes the other edge on the
 * hidden side of one of its sides. Returns false if there is no memory. */
QV_INLINE bool take_beam_across_triangle(beam_loop *loop, qv_id entry) {
    qv_id left_exit = qv_previous(entry), right_exit = qv_next(entry);
    qv_id opposite = loop->edges[left_exit].from;
    qv_point along = qv_sub(loop->points[opposite], loop->eye);
    fetch_beyond_exit(loop, right_exit);
    fetch_beyond_exit(loop, left_exit);

    if (offset_from_beam_side(loop, QV_RIGHT, opposite, along) <= 0) {
        lower_side_inflow(&loop->beam.side[QV_RIGHT], loop->inflow[right_exit]);
        loop->beam.exit = left_exit;
        return true;
    }

    loop->beam.exit = right_exit;
    if (offset_from_beam_side(loop, QV_LEFT, opposite, along) >= 0) {
        lower_side_inflow(&loop->beam.side[QV_LEFT], loop->inflow[left_exit]);
        return true;
    }
    return split_beam(loop, opposite, along, left_exit);
}

/* ---- The loop -------------------------------------------------------------------------------- */

/* Follows the beam until its rightmost part stops. Returns false if there is no memory. */
QV_INLINE bool follow_beam(beam_loop *loop, bool has_range) {
    for (loop->steps = 0, loop->next_prospect_step = 0;; loop->steps++) {
        qv_id across = loop->edges[loop->beam.exit].across;
        if (is_dead_end_for_beam(loop, loop->beam, across)) return true;
        if (has_range && qv_is_too_far_out_of_range(loop->search->query, loop->beam.exit))
            return true;

        if (QV_RARELY(across & QV_HOURGLASS)) {
            leap_hourglasses(loop);
            across = loop->edges[loop->beam.exit].across;
        }
        if (!count_down_to_checkpoint(loop)) return true;

        qv_id entry = across & QV_EDGE_BITS;
        note_source_in_triangle(loop, qv_triangle_of(entry));
        if (!take_beam_across_triangle(loop, entry)) return false;
    }
}

QV_INLINE void empty_beam_stack(qv_beam_search *search, size_t depth, bool has_range) {
    const qv_query *query = search->query;
    qv_workspace *work = query->work;
    beam_loop loop = {.search = search,
                      .edges = query->sight->edge,
                      .points = query->sight->point,
                      .inflow = query->source->inflow,
                      .prospects = query->source->prospect->beyond,
                      .eye = query->target,
                      .error = qv_sight_error(query->sight),
                      .depth = depth,
                      .room = depth + SPARE_BEAMS};

    while (loop.depth > 0) {
        take_up_beam(&loop, &work->beams[--loop.depth]);
        if (!follow_beam(&loop, has_range)) return;
        work->counts[QV_COUNTER_TRIANGLES] += loop.steps;
        end_beam(search, loop.beam);
    }
}

/* The loop is compiled twice, so that a query without a range never tests for one. */
static void follow_beams(qv_beam_search *search, size_t depth) {
    if (search->query->range < INFINITY)
        empty_beam_stack(search, depth, true);
    else
        empty_beam_stack(search, depth, false);
}

/* Puts a beam on the stack for each of the target's first cones, which together look all round it.
 * Every later beam is a part of one of these, so this is the place to limit the directions of
 * sight. Returns how many there are: 0 if there is no memory. */
static size_t make_first_beams(const qv_query *query) {
    const qv_map *map = query->sight;
    qv_workspace *work = query->work;
    qv_first_cones cones = qv_first_cones_of(map, query->target, query->location);
    if (!QV_RESERVE(&work->pool, work->beams, qv_most_first_cones(&cones) + SPARE_BEAMS)) return 0;

    size_t count = 0;
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) {
        work->beams[count++] = (qv_beam){
            .side = {[QV_LEFT] = new_beam_side(query, cone.left, map->point[cone.left]),
                     [QV_RIGHT] = new_beam_side(query, cone.right, map->point[cone.right])},
            .exit = cone.exit,
            .checkpoint = QV_NONE,
            .until_checkpoint = CHECKPOINT_SPACING};
    }
    return count;
}

/* Beams start at the far edges of the target's own triangles, so they meet no origin in those. */
static void meet_origins_beside_target(qv_beam_search *search) {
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

void qv_send_beams(qv_beam_search *search) {
    if (search->query->source->origin_count > 1) meet_origins_beside_target(search);
    follow_beams(search, make_first_beams(search->query));
}

void qv_resume_beam(qv_beam_search *search, qv_beam beam) {
    search->query->work->beams[0] = beam;
    follow_beams(search, 1);
}
