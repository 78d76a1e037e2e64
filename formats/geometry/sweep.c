#include "geometry/sweep.h"

#include <stdlib.h>

#include "geometry/places.h"
#include "geometry/side.h"
#include "geometry/stack.h"

/* An edge that goes on to the right of the point being passed. */
typedef struct leaver {
    qv_point from;
    qvf_cut cut;
} leaver;

typedef struct sweep {
    const qvf_shapes *shapes;
    qvf_survey *survey;
    qvf_stack stack;
    size_t base;       /* the first point of the first ring */
    uint32_t *slot_of; /* of each edge in the stack, by its first point less `base` */
    QVF_ARRAY(leaver) leavers;
} sweep;

static int compare_leavers(const void *first, const void *second) {
    const leaver *a = first, *b = second;
    return qvf_side(a->from, b->cut.right, a->cut.right);
}

static qvf_slot *slot_at(const sweep *s, uint32_t slot) {
    return &s->stack.slots.items[slot];
}

static uint32_t *slot_of(const sweep *s, uint32_t ring, uint32_t edge) {
    return &s->slot_of[s->shapes->rings.items[ring].first + edge - s->base];
}

static bool passes_through(const sweep *s, uint32_t slot, qv_point point) {
    const qvf_cut *cut = &slot_at(s, slot)->cut;
    return slot && qvf_side(cut->left, cut->right, point) == 0;
}

static void found(sweep *s, qvf_flaw flaw, const qvf_cut *a, const qvf_cut *b, qv_point where) {
    if (s->survey->flaw != QVF_SOUND) return;
    s->survey->flaw = flaw;
    s->survey->flawed[0] = a->ring < b->ring ? a->ring : b->ring;
    s->survey->flawed[1] = a->ring < b->ring ? b->ring : a->ring;
    s->survey->where = where;
}

/* Notes which of a vertex's two edges leave it, and the slot of one that arrives, if any does. */
static bool gather_vertex(sweep *s, const qvf_place *at, uint32_t *arriving) {
    const qvf_ring *ring = &s->shapes->rings.items[at->owner];
    uint32_t before = (uint32_t)qvf_before(ring, at->index);
    for (int forward = 0; forward < 2; forward++) {
        uint32_t edge = forward ? at->index : before;
        qv_point other = qvf_points(s->shapes, ring)[forward ? qvf_after(ring, edge) : before];
        leaver leaving = {at->point, {at->point, other, at->owner, edge, forward, false}};
        if (qvf_compare(other, at->point) < 0)
            *arriving = *slot_of(s, at->owner, edge);
        else if (!QVF_PUSH(s->leavers, leaving))
            return false;
    }
    return true;
}

/* An edge that passes through the point is taken to arrive there and leave again. */
static bool gather_passers(sweep *s, qv_point point, uint32_t below, size_t *arrivals) {
    const qvf_cut *passer = NULL;
    for (uint32_t slot = slot_at(s, below)->above; passes_through(s, slot, point);
         slot = slot_at(s, slot)->above) {
        const qvf_cut *cut = &slot_at(s, slot)->cut;
        ++*arrivals;
        if (qvf_same(cut->right, point)) continue;
        if (passer) found(s, QVF_CROSSING, passer, cut, point);
        passer = cut;
        s->survey->rings[cut->ring].touched = true;
        if (!QVF_PUSH(s->leavers, ((leaver){point, *cut})) ||
            !QVF_PUSH(s->survey->splits, ((qvf_split){point, cut->ring, cut->edge})))
            return false;
    }
    return true;
}

static void sort_leavers(sweep *s) {
    leaver *leavers = s->leavers.items;
    if (s->leavers.count > 1) qsort(leavers, s->leavers.count, sizeof *leavers, compare_leavers);
    for (size_t i = 1; i < s->leavers.count; i++)
        if (compare_leavers(&leavers[i - 1], &leavers[i]) == 0)
            found(s, QVF_SHARED_STRETCH, &leavers[i - 1].cut, &leavers[i].cut, leavers[i].from);
}

/* The first edge met of a ring is its lowest there, so what the ring encloses is above it. */
static void label(sweep *s, qvf_cut *cut, uint32_t below) {
    qvf_ring_facts *facts = &s->survey->rings[cut->ring];
    if (!facts->seen) {
        bool outer = s->shapes->rings.items[cut->ring].kind == QV_RING_OUTER;
        facts->seen = true;
        facts->inside_left = cut->forward == outer;
        facts->outer =
            outer || !below ? cut->ring : s->survey->rings[slot_at(s, below)->cut.ring].outer;
    }
    cut->inside_above = cut->forward == facts->inside_left;
}

static void check_with_next(sweep *s, uint32_t below, qv_point point) {
    uint32_t above = slot_at(s, below)->above;
    const qvf_cut *a = &slot_at(s, below)->cut, *b = &slot_at(s, above)->cut;
    if (below && above && qvf_cross(a->left, a->right, b->left, b->right))
        found(s, QVF_CROSSING, a, b, qvf_crossing_point(a->left, a->right, b->left, b->right));
    if ((below && a->inside_above) != (above && !b->inside_above))
        found(s, QVF_MISPLACED, below ? a : b, above ? b : a, point);
}

/* Puts the leavers where the arrivals were. Most points have one of each, and leave the tree be. */
static bool exchange(sweep *s, qv_point point, uint32_t below, size_t arrivals) {
    for (; arrivals > s->leavers.count; arrivals--)
        qvf_stack_remove(&s->stack, slot_at(s, below)->above);
    uint32_t top = below;
    for (size_t i = 0; i < s->leavers.count; i++) {
        qvf_cut *cut = &s->leavers.items[i].cut;
        label(s, cut, top);
        top = i < arrivals ? slot_at(s, top)->above : qvf_stack_insert(&s->stack, top);
        if (!top) return false;
        slot_at(s, top)->cut = *cut;
        *slot_of(s, cut->ring, cut->edge) = top;
    }
    for (size_t i = 0; i <= s->leavers.count; i++, below = slot_at(s, below)->above)
        check_with_next(s, below, point);
    return true;
}

/* Handles all the vertices at one point. */
static bool pass_point(sweep *s, const qvf_place *vertices, size_t count) {
    qv_point point = vertices[0].point;
    s->leavers.count = 0;
    uint32_t below = 0;
    for (size_t i = 0; i < count; i++)
        if (!gather_vertex(s, &vertices[i], &below)) return false;
    if (!below) below = qvf_stack_find(&s->stack, point);
    while (passes_through(s, below, point)) below = slot_at(s, below)->below;

    size_t arrivals = 0;
    if (!gather_passers(s, point, below, &arrivals)) return false;
    if (arrivals + s->leavers.count > 2) {
        s->survey->touching = true;
        for (size_t i = 0; i < count; i++) s->survey->rings[vertices[i].owner].touched = true;
    }
    sort_leavers(s);
    return s->survey->flaw != QVF_SOUND || exchange(s, point, below, arrivals);
}

static bool pass_all(sweep *s, qvf_report *report) {
    size_t count;
    qvf_place *vertices = qvf_sorted_vertices(s->shapes, &count);
    bool done = vertices != NULL;
    for (size_t first = 0, end = 0; done && first < count && s->survey->flaw == QVF_SOUND;
         first = end) {
        while (end < count && qvf_same(vertices[end].point, vertices[first].point)) end++;
        done = pass_point(s, vertices + first, end - first) &&
               qvf_tick(report, "checking the rings", first, count);
    }
    free(vertices);
    return done;
}

bool qvf_sweep(const qvf_shapes *shapes, qvf_survey *survey, qvf_report *report) {
    *survey = (qvf_survey){0};
    if (!shapes->rings.count) return true;
    const qvf_ring *last = qvf_last_ring(shapes);
    sweep s = {.shapes = shapes, .survey = survey, .base = shapes->rings.items[0].first};
    size_t span = last->first + last->count - s.base;

    survey->rings = calloc(shapes->rings.count, sizeof *survey->rings);
    s.slot_of = calloc(span, sizeof *s.slot_of);
    bool done = survey->rings && s.slot_of && qvf_stack_init(&s.stack) && pass_all(&s, report);
    free(s.slot_of);
    free(s.stack.slots.items);
    free(s.leavers.items);
    return done;
}

void qvf_survey_free(qvf_survey *survey) {
    free(survey->rings);
    free(survey->splits.items);
    *survey = (qvf_survey){0};
}
