#include "builders/overlay/sweep.h"

#include "builders/overlay/stack.h"
#include "builders/shapes/places.h"
#include "builders/shapes/sides.h"

/* An edge that goes on to the right of the point being passed. */
typedef struct surveyed_leaver {
    qv_point from;
    qv_swept_edge cut;
} surveyed_leaver;

typedef struct surveyor {
    const qv_shapes *shapes;
    qv_ring_survey *survey;
    qv_edge_stack stack;
    size_t base;       /* the first point of the first ring */
    uint32_t *slot_of; /* of each edge in the stack, by its first point less `base` */
    QV_ARRAY(surveyed_leaver) leavers;
} surveyor;

static int compare_surveyed_leavers(const void *first, const void *second) {
    const surveyed_leaver *a = first, *b = second;
    return qv_side_of(a->from, b->cut.right, a->cut.right);
}

static qv_stack_slot *slot_at(const surveyor *s, uint32_t slot) {
    return &s->stack.slots.items[slot];
}

static uint32_t *slot_of(const surveyor *s, uint32_t ring, uint32_t edge) {
    return &s->slot_of[s->shapes->rings.items[ring].first + edge - s->base];
}

static bool passes_through(const surveyor *s, uint32_t slot, qv_point point) {
    const qv_swept_edge *cut = &slot_at(s, slot)->cut;
    return slot && qv_side_of(cut->left, cut->right, point) == 0;
}

static void note_flaw(surveyor *s, qv_flaw flaw, const qv_swept_edge *a, const qv_swept_edge *b,
                      qv_point where) {
    if (s->survey->flaw != QV_FLAW_NONE) return;
    s->survey->flaw = flaw;
    s->survey->flawed[0] = a->ring < b->ring ? a->ring : b->ring;
    s->survey->flawed[1] = a->ring < b->ring ? b->ring : a->ring;
    s->survey->where = where;
}

/* Notes which of a vertex's two edges leave it, and the slot of one that arrives, if any does. */
static bool gather_vertex(surveyor *s, const qv_vertex_place *at, uint32_t *arriving) {
    const qv_ring_span *ring = &s->shapes->rings.items[at->owner];
    uint32_t before = (uint32_t)qv_index_before(ring, at->index);
    for (int forward = 0; forward < 2; forward++) {
        uint32_t edge = forward ? at->index : before;
        qv_point other =
            qv_points_of(s->shapes, ring)[forward ? qv_index_after(ring, edge) : before];
        surveyed_leaver leaving = {at->point, {at->point, other, at->owner, edge, forward, false}};
        if (qv_compare_points(other, at->point) < 0)
            *arriving = *slot_of(s, at->owner, edge);
        else if (!QV_PUSH(s->leavers, leaving))
            return false;
    }
    return true;
}

/* An edge that passes through the point is taken to arrive there and leave again. */
static bool gather_passers(surveyor *s, qv_point point, uint32_t below, size_t *arrivals) {
    const qv_swept_edge *passer = NULL;
    for (uint32_t slot = slot_at(s, below)->above; passes_through(s, slot, point);
         slot = slot_at(s, slot)->above) {
        const qv_swept_edge *cut = &slot_at(s, slot)->cut;
        ++*arrivals;
        if (qv_same(cut->right, point)) continue;
        if (passer) note_flaw(s, QV_FLAW_CROSSING, passer, cut, point);
        passer = cut;
        s->survey->rings[cut->ring].touched = true;
        if (!QV_PUSH(s->leavers, ((surveyed_leaver){point, *cut})) ||
            !QV_PUSH(s->survey->splits, ((qv_split){point, cut->ring, cut->edge})))
            return false;
    }
    return true;
}

static void sort_leavers(surveyor *s) {
    surveyed_leaver *leavers = s->leavers.items;
    if (s->leavers.count > 1)
        qv_sort_items(leavers, s->leavers.count, sizeof *leavers, compare_surveyed_leavers);
    for (size_t i = 1; i < s->leavers.count; i++)
        if (compare_surveyed_leavers(&leavers[i - 1], &leavers[i]) == 0)
            note_flaw(s, QV_FLAW_SHARED_STRETCH, &leavers[i - 1].cut, &leavers[i].cut,
                      leavers[i].from);
}

/* The first edge met of a ring is its lowest there, so what the ring encloses is above it. */
static void label_swept_edge(surveyor *s, qv_swept_edge *cut, uint32_t below) {
    qv_ring_facts *facts = &s->survey->rings[cut->ring];
    if (!facts->seen) {
        bool outer = s->shapes->rings.items[cut->ring].kind == QV_RING_OUTER;
        facts->seen = true;
        facts->inside_left = cut->forward == outer;
        facts->outer =
            outer || !below ? cut->ring : s->survey->rings[slot_at(s, below)->cut.ring].outer;
    }
    cut->inside_above = cut->forward == facts->inside_left;
}

static void check_with_next(surveyor *s, uint32_t below, qv_point point) {
    uint32_t above = slot_at(s, below)->above;
    const qv_swept_edge *a = &slot_at(s, below)->cut, *b = &slot_at(s, above)->cut;
    if (below && above && qv_segments_cross(a->left, a->right, b->left, b->right))
        note_flaw(s, QV_FLAW_CROSSING, a, b,
                  qv_rounded_crossing(a->left, a->right, b->left, b->right));
    if ((below && a->inside_above) != (above && !b->inside_above))
        note_flaw(s, QV_FLAW_MISPLACED, below ? a : b, above ? b : a, point);
}

/* Puts the leavers where the arrivals were. Most points have one of each, and leave the tree be. */
static bool exchange_leavers(surveyor *s, qv_point point, uint32_t below, size_t arrivals) {
    for (; arrivals > s->leavers.count; arrivals--)
        qv_stack_remove(&s->stack, slot_at(s, below)->above);
    uint32_t top = below;
    for (size_t i = 0; i < s->leavers.count; i++) {
        qv_swept_edge *cut = &s->leavers.items[i].cut;
        label_swept_edge(s, cut, top);
        top = i < arrivals ? slot_at(s, top)->above : qv_stack_insert(&s->stack, top);
        if (!top) return false;
        slot_at(s, top)->cut = *cut;
        *slot_of(s, cut->ring, cut->edge) = top;
    }
    for (size_t i = 0; i <= s->leavers.count; i++, below = slot_at(s, below)->above)
        check_with_next(s, below, point);
    return true;
}

/* Handles all the vertices at one point. */
static bool survey_point(surveyor *s, const qv_vertex_place *vertices, size_t count) {
    qv_point point = vertices[0].point;
    s->leavers.count = 0;
    uint32_t below = 0;
    for (size_t i = 0; i < count; i++)
        if (!gather_vertex(s, &vertices[i], &below)) return false;
    if (!below) below = qv_stack_find(&s->stack, point);
    while (passes_through(s, below, point)) below = slot_at(s, below)->below;

    size_t arrivals = 0;
    if (!gather_passers(s, point, below, &arrivals)) return false;
    if (arrivals + s->leavers.count > 2) {
        s->survey->touching = true;
        for (size_t i = 0; i < count; i++) s->survey->rings[vertices[i].owner].touched = true;
    }
    sort_leavers(s);
    return s->survey->flaw != QV_FLAW_NONE || exchange_leavers(s, point, below, arrivals);
}

static bool survey_points(surveyor *s, qv_job *job) {
    size_t count;
    qv_vertex_place *vertices = qv_sorted_vertices(s->shapes, &count, job->pool);
    bool done = vertices != NULL;
    for (size_t first = 0, end = 0; done && first < count && s->survey->flaw == QV_FLAW_NONE;
         first = end) {
        while (end < count && qv_same(vertices[end].point, vertices[first].point)) end++;
        done = survey_point(s, vertices + first, end - first) &&
               qv_job_tick(job, "checking the rings", first, count);
    }
    qv_give_back(job->pool, vertices);
    return done;
}

bool qv_survey_rings(const qv_shapes *shapes, qv_ring_survey *survey, qv_job *job) {
    *survey = (qv_ring_survey){.splits.pool = job->pool};
    if (!shapes->rings.count) return true;
    const qv_ring_span *last = qv_last_ring(shapes);
    surveyor s = {.shapes = shapes,
                  .survey = survey,
                  .leavers.pool = job->pool,
                  .base = shapes->rings.items[0].first};
    size_t span = last->first + last->count - s.base;

    survey->rings = qv_take(job->pool, shapes->rings.count, sizeof *survey->rings);
    s.slot_of = qv_take(job->pool, span, sizeof *s.slot_of);
    bool done =
        survey->rings && s.slot_of && qv_stack_init(&s.stack, job->pool) && survey_points(&s, job);
    qv_give_back(job->pool, s.slot_of);
    QV_DISCARD(s.stack.slots);
    QV_DISCARD(s.leavers);
    return done;
}

void qv_survey_free(qv_ring_survey *survey) {
    qv_give_back(survey->splits.pool, survey->rings);
    QV_DISCARD(survey->splits);
    survey->rings = NULL;
}
