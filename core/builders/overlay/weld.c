#include "builders/overlay/weld.h"

#include <float.h>

#include "builders/shapes/edge_tree.h"
#include "builders/shapes/sides.h"
#include "builders/shapes/split.h"

/* What is known of each ring of all the sheets. */
typedef struct welded_ring {
    qv_sheet *sheet;
    uint32_t index; /* in its sheet */
    uint32_t thing; /* numbered in order */
    uint32_t first_segment;
    int free_side; /* as qv_side_of has it; 0 for a wall */
} welded_ring;

/* The nearest edge of a thing near the vertex in hand. */
typedef struct weld_contact {
    const qv_ring_edge *edge;
    double distance;
    bool exact; /* the vertex lies on it */
} weld_contact;

typedef struct welded_vertex {
    const welded_ring *part;
    uint32_t index;
    qv_point at; /* as drawn */
    bool common; /* to both maps */
} welded_vertex;

typedef struct welder {
    qv_weld_reach tolerance;
    const qv_sheet *second; /* the first sheet of the second map, if there are two */
    qv_job *job;

    QV_ARRAY(welded_ring) parts;
    uint32_t things;
    qv_ring_edges segments; /* as drawn; `ring` is an index into the parts */
    double *run_up;         /* by segment: the length of its ring before it */
    qv_edge_tree tree;
    uint64_t pairs;

    QV_ARRAY(weld_contact) contacts;
    uint32_t *contact_of; /* by thing, from 1; 0 for none */
    qv_splits splits;     /* `ring` is an index into the parts */
} welder;

/* ---- Measuring ------------------------------------------------------------------------------- */

static double weld_distance(const welder *w, qv_point a, qv_point b) {
    double x = w->tolerance.aspect * (b.x - a.x), y = b.y - a.y;
    return sqrt(x * x + y * y);
}

/* The point of the segment from a to b that is nearest. On a level or upright one it is exact. */
static qv_point weld_foot_on(const welder *w, qv_point a, qv_point b, qv_point point) {
    double weight = w->tolerance.aspect * w->tolerance.aspect, dx = b.x - a.x, dy = b.y - a.y;
    double share =
        (weight * dx * (point.x - a.x) + dy * (point.y - a.y)) / (weight * dx * dx + dy * dy);
    if (!(share > 0)) return a;
    if (share >= 1) return b;
    return qv_admitted(
        (qv_point){dy == 0 ? point.x : a.x + share * dx, dx == 0 ? point.y : a.y + share * dy});
}

static const welded_ring *part_of_edge(const welder *w, const qv_ring_edge *s) {
    return &w->parts.items[s->ring];
}

static const qv_ring_span *ring_of_part(const welded_ring *p) {
    return &p->sheet->shapes->rings.items[p->index];
}

/* Where a vertex is by now. */
static qv_point *place_in_part(const welded_ring *p, size_t index) {
    return &qv_points_of(p->sheet->shapes, ring_of_part(p))[index];
}

/* ---- Finding what is near a vertex ----------------------------------------------------------- */

static bool keep_if_nearest(welder *w, weld_contact c) {
    uint32_t *entry = &w->contact_of[part_of_edge(w, c.edge)->thing];
    if (*entry) {
        weld_contact *known = &w->contacts.items[*entry - 1];
        if (!known->exact && (c.exact || c.distance < known->distance)) *known = c;
        return true;
    }
    if (!QV_PUSH(w->contacts, c)) return false;
    *entry = (uint32_t)w->contacts.count;
    return true;
}

/* Whether a wall has gone well away between the vertex and this point of one of its own edges. */
static bool comes_round(const welder *w, const welded_vertex *v, const qv_ring_edge *s,
                        qv_point foot) {
    if (ring_of_part(v->part)->kind != QV_RING_WALL || part_of_edge(w, s) != v->part) return false;
    double to_vertex = 0;
    if (v->index > 0) {
        size_t arriving = v->part->first_segment + v->index - 1;
        to_vertex = w->run_up[arriving] + weld_distance(w, w->segments.items[arriving].a, v->at);
    }
    double to_foot = w->run_up[s - w->segments.items] + weld_distance(w, s->a, foot);
    return fabs(to_foot - to_vertex) > 4 * w->tolerance.distance; /* twice out and back */
}

static bool is_of_same_map(const welder *w, const welded_ring *a, const welded_ring *b) {
    return w->second && (a->sheet < w->second) == (b->sheet < w->second);
}

static bool has_end_at(const qv_ring_edge *s, qv_point point) {
    return qv_same(s->a, point) || qv_same(s->b, point);
}

static bool add_weld_split(welder *w, const qv_ring_edge *s, qv_point point) {
    return QV_PUSH(w->splits, ((qv_split){point, s->ring, s->edge}));
}

static bool consider_contact(welder *w, welded_vertex *v, const qv_ring_edge *s) {
    const welded_ring *other = part_of_edge(w, s);
    bool own = other->thing == v->part->thing, at_end = has_end_at(s, v->at);
    bool within = !at_end && qv_is_within(s->a, s->b, v->at);
    if (own && at_end) return true;
    if (own && within) return add_weld_split(w, s, v->at); /* so that it still touches, once bent */
    if (is_of_same_map(w, other, v->part) && !own) return true;
    if (w->second && at_end) v->common = true;
    if (at_end || within) return keep_if_nearest(w, (weld_contact){s, 0, true});

    qv_point foot = weld_foot_on(w, s->a, s->b, v->at);
    double distance = weld_distance(w, v->at, foot);
    if (distance >= w->tolerance.distance) return true;
    if (own && (w->second || !comes_round(w, v, s, foot))) return true;
    return keep_if_nearest(w, (weld_contact){s, distance, false});
}

static void search_round(const welder *w, qv_edge_search *search, qv_point point, double distance) {
    qv_edge_search_begin(search, &w->tree, point, point, distance / w->tolerance.aspect);
}

static bool find_contacts(welder *w, welded_vertex *v) {
    for (size_t i = 0; i < w->contacts.count; i++)
        w->contact_of[part_of_edge(w, w->contacts.items[i].edge)->thing] = 0;
    w->contacts.count = 0;

    qv_edge_search search;
    search_round(w, &search, v->at, w->tolerance.distance);
    while (qv_edge_search_next(&search))
        if (!consider_contact(w, v, search.found) ||
            !qv_count_pair(&w->pairs, &w->segments, QV_REMEDY_LESS_WELD, w->job) ||
            !qv_job_tick(w->job, "welding", v->part->first_segment + v->index, w->segments.count))
            return false;
    return true;
}

/* Whether a vertex has more of its own thing so near that moving could fold it. Vertices at one
 * point do not crowd each other, since they all move alike. */
static bool is_vertex_crowded(welder *w, const welded_ring *p, qv_point at) {
    double crowd = 2 * w->tolerance.distance;
    qv_edge_search search;
    search_round(w, &search, at, crowd);
    while (qv_edge_search_next(&search)) {
        const qv_ring_edge *s = search.found;
        w->pairs++;
        if (part_of_edge(w, s)->thing != p->thing) continue;
        double distance = has_end_at(s, at) ? weld_distance(w, s->a, s->b)
                                            : weld_distance(w, at, weld_foot_on(w, s->a, s->b, at));
        if (distance <= crowd) return true;
    }
    return false;
}

/* ---- Joining --------------------------------------------------------------------------------- */

/* The foot, rounded away from free space: what was on the edge is then still free. */
static qv_point landing_on(const welder *w, const qv_ring_edge *s, qv_point point) {
    const welded_ring *p = part_of_edge(w, s);
    qv_point a = *place_in_part(p, s->edge),
             b = *place_in_part(p, qv_index_after(ring_of_part(p), s->edge));
    if (qv_is_within(a, b, point)) return point;

    qv_point foot = weld_foot_on(w, a, b, point);
    if (!p->free_side) return foot;
    double length = qv_distance(a, b);
    qv_point away = {p->free_side * (b.y - a.y) / length, p->free_side * (a.x - b.x) / length};
    double step = DBL_EPSILON / 4 * fmax(fmax(fabs(a.x), fabs(a.y)), fmax(fabs(b.x), fabs(b.y)));
    qv_point landing = foot;
    while (qv_side_of(a, b, landing) == p->free_side) {
        landing = qv_admitted((qv_point){foot.x + step * away.x, foot.y + step * away.y});
        step *= 2;
    }
    return landing;
}

/* The best of some places to move to. */
typedef struct weld_choice {
    qv_point place;
    double distance;
    uint32_t thing;
} weld_choice;

/* The earliest thing wins, since it would else be bent close to its corner, and might cross what
 * touches it there. */
static void offer_destination(const welder *w, const welded_vertex *v, qv_point place,
                              uint32_t thing, weld_choice *best) {
    double distance = weld_distance(w, v->at, place);
    if (distance >= w->tolerance.distance || thing > best->thing) return;
    if (thing < best->thing || distance < best->distance)
        *best = (weld_choice){place, distance, thing};
}

/* A near vertex of an earlier thing, or else a near point of one, or else where it is. */
static qv_point weld_destination(const welder *w, const welded_vertex *v) {
    weld_choice corner = {v->at, 0, v->part->thing}, edge = corner;
    for (size_t i = 0; i < w->contacts.count; i++) {
        const qv_ring_edge *s = w->contacts.items[i].edge;
        const welded_ring *other = part_of_edge(w, s);
        if (other->thing >= v->part->thing) continue;
        offer_destination(w, v, *place_in_part(other, s->edge), other->thing, &corner);
        offer_destination(w, v, *place_in_part(other, qv_index_after(ring_of_part(other), s->edge)),
                          other->thing, &corner);
        offer_destination(w, v, landing_on(w, s, v->at), other->thing, &edge);
    }
    return corner.thing < v->part->thing ? corner.place : edge.place;
}

/* Whether the edge has an end near the vertex, and the two are joined from that end. The later of
 * two vertices moves, or if it cannot, its thing is bent through the earlier. Bending each through
 * the other would only swap them, and turn an overlap into a gap. */
static bool is_joined_from_there(welder *w, const welded_vertex *v, bool crowded,
                                 const qv_ring_edge *s) {
    const welded_ring *other = part_of_edge(w, s);
    qv_point end = weld_distance(w, v->at, s->a) < weld_distance(w, v->at, s->b) ? s->a : s->b;
    if (other->thing == v->part->thing || weld_distance(w, v->at, end) >= w->tolerance.distance)
        return false;
    return other->thing < v->part->thing ? crowded : !is_vertex_crowded(w, other, end);
}

static bool weld_vertex(welder *w, const welded_ring *p, uint32_t index) {
    qv_point *place = place_in_part(p, index);
    welded_vertex v = {.part = p, .index = index, .at = *place};
    if (!find_contacts(w, &v)) return false;
    if (v.common || !w->contacts.count) return true;

    qv_point wanted = weld_destination(w, &v);
    bool crowded = !qv_same(wanted, v.at) && is_vertex_crowded(w, p, v.at);
    bool moves = !qv_same(wanted, v.at) && !crowded;
    if (moves) {
        *place = wanted;
        p->sheet->changed = true;
    }

    bool missed = moves;
    for (size_t i = 0; i < w->contacts.count; i++) {
        const weld_contact *c = &w->contacts.items[i];
        if (!moves && has_end_at(c->edge, v.at)) continue;
        if (is_joined_from_there(w, &v, crowded, c->edge)) continue;
        if (!add_weld_split(w, c->edge, *place)) return false;
        if (!c->exact) missed = true;
    }

    if (missed && !p->sheet->gaps) p->sheet->first_gap = v.at;
    if (missed) p->sheet->gaps++;
    return qv_job_afford_vertices(w->job, w->segments.count + w->splits.count, "its joints",
                                  "remove repeated lines");
}

/* ---- All the sheets -------------------------------------------------------------------------- */

static bool add_sheet_parts(welder *w, qv_sheet *sheet) {
    for (uint32_t r = 0; r < sheet->shapes->rings.count; r++) {
        const qv_ring_span *ring = &sheet->shapes->rings.items[r];
        if (r == 0 || (!sheet->whole && ring->kind != QV_RING_HOLE)) w->things++;
        if (!QV_PUSH(w->parts, ((welded_ring){.sheet = sheet, .index = r, .thing = w->things - 1})))
            return false;
    }
    return true;
}

static bool list_welded_edges(welder *w) {
    for (uint32_t r = 0; r < w->parts.count; r++) {
        welded_ring *p = &w->parts.items[r];
        p->first_segment = (uint32_t)w->segments.count;
        if (ring_of_part(p)->kind != QV_RING_WALL) {
            int area = qv_side_of_area(p->sheet->shapes, ring_of_part(p));
            p->free_side = p->sheet->solid ? -area : area;
        }

        qv_shapes alone = qv_shapes_slice(p->sheet->shapes, p->index, p->index + 1);
        if (!qv_add_ring_edges(&w->segments, &alone)) return false;
        for (size_t i = p->first_segment; i < w->segments.count; i++) w->segments.items[i].ring = r;
    }

    w->run_up = qv_take(w->job->pool, w->segments.count + 1, sizeof *w->run_up);
    for (size_t i = 1; w->run_up && i < w->segments.count; i++) {
        const qv_ring_edge *before = &w->segments.items[i - 1];
        if (w->segments.items[i].edge > 0)
            w->run_up[i] = w->run_up[i - 1] + weld_distance(w, before->a, before->b);
    }
    return w->run_up != NULL;
}

static bool bend_edges(const welder *w, qv_sheet *sheet) {
    qv_splits own = {.pool = w->job->pool};
    bool done = true;
    for (size_t i = 0; done && i < w->splits.count; i++) {
        qv_split split = w->splits.items[i];
        const welded_ring *p = &w->parts.items[split.ring];
        split.ring = p->index;
        if (p->sheet == sheet) done = QV_PUSH(own, split);
    }

    size_t before = sheet->shapes->points.count;
    done = done && qv_apply_splits(sheet->shapes, &own);
    if (sheet->shapes->points.count != before) sheet->changed = true;
    QV_DISCARD(own);
    return done;
}

static bool weld_all(welder *w, qv_sheet *sheets, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!add_sheet_parts(w, &sheets[i])) return false;
    if (!w->things || (w->things == 1 && ring_of_part(w->parts.items)->kind != QV_RING_WALL))
        return true;

    w->contact_of = qv_take(w->job->pool, w->things, sizeof *w->contact_of);
    if (!w->contact_of || !list_welded_edges(w) ||
        !qv_edge_tree_build(&w->tree, &w->segments, NULL))
        return false;
    for (const welded_ring *p = w->parts.items; p < w->parts.items + w->parts.count; p++)
        for (uint32_t i = 0; i < ring_of_part(p)->count; i++)
            if (!weld_vertex(w, p, i)) return false;

    for (size_t i = 0; i < count; i++)
        if (!bend_edges(w, &sheets[i])) return false;
    return true;
}

static bool run_welder(welder w, qv_sheet *sheets, size_t count) {
    qv_pool *pool = w.job->pool;
    w.parts.pool = w.segments.pool = w.contacts.pool = w.splits.pool = pool;
    bool done = weld_all(&w, sheets, count);
    QV_DISCARD(w.parts);
    QV_DISCARD(w.segments);
    qv_give_back(pool, w.run_up);
    qv_edge_tree_free(&w.tree);
    QV_DISCARD(w.contacts);
    qv_give_back(pool, w.contact_of);
    QV_DISCARD(w.splits);
    return done;
}

bool qv_weld(qv_sheet *sheets, size_t count, qv_weld_reach tolerance, qv_job *job) {
    return run_welder((welder){.tolerance = tolerance, .job = job}, sheets, count);
}

bool qv_weld_maps(qv_sheet *sheets, size_t count, size_t second, qv_weld_reach tolerance,
                  qv_job *job) {
    return run_welder((welder){.tolerance = tolerance, .second = sheets + second, .job = job},
                      sheets, count);
}
