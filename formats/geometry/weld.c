#include "geometry/weld.h"

#include <float.h>
#include <stdlib.h>

#include "geometry/side.h"
#include "geometry/split.h"
#include "geometry/tree.h"

static const char WAY_OUT[] = "remove repeated lines or use a smaller --weld";

/* What is known of each ring of all the sheets. */
typedef struct part {
    qvf_sheet *sheet;
    uint32_t index; /* in its sheet */
    uint32_t thing; /* numbered in order */
    uint32_t first_segment;
    int free_side; /* as qvf_side has it; 0 for a wall */
} part;

/* The nearest edge of a thing near the vertex in hand. */
typedef struct contact {
    const qvf_segment *edge;
    double distance;
    bool exact; /* the vertex lies on it */
} contact;

typedef struct vertex {
    const part *part;
    uint32_t index;
    qv_point at; /* as drawn */
    bool common; /* to both maps */
} vertex;

typedef struct welder {
    qvf_tolerance tolerance;
    const qvf_sheet *second; /* the first sheet of the second map, if there are two */
    qvf_report *report;

    QVF_ARRAY(part) parts;
    uint32_t things;
    qvf_segments segments; /* as drawn; `ring` is an index into the parts */
    double *run_up;        /* by segment: the length of its ring before it */
    qvf_tree tree;
    uint64_t pairs;

    QVF_ARRAY(contact) contacts;
    uint32_t *contact_of; /* by thing, from 1; 0 for none */
    qvf_splits splits;    /* `ring` is an index into the parts */
} welder;

/* ---- Measuring ------------------------------------------------------------------------------- */

static double distance_between(const welder *w, qv_point a, qv_point b) {
    double x = w->tolerance.aspect * (b.x - a.x), y = b.y - a.y;
    return sqrt(x * x + y * y);
}

/* The point of the segment from a to b that is nearest. On a level or upright one it is exact. */
static qv_point foot_on(const welder *w, qv_point a, qv_point b, qv_point point) {
    double weight = w->tolerance.aspect * w->tolerance.aspect, dx = b.x - a.x, dy = b.y - a.y;
    double share =
        (weight * dx * (point.x - a.x) + dy * (point.y - a.y)) / (weight * dx * dx + dy * dy);
    if (!(share > 0)) return a;
    if (share >= 1) return b;
    return qvf_admitted(
        (qv_point){dy == 0 ? point.x : a.x + share * dx, dx == 0 ? point.y : a.y + share * dy});
}

static const part *part_of(const welder *w, const qvf_segment *s) {
    return &w->parts.items[s->ring];
}

static const qvf_ring *ring_of(const part *p) {
    return &p->sheet->shapes->rings.items[p->index];
}

/* Where a vertex is by now. */
static qv_point *place_of(const part *p, size_t index) {
    return &qvf_points(p->sheet->shapes, ring_of(p))[index];
}

/* ---- Finding what is near a vertex ----------------------------------------------------------- */

static bool keep_if_nearest(welder *w, contact c) {
    uint32_t *entry = &w->contact_of[part_of(w, c.edge)->thing];
    if (*entry) {
        contact *known = &w->contacts.items[*entry - 1];
        if (!known->exact && (c.exact || c.distance < known->distance)) *known = c;
        return true;
    }
    if (!QVF_PUSH(w->contacts, c)) return false;
    *entry = (uint32_t)w->contacts.count;
    return true;
}

/* Whether a wall has gone well away between the vertex and this point of one of its own edges. */
static bool comes_round(const welder *w, const vertex *v, const qvf_segment *s, qv_point foot) {
    if (ring_of(v->part)->kind != QV_RING_WALL || part_of(w, s) != v->part) return false;
    double to_vertex = 0;
    if (v->index > 0) {
        size_t arriving = v->part->first_segment + v->index - 1;
        to_vertex = w->run_up[arriving] + distance_between(w, w->segments.items[arriving].a, v->at);
    }
    double to_foot = w->run_up[s - w->segments.items] + distance_between(w, s->a, foot);
    return fabs(to_foot - to_vertex) > 4 * w->tolerance.distance; /* twice out and back */
}

static bool is_of_same_map(const welder *w, const part *a, const part *b) {
    return w->second && (a->sheet < w->second) == (b->sheet < w->second);
}

static bool has_end(const qvf_segment *s, qv_point point) {
    return qvf_same(s->a, point) || qvf_same(s->b, point);
}

static bool add_split(welder *w, const qvf_segment *s, qv_point point) {
    return QVF_PUSH(w->splits, ((qvf_split){point, s->ring, s->edge}));
}

static bool consider(welder *w, vertex *v, const qvf_segment *s) {
    const part *other = part_of(w, s);
    bool own = other->thing == v->part->thing, at_end = has_end(s, v->at);
    bool within = !at_end && qvf_is_within(s->a, s->b, v->at);
    if (own && at_end) return true;
    if (own && within) return add_split(w, s, v->at); /* so that it still touches, once bent */
    if (is_of_same_map(w, other, v->part) && !own) return true;
    if (w->second && at_end) v->common = true;
    if (at_end || within) return keep_if_nearest(w, (contact){s, 0, true});

    qv_point foot = foot_on(w, s->a, s->b, v->at);
    double distance = distance_between(w, v->at, foot);
    if (distance >= w->tolerance.distance) return true;
    if (own && (w->second || !comes_round(w, v, s, foot))) return true;
    return keep_if_nearest(w, (contact){s, distance, false});
}

static void search_round(const welder *w, qvf_search *search, qv_point point, double distance) {
    qvf_search_begin(search, &w->tree, point, point, distance / w->tolerance.aspect);
}

static bool find_contacts(welder *w, vertex *v) {
    for (size_t i = 0; i < w->contacts.count; i++)
        w->contact_of[part_of(w, w->contacts.items[i].edge)->thing] = 0;
    w->contacts.count = 0;

    qvf_search search;
    search_round(w, &search, v->at, w->tolerance.distance);
    while (qvf_search_next(&search))
        if (!consider(w, v, search.found) ||
            !qvf_count_pair(&w->pairs, &w->segments, WAY_OUT, w->report) ||
            !qvf_tick(w->report, "welding", v->part->first_segment + v->index, w->segments.count))
            return false;
    return true;
}

/* Whether a vertex has more of its own thing so near that moving could fold it. Vertices at one
 * point do not crowd each other, since they all move alike. */
static bool is_crowded(welder *w, const part *p, qv_point at) {
    double crowd = 2 * w->tolerance.distance;
    qvf_search search;
    search_round(w, &search, at, crowd);
    while (qvf_search_next(&search)) {
        const qvf_segment *s = search.found;
        w->pairs++;
        if (part_of(w, s)->thing != p->thing) continue;
        double distance = has_end(s, at) ? distance_between(w, s->a, s->b)
                                         : distance_between(w, at, foot_on(w, s->a, s->b, at));
        if (distance <= crowd) return true;
    }
    return false;
}

/* ---- Joining --------------------------------------------------------------------------------- */

/* The foot, rounded away from free space: what was on the edge is then still free. */
static qv_point landing_on(const welder *w, const qvf_segment *s, qv_point point) {
    const part *p = part_of(w, s);
    qv_point a = *place_of(p, s->edge), b = *place_of(p, qvf_after(ring_of(p), s->edge));
    if (qvf_is_within(a, b, point)) return point;

    qv_point foot = foot_on(w, a, b, point);
    if (!p->free_side) return foot;
    double length = hypot(b.x - a.x, b.y - a.y);
    qv_point away = {p->free_side * (b.y - a.y) / length, p->free_side * (a.x - b.x) / length};
    double step = DBL_EPSILON / 4 * fmax(fmax(fabs(a.x), fabs(a.y)), fmax(fabs(b.x), fabs(b.y)));
    qv_point landing = foot;
    while (qvf_side(a, b, landing) == p->free_side) {
        landing = qvf_admitted((qv_point){foot.x + step * away.x, foot.y + step * away.y});
        step *= 2;
    }
    return landing;
}

/* The best of some places to move to. */
typedef struct choice {
    qv_point place;
    double distance;
    uint32_t thing;
} choice;

/* The earliest thing wins, since it would else be bent close to its corner, and might cross what
 * touches it there. */
static void offer(const welder *w, const vertex *v, qv_point place, uint32_t thing, choice *best) {
    double distance = distance_between(w, v->at, place);
    if (distance >= w->tolerance.distance || thing > best->thing) return;
    if (thing < best->thing || distance < best->distance) *best = (choice){place, distance, thing};
}

/* A near vertex of an earlier thing, or else a near point of one, or else where it is. */
static qv_point destination(const welder *w, const vertex *v) {
    choice corner = {v->at, 0, v->part->thing}, edge = corner;
    for (size_t i = 0; i < w->contacts.count; i++) {
        const qvf_segment *s = w->contacts.items[i].edge;
        const part *other = part_of(w, s);
        if (other->thing >= v->part->thing) continue;
        offer(w, v, *place_of(other, s->edge), other->thing, &corner);
        offer(w, v, *place_of(other, qvf_after(ring_of(other), s->edge)), other->thing, &corner);
        offer(w, v, landing_on(w, s, v->at), other->thing, &edge);
    }
    return corner.thing < v->part->thing ? corner.place : edge.place;
}

/* Whether the edge has an end near the vertex, and the two are joined from that end. The later of
 * two vertices moves, or if it cannot, its thing is bent through the earlier. Bending each through
 * the other would only swap them, and turn an overlap into a gap. */
static bool is_joined_from_there(welder *w, const vertex *v, bool crowded, const qvf_segment *s) {
    const part *other = part_of(w, s);
    qv_point end =
        distance_between(w, v->at, s->a) < distance_between(w, v->at, s->b) ? s->a : s->b;
    if (other->thing == v->part->thing || distance_between(w, v->at, end) >= w->tolerance.distance)
        return false;
    return other->thing < v->part->thing ? crowded : !is_crowded(w, other, end);
}

static bool weld_vertex(welder *w, const part *p, uint32_t index) {
    qv_point *place = place_of(p, index);
    vertex v = {.part = p, .index = index, .at = *place};
    if (!find_contacts(w, &v)) return false;
    if (v.common || !w->contacts.count) return true;

    qv_point wanted = destination(w, &v);
    bool crowded = !qvf_same(wanted, v.at) && is_crowded(w, p, v.at);
    bool moves = !qvf_same(wanted, v.at) && !crowded;
    if (moves) {
        *place = wanted;
        p->sheet->changed = true;
    }

    bool missed = moves;
    for (size_t i = 0; i < w->contacts.count; i++) {
        const contact *c = &w->contacts.items[i];
        if (!moves && has_end(c->edge, v.at)) continue;
        if (is_joined_from_there(w, &v, crowded, c->edge)) continue;
        if (!add_split(w, c->edge, *place)) return false;
        if (!c->exact) missed = true;
    }

    if (missed && !p->sheet->gaps) p->sheet->first_gap = v.at;
    if (missed) p->sheet->gaps++;
    return qvf_afford_vertices(w->report, w->segments.count + w->splits.count, "its joints",
                               WAY_OUT);
}

/* ---- All the sheets -------------------------------------------------------------------------- */

static bool add_parts(welder *w, qvf_sheet *sheet) {
    for (uint32_t r = 0; r < sheet->shapes->rings.count; r++) {
        const qvf_ring *ring = &sheet->shapes->rings.items[r];
        if (r == 0 || (!sheet->whole && ring->kind != QV_RING_HOLE)) w->things++;
        if (!QVF_PUSH(w->parts, ((part){.sheet = sheet, .index = r, .thing = w->things - 1})))
            return false;
    }
    return true;
}

static bool list_segments(welder *w) {
    for (uint32_t r = 0; r < w->parts.count; r++) {
        part *p = &w->parts.items[r];
        p->first_segment = (uint32_t)w->segments.count;
        if (ring_of(p)->kind != QV_RING_WALL) {
            int area = qvf_side_of_area(p->sheet->shapes, ring_of(p));
            p->free_side = p->sheet->solid ? -area : area;
        }

        qvf_shapes alone = qvf_slice(p->sheet->shapes, p->index, p->index + 1);
        if (!qvf_add_segments(&w->segments, &alone)) return false;
        for (size_t i = p->first_segment; i < w->segments.count; i++) w->segments.items[i].ring = r;
    }

    w->run_up = calloc(w->segments.count + 1, sizeof *w->run_up);
    for (size_t i = 1; w->run_up && i < w->segments.count; i++) {
        const qvf_segment *before = &w->segments.items[i - 1];
        if (w->segments.items[i].edge > 0)
            w->run_up[i] = w->run_up[i - 1] + distance_between(w, before->a, before->b);
    }
    return w->run_up != NULL;
}

static bool bend_edges(const welder *w, qvf_sheet *sheet) {
    qvf_splits own = {0};
    bool done = true;
    for (size_t i = 0; done && i < w->splits.count; i++) {
        qvf_split split = w->splits.items[i];
        const part *p = &w->parts.items[split.ring];
        split.ring = p->index;
        if (p->sheet == sheet) done = QVF_PUSH(own, split);
    }

    size_t before = sheet->shapes->points.count;
    done = done && qvf_apply_splits(sheet->shapes, &own);
    if (sheet->shapes->points.count != before) sheet->changed = true;
    free(own.items);
    return done;
}

static bool weld_all(welder *w, qvf_sheet *sheets, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!add_parts(w, &sheets[i])) return false;
    if (!w->things || (w->things == 1 && ring_of(w->parts.items)->kind != QV_RING_WALL))
        return true;

    w->contact_of = calloc(w->things, sizeof *w->contact_of);
    if (!w->contact_of || !list_segments(w) || !qvf_tree_build(&w->tree, &w->segments, NULL))
        return false;
    for (const part *p = w->parts.items; p < w->parts.items + w->parts.count; p++)
        for (uint32_t i = 0; i < ring_of(p)->count; i++)
            if (!weld_vertex(w, p, i)) return false;

    for (size_t i = 0; i < count; i++)
        if (!bend_edges(w, &sheets[i])) return false;
    return true;
}

static bool run(welder w, qvf_sheet *sheets, size_t count) {
    bool done = weld_all(&w, sheets, count);
    free(w.parts.items);
    free(w.segments.items);
    free(w.run_up);
    qvf_tree_free(&w.tree);
    free(w.contacts.items);
    free(w.contact_of);
    free(w.splits.items);
    return done;
}

bool qvf_weld(qvf_sheet *sheets, size_t count, qvf_tolerance tolerance, qvf_report *report) {
    return run((welder){.tolerance = tolerance, .report = report}, sheets, count);
}

bool qvf_weld_maps(qvf_sheet *sheets, size_t count, size_t second, qvf_tolerance tolerance,
                   qvf_report *report) {
    return run((welder){.tolerance = tolerance, .second = sheets + second, .report = report},
               sheets, count);
}
