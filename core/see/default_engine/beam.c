/* Follows beams from triangle to triangle. beam.h has the idea, and follow_top_beam is the loop.
 *
 * Beams lie on a stack in the workspace. Where the one on top splits, its left part stays where it
 * is and its right part goes on above it. Nearly half the time of a `see` is spent here, so the
 * loop's steps are all inlined. */
#include "see/default_engine/beam.h"

#include "common/source/cursor.h"
#include "common/visibility/passage.h"
#include "see/default_engine/stopping.h"

/* These were found by trial, and affect only speed. */
enum {
    /* Triangles between checkpoints. Most beams end sooner, and never pay for one. */
    CHECKPOINT_SPACING = 8,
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

/* The loop's variables. Only inlined steps see this, so its members live in registers. */
typedef struct beam_loop {
    qv_beam_search *search;

    /* Copies of what each step reads, which spare it a chain of pointers. */
    const qv_edge *edges;
    const qv_point *points;
    const float *inflow;
    uint16_t (*prospects)[QV_OCTANTS];
    qv_eye eye;
    bool fetches_ahead;

    size_t depth, room; /* of the stack */
    uint64_t steps;     /* triangles crossed by the beam on top */

    /* The beam on top of the stack. */
    qv_beam *beam;
    qv_id exit;  /* the half-edge by which it leaves its triangle */
    qv_id entry; /* the twin of that, by which it enters the next */
    qv_sightline left, right;
    uint64_t next_prospect_step; /* prospects are not read until `steps` is this */
} beam_loop;

QV_INLINE void aim_sightlines(beam_loop *loop) {
    loop->left = qv_sightline_to(loop->eye, &loop->points[loop->beam->side[QV_LEFT].corner]);
    loop->right = qv_sightline_to(loop->eye, &loop->points[loop->beam->side[QV_RIGHT].corner]);
}

/* Reasons 1 to 3 of stopping.h. `across` is that of the beam's exit. */
QV_INLINE bool beam_ends_at_exit(const beam_loop *loop, qv_id across, bool has_range) {
    if (across & QV_WALL) return true;
    if (loop->steps >= loop->next_prospect_step &&
        qv_has_no_prospect(loop->search, loop->beam, loop->prospects[loop->entry]))
        return true;
    return has_range && qv_is_too_far_out_of_range(loop->search->query, loop->exit);
}

QV_INLINE void leap_hourglasses(beam_loop *loop) {
    const qv_map *map = loop->search->query->sight;
    move_beam_along_sleeve(loop->search, loop->beam);
    aim_sightlines(loop);
    loop->entry = qv_twin(map, loop->beam->exit);

    /* It may have come a long way, so it is judged at once. */
    loop->beam->until_checkpoint = 1;

    /* If the leap ended inside the sleeve, the beam ends within a few thin triangles. Their
     * prospects are all alike, and reading each would cost a cache miss. */
    qv_id triangle = qv_triangle_of(loop->entry);
    if (triangle > 0 && qv_sleeve(map, triangle + 1) == qv_sleeve(map, triangle - 1))
        loop->next_prospect_step = loop->steps + QV_LEAF_TRIANGLES;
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

QV_INLINE void note_source_in_triangle(beam_loop *loop) {
    qv_id triangle = qv_triangle_of(loop->entry);
    if (QV_RARELY(loop->inflow[qv_own_slot(triangle)] == 0))
        meet_origins(loop->search, loop->beam, triangle);
}

/* Starts to load what the beam will read if it leaves by this edge. For a wall it loads what it has
 * already, which spares a branch. */
QV_INLINE void fetch_beyond_exit(const beam_loop *loop, qv_id exit) {
    qv_id across = loop->edges[exit].across;
    qv_id next = across & QV_WALL ? loop->entry : across & QV_EDGE_BITS;
    QV_PREFETCH(&loop->edges[next]);
    QV_PREFETCH(loop->prospects[next]);
    QV_PREFETCH(&loop->inflow[next]);
}

/* The beam passes an edge on the hidden side of one of its sides. If the corner at the far end of
 * that edge lies exactly on the side, a line of sight of no width may start there. Walks can come
 * up to such a line from either hand, so its window gets an inflow of 0 and is never ruled out by
 * that. */
QV_INLINE void pass_hidden_edge(beam_loop *loop, int side, qv_id edge, qv_cone_step step) {
    lower_side_inflow(&loop->beam->side[side], loop->inflow[edge]);
    if (QV_RARELY(step.offset == 0)) loop->beam->side[side].inflow = 0;
}

/* Splits the beam at a corner, and goes on with its right part. Each part keeps the outer side that
 * it had, with its inflow. Returns false if there is no memory. */
QV_INLINE bool split_beam(beam_loop *loop, qv_id corner, qv_id left_exit) {
    if (loop->depth == loop->room) {
        qv_workspace *work = loop->search->query->work;
        loop->room *= 2;
        if (!QV_RESERVE(&work->pool, work->beams, loop->room)) return false;
        loop->beam = &work->beams[loop->depth - 1];
    }

    loop->left = qv_sightline_to(loop->eye, &loop->points[corner]);
    qv_beam_side between = {
        .corner = corner, .inflow = INFINITY, .octant = qv_octant(loop->left.along)};

    qv_beam *left_part = loop->beam;
    qv_beam *right_part = left_part + 1;
    *right_part = *left_part;
    right_part->side[QV_LEFT] = between;
    left_part->side[QV_RIGHT] = between;
    left_part->exit = left_exit;

    loop->beam = right_part;
    loop->depth++;
    return true;
}

/* Takes the beam from its entry to its next exit. Returns false if there is no memory. */
QV_INLINE bool take_beam_across_triangle(beam_loop *loop) {
    qv_id left_exit = qv_previous(loop->entry);
    qv_id right_exit = qv_next(loop->entry);
    qv_id opposite = loop->edges[left_exit].from;
    if (loop->fetches_ahead) {
        fetch_beyond_exit(loop, right_exit);
        fetch_beyond_exit(loop, left_exit);
    }

    qv_cone_step step = qv_step_cone(loop->eye, loop->right, loop->left, loop->points[opposite]);
    if (step.way == QV_CONE_GOES_LEFT) {
        pass_hidden_edge(loop, QV_RIGHT, right_exit, step);
        loop->exit = left_exit;
        return true;
    }

    loop->exit = right_exit;
    if (step.way == QV_CONE_GOES_RIGHT) {
        pass_hidden_edge(loop, QV_LEFT, left_exit, step);
        return true;
    }
    return split_beam(loop, opposite, left_exit);
}

/* ---- The loop -------------------------------------------------------------------------------- */

/* Follows the beam on top of the stack until it stops, and leaves on top the part that did. Returns
 * false if there is no memory. */
QV_INLINE bool follow_top_beam(beam_loop *loop, bool has_range) {
    loop->exit = loop->beam->exit;
    loop->next_prospect_step = loop->steps;
    aim_sightlines(loop);

    for (;; loop->steps++) {
        qv_id across = loop->edges[loop->exit].across;
        loop->beam->exit = loop->exit;
        loop->entry = across & QV_EDGE_BITS;
        if (beam_ends_at_exit(loop, across, has_range)) return true;

        if (QV_RARELY(across & QV_HOURGLASS)) leap_hourglasses(loop);

        loop->beam->until_checkpoint--;
        bool is_at_checkpoint = loop->beam->until_checkpoint == 0;
        if (QV_RARELY(is_at_checkpoint) && !pass_checkpoint(loop->search, loop->beam)) return true;

        note_source_in_triangle(loop);
        if (!take_beam_across_triangle(loop)) return false;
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
                      .eye = qv_eye_in(query->sight, query->target),
                      .fetches_ahead = qv_is_large(query->source),
                      .depth = depth,
                      .room = depth + SPARE_BEAMS};

    for (; loop.depth > 0; loop.depth--) {
        loop.beam = &work->beams[loop.depth - 1];
        if (!follow_top_beam(&loop, has_range)) return;
        work->counts[QV_COUNTER_TRIANGLES] += loop.steps;
        loop.steps = 0;
        hand_over_side(search, loop.beam, QV_LEFT);
        hand_over_side(search, loop.beam, QV_RIGHT);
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
