#include "see/default_engine/beam.h"

#include "common/map/hourglass.h"
#include "common/visibility/sightline.h"
#include "see/default_engine/prospect.h"

enum {
    STRIDE = 8,           /* triangles between checkpoints */
    CLOSE_MILESTONES = 4, /* after which they are twice as far apart */
    SPARE = 64            /* room for beams beyond the first ones */
};

QV_INLINE bool is_hopeless(const uint16_t *beyond, unsigned right, unsigned left,
                           unsigned ceiling) {
    for (; beyond[right] >= ceiling; right = (right + 1) % QV_OCTANTS)
        if (right == left) return true;
    return false;
}

/* Whatever lies beyond the range has to come back through this portal, and then on to the range. */
static bool is_too_far(const qv_query *query, qv_id exit) {
    const qv_map *map = query->sight;
    qv_point nearest = qv_project(query->target, qv_tail(map, exit), qv_head(map, exit));
    double gap = qv_distance(nearest, query->target) - query->range - map->point_error;
    return gap > 0 && query->source->inflow[exit] * map->tolerance + gap >= query->best.length;
}

static qv_beam_side flank_at(const qv_query *query, qv_id corner, qv_point at) {
    return (qv_beam_side){corner, INFINITY, qv_octant(qv_sub(at, query->target))};
}

/* Narrows the beam, whose flanks pass `at`, to the hourglass's tangents, if some of it gets
 * through. */
static bool passes(qv_beam_search *s, qv_beam *b, qv_point at[2], qv_id index,
                   const qv_traversal *passage) {
    const qv_map *map = s->query->sight;
    qv_point eye = s->query->target;
    bool backward = passage->backward;
    const qv_chain *chains = map->hourglass[index].side;
    if (qv_orient(eye, at[QV_RIGHT], chains[backward].end[!backward]) <= 0 ||
        qv_orient(eye, at[QV_LEFT], chains[!backward].end[!backward]) >= 0)
        return false;
    qv_point touch[2];
    qv_id tangent[2];
    bool narrows[2];
    for (int i = 0; i < 2; i++) {
        double sign = i == QV_LEFT ? 1 : -1;
        tangent[i] = qv_hourglass_tangent(map, index, backward, i, eye, &touch[i]);
        if (tangent[i] == QV_NONE || sign * qv_orient(eye, at[!i], touch[i]) <= 0) return false;
        narrows[i] = tangent[i] != b->side[i].corner && sign * qv_orient(eye, at[i], touch[i]) < 0;
    }
    if (narrows[QV_LEFT] && narrows[QV_RIGHT] &&
        qv_orient(eye, touch[QV_RIGHT], touch[QV_LEFT]) <= 0)
        return false;
    for (int i = 0; i < 2; i++) {
        if (!narrows[i] || b->side[i].inflow == INFINITY) continue;
        b->exit = qv_traversal_exit(map, passage);
        qv_offer_flank(s, b, i);
    }
    for (int i = 0; i < 2; i++) {
        if (!narrows[i]) continue;
        b->side[i] = flank_at(s->query, tangent[i], touch[i]);
        at[i] = touch[i];
    }
    return true;
}

static void pass_hourglasses(qv_beam_search *s, qv_beam *b) {
    const qv_map *map = s->query->sight;
    const bool *quiet = s->query->source->prospect->quiet;
    qv_point at[2] = {map->point[b->side[0].corner], map->point[b->side[1].corner]};
    qv_traversal passage = qv_traversal_start(map, b->exit);
    for (qv_id index; (index = qv_traversal_next(map, &passage)) != QV_NONE;) {
        s->query->work->counts[QV_COUNTER_HOURGLASSES]++;
        qv_traversal_record(&passage, quiet[index] && passes(s, b, at, index, &passage));
    }
    b->exit = qv_traversal_exit(map, &passage);
}

/* Returns whether the beam goes on. */
static bool pass_milestone(qv_beam_search *s, qv_beam *b) {
    qv_workspace *work = s->query->work;
    b->due = s->milestone_count < CLOSE_MILESTONES ? STRIDE : 2 * STRIDE;
    if (s->query->star) return true;
    if (!QV_RESERVE(&work->pool, work->checkpoints, s->milestone_count + 1)) return false;
    work->checkpoints[s->milestone_count] = *b;
    b->milestone = s->milestone_count++;
    return qv_beam_goes_on(s, b);
}

/* A corner exactly on a flank may start a line of sight of no width, open to walks from either
 * hand. Such a window is always tried. */
QV_INLINE void expose(qv_beam_side *flank, double offset, float inflow) {
    flank->inflow = inflow < flank->inflow ? inflow : flank->inflow;
    if (QV_RARELY(offset == 0)) flank->inflow = 0;
}

QV_INLINE void offer(qv_beam_search *s, const qv_beam *b, int side) {
    if (b->side[side].inflow < INFINITY) qv_offer_flank(s, b, side);
}

/* The two triangles that a beam may enter next. */
QV_INLINE void fetch_beyond(const qv_source *source, qv_id entry) {
    for (int i = 0; i < 2; i++) {
        qv_id across = source->map->edge[i ? qv_previous(entry) : qv_next(entry)].across;
        qv_id next = across & QV_WALL ? entry : across & QV_EDGE_BITS;
        QV_PREFETCH(&source->map->edge[next]);
        QV_PREFETCH(source->prospect->beyond[next]);
        QV_PREFETCH(&source->inflow[next]);
    }
}

/* Follows the beam on top of the stack. Where it splits, the left part stays there and the right
 * part goes on above it. */
QV_INLINE void follow(qv_beam_search *s, size_t depth, size_t room, bool ranged) {
    const qv_query *query = s->query;
    qv_workspace *work = query->work;
    const qv_map *map = query->sight;
    const qv_edge *edge = map->edge;
    const qv_point *point = map->point;
    const float *inflow = query->source->inflow;
    uint16_t(*beyond)[QV_OCTANTS] = query->source->prospect->beyond;
    const qv_eye eye = qv_eye_in(map, query->target);
    const bool is_large = qv_is_large(query->source);
    uint64_t steps = 0;
    for (; depth; depth--) {
        qv_beam *b = &work->beams[depth - 1];
        qv_id exit = b->exit;
        qv_sightline left = qv_sightline_to(eye, &point[b->side[QV_LEFT].corner]);
        qv_sightline right = qv_sightline_to(eye, &point[b->side[QV_RIGHT].corner]);
        /* After an hourglass the beam ends within a few thin triangles, whose prospects are all
         * alike and cost a cache miss each. */
        for (uint64_t check_at = steps;; steps++) {
            qv_id across = edge[b->exit = exit].across, entry = across & QV_EDGE_BITS;
            if (across & QV_WALL ||
                (steps >= check_at && is_hopeless(beyond[entry], b->side[QV_RIGHT].bearing,
                                                  b->side[QV_LEFT].bearing, s->prospect_ceiling)) ||
                (ranged && is_too_far(query, exit)))
                break;
            if (QV_RARELY(across & QV_HOURGLASS)) {
                pass_hourglasses(s, b);
                b->due = 1;
                left = qv_sightline_to(eye, &point[b->side[QV_LEFT].corner]);
                right = qv_sightline_to(eye, &point[b->side[QV_RIGHT].corner]);
                entry = qv_twin(map, b->exit);
                if (entry / 4 > 0 && qv_sleeve(map, entry / 4 + 1) == qv_sleeve(map, entry / 4 - 1))
                    check_at = steps + QV_LEAF_TRIANGLES;
            }
            if (QV_RARELY(--b->due == 0) && !pass_milestone(s, b)) {
                b->side[QV_LEFT].inflow = b->side[QV_RIGHT].inflow = INFINITY;
                break;
            }
            if (QV_RARELY(inflow[entry | 3] == 0)) { /* the source is here, behind one flank */
                if (qv_sightline_side(eye, left, query->source->at) >= 0)
                    b->side[QV_LEFT].inflow = 0;
                if (qv_sightline_side(eye, right, query->source->at) <= 0)
                    b->side[QV_RIGHT].inflow = 0;
            }
            qv_id left_exit = qv_previous(entry), right_exit = qv_next(entry);
            qv_id apex = edge[left_exit].from;
            if (is_large) fetch_beyond(query->source, entry);
            double offset = qv_sightline_side(eye, right, point[apex]);
            if (offset <= 0) {
                expose(&b->side[QV_RIGHT], offset, inflow[right_exit]);
                exit = left_exit;
                continue;
            }
            exit = right_exit;
            offset = qv_sightline_side(eye, left, point[apex]);
            if (offset >= 0) {
                expose(&b->side[QV_LEFT], offset, inflow[left_exit]);
                continue;
            }
            if (depth == room) {
                if (!QV_RESERVE(&work->pool, work->beams, room *= 2)) return;
                b = &work->beams[depth - 1];
            }
            left = qv_sightline_to(eye, &point[apex]);
            qv_beam_side between = {apex, INFINITY, qv_octant(left.along)};
            b[1] = b[0];
            b->exit = left_exit;
            b->side[QV_RIGHT] = b[1].side[QV_LEFT] = between;
            b++;
            depth++;
        }
        offer(s, b, QV_LEFT);
        offer(s, b, QV_RIGHT);
    }
    work->counts[QV_COUNTER_TRIANGLES] += steps;
}

static void follow_all(qv_beam_search *scout, size_t depth) {
    if (scout->query->range < INFINITY)
        follow(scout, depth, depth + SPARE, true);
    else
        follow(scout, depth, depth + SPARE, false);
}

void qv_resume_beam(qv_beam_search *scout, qv_beam beam) {
    scout->query->work->beams[0] = beam;
    follow_all(scout, 1);
}

void qv_send_beams(qv_beam_search *scout) {
    const qv_query *query = scout->query;
    const qv_map *map = query->sight;
    qv_workspace *work = query->work;
    qv_id sides = qv_incident_count(map, query->location),
          exits = qv_exits_per_triangle(query->location);
    size_t depth = 0;
    if (!QV_RESERVE(&work->pool, work->beams, (size_t)sides * exits + SPARE)) return;
    for (qv_id i = 0; i < sides; i++) {
        qv_id side = qv_incident_edge(map, query->location, i);
        for (qv_id k = 0; k < exits && qv_is_free(map, side); k++) {
            qv_cone cone = qv_first_cone(map, query->target, qv_nth_exit(side, k));
            work->beams[depth++] = (qv_beam){{flank_at(query, cone.left, map->point[cone.left]),
                                              flank_at(query, cone.right, map->point[cone.right])},
                                             cone.exit,
                                             QV_NONE,
                                             STRIDE};
        }
    }
    follow_all(scout, depth);
}
