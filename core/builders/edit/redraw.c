/* Cuts the strokes near a change into pieces again.
 *
 * A stroke that comes near an added or removed one is redrawn: it starts afresh from its two ends.
 * Those near a redrawn one are noded with it as they stand, so that it passes through the crossings
 * that they already have. If one of them is bent after all, it is redrawn too, and the ring of near
 * ones widens. No piece strays far from its stroke, so all the rest cannot be touched. */
#include "builders/edit/edit.h"
#include "builders/overlay/node.h"
#include "builders/shapes/edge_tree.h"
#include "builders/shapes/point_table.h"
#include "builders/shapes/sides.h"

/* How near counts, as a share of the largest coordinate. Noding moves a piece by at most 2^13 times
 * QV_SNAP_SHARE in all, and a weld by much less. This is twice that for each of two strokes. */
static const double NEAR_SHARE = 0x1p-29;

typedef struct redrawing {
    qv_change *change;
    qv_job *job;
    double near;
    qv_shapes standing, redrawn; /* a line for each such stroke, in the order of the strokes */
    qv_point_table vertex_at;    /* the x of a value is a vertex */
} redrawing;

/* Some of the strokes, for searching. The `ring` of an edge is its stroke. */
typedef struct stroke_index {
    qv_ring_edges edges;
    qv_edge_tree tree;
    qv_box surroundings;
} stroke_index;

static unsigned state_bit(qv_stroke_state state) {
    return 1u << state;
}

static bool index_strokes(const redrawing *r, unsigned states, stroke_index *index) {
    *index = (stroke_index){.edges.pool = r->job->pool};
    for (qv_id i = 0; i < r->change->strokes.count; i++) {
        const qv_stroke *stroke = &r->change->strokes.items[i];
        if (!(states & state_bit(stroke->state))) continue;
        if (!QV_PUSH(index->edges, ((qv_ring_edge){stroke->a, stroke->b, i, 0}))) return false;
    }

    qv_edge_tree tree;
    if (!qv_edge_tree_build(&tree, &index->edges, NULL)) return false;
    index->tree = tree;
    index->surroundings = qv_widened_box(tree.boxes[1], r->near);
    return true;
}

static void free_stroke_index(stroke_index *index) {
    qv_edge_tree_free(&index->tree);
    QV_DISCARD(index->edges);
}

/* Whether both ends of a segment are more than `near` to one side of an edge's line. */
static bool lies_aside(const redrawing *r, qv_point a, qv_point b, qv_point from, qv_point to) {
    qv_point along = qv_sub(to, from);
    double side_a = qv_cross(along, qv_sub(a, from)), side_b = qv_cross(along, qv_sub(b, from));
    double limit = r->near * qv_norm(along);
    return qv_min(side_a, side_b) > limit || qv_max(side_a, side_b) < -limit;
}

/* It misses none that is within `near`, and may count one that is somewhat farther. */
QV_INLINE bool is_near_indexed(const redrawing *r, const stroke_index *index, qv_point a,
                               qv_point b) {
    const qv_box *box = &index->surroundings;
    if (qv_max(a.x, b.x) < box->low.x || qv_min(a.x, b.x) > box->high.x) return false;
    if (qv_max(a.y, b.y) < box->low.y || qv_min(a.y, b.y) > box->high.y) return false;

    qv_edge_search search;
    qv_edge_search_begin(&search, &index->tree, a, b, r->near);
    while (qv_edge_search_next(&search)) {
        const qv_ring_edge *edge = search.found;
        if (!lies_aside(r, a, b, edge->a, edge->b) && !lies_aside(r, edge->a, edge->b, a, b))
            return true;
    }
    return false;
}

/* Gives a new state to the far strokes that are near any in one of the `states`. */
static bool mark_strokes_near(const redrawing *r, unsigned states, qv_stroke_state marked) {
    stroke_index index;
    if (!index_strokes(r, states, &index)) return false;

    for (size_t i = 0; i < r->change->old_stroke_count; i++) {
        qv_stroke *stroke = &r->change->strokes.items[i];
        if (stroke->state == QV_STROKE_FAR && is_near_indexed(r, &index, stroke->a, stroke->b))
            stroke->state = (uint8_t)marked;
    }
    free_stroke_index(&index);
    return true;
}

/* ---- Joining what nearly touches ------------------------------------------------------------- */

/* The end, of the earliest owner before `owner`, that is within a weld of the point; or the point.
 */
static qv_point end_to_join(const redrawing *r, const stroke_index *index, qv_id owner,
                            qv_point point) {
    qv_point best = point;
    qv_edge_search search;
    qv_edge_search_begin(&search, &index->tree, point, point, 2 * r->change->weld);
    while (qv_edge_search_next(&search)) {
        const qv_stroke *other = &r->change->strokes.items[search.found->ring];
        if (other->owner >= owner) continue;

        bool a_is_nearer = qv_distance(other->a, point) <= qv_distance(other->b, point);
        qv_point end = a_is_nearer ? other->a : other->b;
        if (qv_distance(end, point) >= r->change->weld) continue;
        best = end;
        owner = other->owner;
    }
    return best;
}

/* Moves the ends of new strokes onto older ones that they miss by a rounding. Equal points move
 * alike, so rings stay closed. */
static bool join_new_ends(const redrawing *r) {
    stroke_index index;
    if (!index_strokes(r, state_bit(QV_STROKE_REDRAWN), &index)) return false;

    for (size_t i = r->change->old_stroke_count; i < r->change->strokes.count; i++) {
        qv_stroke *stroke = &r->change->strokes.items[i];
        stroke->a = end_to_join(r, &index, stroke->owner, stroke->a);
        stroke->b = end_to_join(r, &index, stroke->owner, stroke->b);
        if (qv_same(stroke->a, stroke->b)) stroke->state = QV_STROKE_REMOVED;
    }
    free_stroke_index(&index);
    return true;
}

/* Lists a bend through the point for each redrawn stroke that passes within a weld of it. The base
 * is never joined to itself. The index has the strokes in the order of the redrawn lines. */
static bool bend_strokes_through(const redrawing *r, const stroke_index *index, qv_id owner,
                                 qv_point point, qv_splits *bends) {
    qv_edge_search search;
    qv_edge_search_begin(&search, &index->tree, point, point, r->change->weld);
    while (qv_edge_search_next(&search)) {
        const qv_ring_edge *edge = search.found;
        qv_point foot = qv_project(point, edge->a, edge->b);
        if (qv_same(point, edge->a) || qv_same(point, edge->b)) continue;

        bool is_own = r->change->strokes.items[edge->ring].owner == owner;
        bool joins = is_own ? qv_is_within(edge->a, edge->b, point)
                            : qv_distance(foot, point) < r->change->weld;
        qv_split bend = {point, (uint32_t)(edge - index->tree.segments), 0};
        if (joins && !QV_PUSH(*bends, bend)) return false;
    }
    return true;
}

static bool weld_redrawn(redrawing *r) {
    stroke_index index;
    if (!index_strokes(r, state_bit(QV_STROKE_REDRAWN), &index)) return false;

    qv_splits bends = {.pool = r->job->pool};
    for (size_t i = 0; i < r->change->strokes.count; i++) {
        const qv_stroke *stroke = &r->change->strokes.items[i];
        if (stroke->state != QV_STROKE_NEAR && stroke->state != QV_STROKE_REDRAWN) continue;
        if (!bend_strokes_through(r, &index, stroke->owner, stroke->a, &bends) ||
            !bend_strokes_through(r, &index, stroke->owner, stroke->b, &bends) ||
            !qv_job_afford_vertices(r->job, bends.count, "its joints", "remove repeated lines"))
            return false;
    }
    if (!qv_apply_splits(&r->redrawn, &bends)) return false;

    QV_DISCARD(bends);
    free_stroke_index(&index);
    return true;
}

/* ---- Noding ---------------------------------------------------------------------------------- */

static bool add_stroke_line(redrawing *r, const qv_stroke *stroke) {
    qv_shapes *lines = stroke->state == QV_STROKE_NEAR ? &r->standing : &r->redrawn;
    if (!qv_begin_ring(lines, QV_RING_WALL) || !qv_add_point(lines, stroke->a)) return false;

    const qv_stroke_piece *pieces = r->change->old_pieces + stroke->first_piece;
    for (qv_id i = 1; stroke->state == QV_STROKE_NEAR && i < stroke->piece_count; i++)
        if (!qv_add_point(lines, r->change->old->point[pieces[i].from])) return false;
    return qv_add_point(lines, stroke->b);
}

static bool node_near_strokes(redrawing *r) {
    qv_shapes_clear(&r->standing);
    qv_shapes_clear(&r->redrawn);
    for (size_t i = 0; i < r->change->strokes.count; i++) {
        const qv_stroke *stroke = &r->change->strokes.items[i];
        if (stroke->state != QV_STROKE_NEAR && stroke->state != QV_STROKE_REDRAWN) continue;
        if (!add_stroke_line(r, stroke)) return false;
    }
    return weld_redrawn(r) &&
           qv_node_together((qv_shapes *[]){&r->standing, &r->redrawn}, 2, r->job);
}

/* Marks the near strokes that noding has bent as redrawn, and tells whether there were any. */
static bool redraw_bent_strokes(const redrawing *r) {
    bool any = false;
    const qv_ring_span *line = r->standing.rings.items;
    for (size_t i = 0; i < r->change->old_stroke_count; i++) {
        qv_stroke *stroke = &r->change->strokes.items[i];
        if (stroke->state != QV_STROKE_NEAR) continue;
        if (qv_edge_count(line++) == stroke->piece_count) continue;
        stroke->state = QV_STROKE_REDRAWN;
        any = true;
    }
    return any;
}

/* ---- The new pieces -------------------------------------------------------------------------- */

/* Lets the new pieces share the vertices of all old ones that they may meet. */
static bool enter_old_vertices(redrawing *r) {
    const qv_change *change = r->change;
    for (size_t i = 0; i < change->old_stroke_count; i++) {
        const qv_stroke *stroke = &change->strokes.items[i];
        for (qv_id p = 0; stroke->state != QV_STROKE_FAR && p < stroke->piece_count; p++) {
            const qv_stroke_piece *piece = &change->old_pieces[stroke->first_piece + p];
            const qv_id ends[] = {piece->from, piece->to};
            for (int end = 0; end < 2; end++)
                if (!qv_point_table_add(&r->vertex_at, change->old->point[ends[end]],
                                        (qv_point){ends[end], 0}))
                    return false;
        }
    }
    return true;
}

static bool find_vertex_at(redrawing *r, qv_point point, qv_id *vertex) {
    const qv_point *known = qv_point_table_find(&r->vertex_at, point);
    *vertex =
        known ? (qv_id)known->x : r->change->old->vertex_count + (qv_id)r->change->new_points.count;
    return known || (qv_point_table_add(&r->vertex_at, point, (qv_point){*vertex, 0}) &&
                     QV_PUSH(r->change->new_points, point));
}

static bool add_redrawn_pieces(redrawing *r, const qv_ring_span *line, qv_stroke_piece piece) {
    const qv_point *points = qv_points_of(&r->redrawn, line);
    if (!find_vertex_at(r, points[0], &piece.to)) return false;
    for (size_t i = 1; i < line->count; i++) {
        piece.from = piece.to;
        piece.starts_stroke = i == 1;
        if (!find_vertex_at(r, points[i], &piece.to) || !QV_PUSH(r->change->pieces, piece))
            return false;
    }
    return true;
}

static bool list_pieces(redrawing *r) {
    qv_change *change = r->change;
    if (!QV_MAKE_ROOM(change->pieces, change->strokes.count + r->redrawn.points.count))
        return false;

    const qv_ring_span *line = r->redrawn.rings.items;
    for (size_t i = 0; i < change->strokes.count; i++) {
        const qv_stroke *stroke = &change->strokes.items[i];
        qv_id owner = change->owners.items[stroke->owner].renumbered;
        if (stroke->state == QV_STROKE_REMOVED) continue;
        if (stroke->state == QV_STROKE_REDRAWN) {
            if (!add_redrawn_pieces(r, line++,
                                    (qv_stroke_piece){.owner = owner, .is_thin = stroke->is_thin}))
                return false;
            continue;
        }

        for (qv_id p = 0; p < stroke->piece_count; p++) {
            qv_stroke_piece piece = change->old_pieces[stroke->first_piece + p];
            piece.owner = owner;
            if (!QV_PUSH(change->pieces, piece)) return false;
        }
    }
    return true;
}

/* ---- Steiner points -------------------------------------------------------------------------- */

static bool is_within_indexed_edge(const qv_edge_tree *tree, qv_point point) {
    qv_edge_search search;
    qv_edge_search_begin(&search, tree, point, point, 0);
    while (qv_edge_search_next(&search))
        if (qv_is_within(search.found->a, search.found->b, point)) return true;
    return false;
}

/* One that is near the change stays if it still lies exactly within a piece. */
static bool find_lost_steiner_points(redrawing *r) {
    const qv_map *old = r->change->old;
    if (old->first_steiner == qv_first_frame_vertex(old)) return true;

    stroke_index changed, pieces = {.edges.pool = r->job->pool};
    if (!index_strokes(r, state_bit(QV_STROKE_REDRAWN) | state_bit(QV_STROKE_REMOVED), &changed) ||
        !qv_add_ring_edges(&pieces.edges, &r->redrawn) ||
        !qv_add_ring_edges(&pieces.edges, &r->standing) ||
        !qv_edge_tree_build(&pieces.tree, &pieces.edges, NULL))
        return false;

    for (qv_id vertex = old->first_steiner; vertex < qv_first_frame_vertex(old); vertex++) {
        qv_point at = old->point[vertex];
        if (!is_near_indexed(r, &changed, at, at) || is_within_indexed_edge(&pieces.tree, at))
            continue;
        if (!QV_PUSH(r->change->lost_steiner_points, vertex)) return false;
    }
    free_stroke_index(&changed);
    free_stroke_index(&pieces);
    return true;
}

bool qv_redraw_strokes(qv_change *change) {
    qv_job *job = &change->builder->job;
    double largest = qv_box_reach((qv_box){change->old->low, change->old->high});
    redrawing r = {.change = change,
                   .job = job,
                   .near = NEAR_SHARE * fmax(largest, QV_COORDINATE_MIN / QV_SNAP_SHARE),
                   .standing = qv_shapes_in(job->pool),
                   .redrawn = qv_shapes_in(job->pool),
                   .vertex_at.pool = job->pool};

    const unsigned changed = state_bit(QV_STROKE_REDRAWN) | state_bit(QV_STROKE_REMOVED);
    if (!mark_strokes_near(&r, changed, QV_STROKE_REDRAWN) || !join_new_ends(&r)) return false;
    do {
        if (!mark_strokes_near(&r, state_bit(QV_STROKE_REDRAWN), QV_STROKE_NEAR)) return false;
        if (!node_near_strokes(&r)) return false;
    } while (redraw_bent_strokes(&r));

    if (!enter_old_vertices(&r) || !list_pieces(&r) || !find_lost_steiner_points(&r)) return false;
    qv_shapes_free(&r.standing);
    qv_shapes_free(&r.redrawn);
    qv_point_table_free(&r.vertex_at);
    return true;
}
