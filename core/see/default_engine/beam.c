/* Follows beams from triangle to triangle. beam.h has the idea, and follow_beam is the loop.
 *
 * Where a beam splits, its right part goes on and its left part waits on a stack in the workspace.
 * A third of the time of a `see` is spent here, so the loop's steps are all inlined. */
#include "see/default_engine/beam.h"

#include "see/default_engine/stopping.h"

/* These were found by trial, and affect only speed. */
enum {
    /* Triangles between checkpoints. Most beams end sooner, and never pay for one. */
    CHECKPOINT_SPACING = 14,

    /* Checkpoints judge by the straight distance from the source. That tells little where the best
     * walk is longer than the straight line to the target, and they are then this far apart. */
    WIDE_CHECKPOINT_SPACING = 40
};

/* The loop's variables. Only inlined steps see this, so most of its members live in registers. */
typedef struct beam_loop {
    qv_beam_search *search;

    /* Copies of what each step reads, which spare it a chain of pointers. */
    const qv_edge *edges;
    const qv_point *points;
    const float *inflow;
    const qv_prospects *prospects;
    qv_point eye;
    double error; /* of a side test against any line from the eye */

    size_t depth; /* of the stack */
    uint64_t steps;
} beam_loop;

/* The far part of the triangle that a beam has entered. */
typedef struct beam_fork {
    qv_id exit[2];  /* by side */
    qv_id corner;   /* between them */
    qv_point along; /* from the eye to that */
} beam_fork;

/* ---- Across one triangle --------------------------------------------------------------------- */

/* Reasons 1 and 2 of stopping.h. */
QV_INLINE bool is_open_to_beam(const beam_loop *loop, const qv_beam *beam, qv_id exit) {
    return qv_has_prospect(loop->search, beam->octants, loop->prospects[exit]);
}

/* Whether the fork's corner is on or beyond one of the beam's sides. The beam then passes the edge
 * on that side, and takes its inflow.
 *
 * If the corner lies exactly on the side, a line of sight of no width may start there. Walks can
 * come up to such a line from either hand, so its window gets an inflow of 0. */
QV_INLINE bool passes_edge(const beam_loop *loop, qv_beam *beam, int side, beam_fork fork) {
    qv_beam_side *line = &beam->side[side];
    double offset = qv_cross(line->along, fork.along);
    if (QV_RARELY(fabs(offset) <= loop->error)) {
        offset = qv_orient(loop->eye, loop->points[line->corner], loop->points[fork.corner]);
        if (offset == 0) line->inflow = 0;
    }

    if (side == QV_LEFT ? offset < 0 : offset > 0) return false;
    qv_lower_inflow(line, loop->inflow[fork.exit[side]]);
    return true;
}

/* The usual step, in which only one exit is open: the one on side `shut` leads to a wall or a dead
 * end. Returns whether the beam goes on. The figure is for a left exit that is shut.
 *
 *        o  \   /           \ o /           \   /  o
 *            \ /             \ /             \ /
 *       passes the edge     is cut           ends                                               */
QV_INLINE bool pass_shut_exit(const beam_loop *loop, qv_beam *beam, int shut, beam_fork fork) {
    int open = qv_other_side(shut);
    if (QV_RARELY(passes_edge(loop, beam, open, fork))) {
        beam->exit = fork.exit[shut];
        return false;
    }

    beam->exit = fork.exit[open];
    if (passes_edge(loop, beam, shut, fork)) return true;

    if (QV_RARELY(beam->side[shut].inflow < INFINITY)) {
        qv_beam piece = *beam;
        qv_cut_beam(&piece, open, fork.corner, fork.along);
        piece.exit = fork.exit[shut];
        qv_add_candidate(loop->search, &piece, shut);
    }
    qv_cut_beam(beam, shut, fork.corner, fork.along);
    return true;
}

/* Splits the beam at the fork, and goes on with its right part. Each part keeps the outer side that
 * it had, with its inflow. If there is no memory, the workspace's pool tells. */
QV_INLINE void split_beam(beam_loop *loop, qv_beam *beam, beam_fork fork) {
    qv_workspace *work = loop->search->query->work;
    if (!QV_RESERVE(&work->pool, work->beams, loop->depth + 1)) return;

    qv_beam *left_part = &work->beams[loop->depth++];
    *left_part = *beam;
    left_part->exit = fork.exit[QV_LEFT];
    qv_cut_beam(left_part, QV_RIGHT, fork.corner, fork.along);
    qv_cut_beam(beam, QV_LEFT, fork.corner, fork.along);
}

/* Starts to load what the beam will read if it leaves by this edge. For a wall it loads what it has
 * already, which spares a branch. */
QV_INLINE void fetch_beyond_exit(const beam_loop *loop, qv_id exit) {
    qv_id across = loop->edges[exit].across;
    qv_id next = qv_choose(across & QV_WALL, exit, across & QV_EDGE_BITS);
    QV_PREFETCH(&loop->edges[next]);
    QV_PREFETCH(&loop->prospects[next]);
}

/* Takes the beam from an entry to its next exit. Returns whether it goes on. */
QV_INLINE bool take_beam_across_triangle(beam_loop *loop, qv_beam *beam, qv_id entry) {
    beam_fork fork = {.exit = {[QV_LEFT] = qv_previous(entry), [QV_RIGHT] = qv_next(entry)}};
    fork.corner = loop->edges[fork.exit[QV_LEFT]].from;
    fork.along = qv_sub(loop->points[fork.corner], loop->eye);
    fetch_beyond_exit(loop, fork.exit[QV_LEFT]);
    fetch_beyond_exit(loop, fork.exit[QV_RIGHT]);

    bool left_is_open = is_open_to_beam(loop, beam, fork.exit[QV_LEFT]);
    bool right_is_open = is_open_to_beam(loop, beam, fork.exit[QV_RIGHT]);
    if (!left_is_open && right_is_open) return pass_shut_exit(loop, beam, QV_LEFT, fork);
    if (left_is_open && !right_is_open) return pass_shut_exit(loop, beam, QV_RIGHT, fork);

    beam->exit = fork.exit[QV_LEFT];
    if (passes_edge(loop, beam, QV_RIGHT, fork)) return left_is_open;
    beam->exit = fork.exit[QV_RIGHT];
    if (passes_edge(loop, beam, QV_LEFT, fork)) return right_is_open;

    split_beam(loop, beam, fork);
    return is_open_to_beam(loop, beam, beam->exit);
}

/* ---- The loop -------------------------------------------------------------------------------- */

/* Follows the beam until its rightmost part stops. */
QV_INLINE void follow_beam(beam_loop *loop, qv_beam *beam, bool has_range) {
    qv_beam_search *search = loop->search;
    for (bool goes_on = is_open_to_beam(loop, beam, beam->exit); goes_on; loop->steps++) {
        if (has_range && qv_is_too_far_out_of_range(search->query, beam->exit)) return;

        qv_id across = loop->edges[beam->exit].across;
        if (QV_RARELY(across & QV_HOURGLASS)) {
            qv_move_beam_along_sleeve(search, beam);
            across = loop->edges[beam->exit].across;
        }

        beam->until_checkpoint--;
        if (QV_RARELY(beam->until_checkpoint == 0) && !qv_pass_checkpoint(search, beam)) return;

        qv_id entry = across & QV_EDGE_BITS;
        if (QV_RARELY(loop->inflow[qv_own_slot(qv_triangle_of(entry))] <= 0))
            qv_meet_origins(search, beam, qv_triangle_of(entry));
        goes_on = take_beam_across_triangle(loop, beam, entry);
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
                      .depth = depth};

    while (loop.depth > 0) {
        qv_beam beam = work->beams[--loop.depth];
        loop.steps = 0;
        follow_beam(&loop, &beam, has_range);

        work->counts[QV_COUNTER_TRIANGLES] += loop.steps;
        qv_hand_over_side(search, &beam, QV_LEFT);
        qv_hand_over_side(search, &beam, QV_RIGHT);
    }
}

/* The loop is compiled twice, so that a query without a range never tests for one. */
static void follow_beams(qv_beam_search *search, size_t depth) {
    if (search->query->range < INFINITY)
        empty_beam_stack(search, depth, true);
    else
        empty_beam_stack(search, depth, false);
}

/* Puts a beam on the stack for each of the target's first cones, which together look all round it,
 * unless it has no prospect. Returns how many there are: 0 if there is no memory. */
static size_t make_first_beams(const qv_beam_search *search) {
    const qv_query *query = search->query;
    const qv_map *map = query->sight;
    qv_workspace *work = query->work;
    qv_first_cones cones = qv_first_cones_of(map, query->target, query->location);
    if (!QV_RESERVE(&work->pool, work->beams, qv_most_first_cones(&cones))) return 0;

    size_t count = 0;
    for (qv_cone cone; qv_next_first_cone(&cones, &cone);) {
        qv_point left = qv_sub(map->point[cone.left], query->target);
        qv_point right = qv_sub(map->point[cone.right], query->target);
        qv_octant_set octants = qv_octants_from(qv_octant(right), qv_octant(left));
        work->beams[count] = (qv_beam){.side = {[QV_LEFT] = {left, cone.left, INFINITY},
                                                [QV_RIGHT] = {right, cone.right, INFINITY}},
                                       .exit = cone.exit,
                                       .checkpoint = QV_NONE,
                                       .until_checkpoint = search->checkpoint_spacing,
                                       .octants = octants};
        count += qv_has_prospect(search, octants, query->source->prospect->beyond[cone.exit]);
    }
    return count;
}

void qv_send_beams(qv_beam_search *search) {
    const qv_query *query = search->query;
    bool is_winding = query->best.length > qv_distance(query->source->at, query->target);
    search->checkpoint_spacing = is_winding ? WIDE_CHECKPOINT_SPACING : CHECKPOINT_SPACING;

    if (query->source->origin_count > 1) qv_meet_origins_beside_target(search);
    follow_beams(search, make_first_beams(search));
}

void qv_resume_beam(qv_beam_search *search, qv_beam beam) {
    search->query->work->beams[0] = beam;
    follow_beams(search, 1);
}
