#include "geometry/overlay.h"

#include <stdlib.h>

#include "geometry/assemble.h"
#include "geometry/node.h"
#include "geometry/places.h"
#include "geometry/side.h"
#include "geometry/stack.h"

enum {
    GROUPS = 6 /* into which a deep pile is divided: fewer need more levels, and more cross more */
};

typedef enum filling {
    POSITIVE,
    NONZERO
} filling;

/* An edge that goes on to the right of the point being passed. */
typedef struct leaver {
    qv_point left, right;
    uint32_t edge; /* by the index of its first point */
    int rise;      /* of the count, from below it to above it */
} leaver;

typedef struct counter {
    const qvf_shapes *rings;
    filling rule;
    qvf_stack stack;
    uint32_t *slot_of; /* by edge; of several that are the same, only one has a slot */
    int *count_above;  /* by edge */
    QVF_ARRAY(leaver) leavers;
    qvf_edges boundary;
} counter;

static bool is_inside(const counter *c, int count) {
    return c->rule == POSITIVE ? count > 0 : count != 0;
}

static int compare_leavers(const void *first, const void *second) {
    const leaver *a = first, *b = second;
    return qvf_side(a->left, b->right, a->right);
}

/* Notes an edge that leaves the point. One that arrives is removed, and tells what lies below. */
static bool pass_edge(counter *c, leaver edge, bool *arrived, uint32_t *below) {
    if (qvf_compare(edge.left, edge.right) < 0) return QVF_PUSH(c->leavers, edge);
    uint32_t slot = c->slot_of[edge.edge];
    if (!slot) return true;
    *arrived = true;
    *below = c->stack.slots.items[slot].below;
    qvf_stack_remove(&c->stack, slot);
    return true;
}

/* Stacks the leavers from the lowest up. Those that are the same count together. */
static bool stack_leavers(counter *c, uint32_t below) {
    leaver *leavers = c->leavers.items;
    if (c->leavers.count > 1) qsort(leavers, c->leavers.count, sizeof *leavers, compare_leavers);
    int count = below ? c->count_above[c->stack.slots.items[below].cut.edge] : 0;
    for (size_t first = 0, end = 0; first < c->leavers.count; first = end) {
        leaver edge = leavers[first];
        bool inside_below = is_inside(c, count);
        for (; end < c->leavers.count && qvf_same(leavers[end].right, edge.right); end++)
            count += leavers[end].rise;

        below = qvf_stack_insert(&c->stack, below);
        if (!below) return false;
        c->stack.slots.items[below].cut =
            (qvf_cut){.left = edge.left, .right = edge.right, .edge = edge.edge};
        c->slot_of[edge.edge] = below;
        c->count_above[edge.edge] = count;

        if (is_inside(c, count) == inside_below) continue;
        qvf_edge kept =
            inside_below ? (qvf_edge){edge.right, edge.left} : (qvf_edge){edge.left, edge.right};
        if (!QVF_PUSH(c->boundary, kept)) return false;
    }
    return true;
}

/* Handles all the vertices at one point. */
static bool pass_point(counter *c, const qvf_place *vertices, size_t count) {
    const qv_point *points = c->rings->points.items, at = vertices[0].point;
    c->leavers.count = 0;
    bool arrived = false;
    uint32_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const qvf_ring *ring = &c->rings->rings.items[vertices[i].owner];
        uint32_t own = (uint32_t)ring->first + vertices[i].index;
        uint32_t before = (uint32_t)(ring->first + qvf_before(ring, vertices[i].index));
        qv_point after = points[ring->first + qvf_after(ring, vertices[i].index)];
        if (!pass_edge(c, (leaver){at, after, own, 1}, &arrived, &below) ||
            !pass_edge(c, (leaver){at, points[before], before, -1}, &arrived, &below))
            return false;
    }
    return stack_leavers(c, arrived ? below : qvf_stack_find(&c->stack, at));
}

static bool pass_all(counter *c, qvf_report *report) {
    size_t count;
    qvf_place *vertices = qvf_sorted_vertices(c->rings, &count);
    bool done = vertices != NULL;
    for (size_t first = 0, end = 0; done && first < count; first = end) {
        while (end < count && qvf_same(vertices[end].point, vertices[first].point)) end++;
        done = pass_point(c, vertices + first, end - first) &&
               qvf_tick(report, "repairing", first, count);
    }
    free(vertices);
    return done;
}

/* Appends the polygons inside noded rings. */
static bool add_inside(qvf_shapes *out, const qvf_shapes *rings, filling rule, qvf_report *report) {
    counter c = {.rings = rings, .rule = rule};
    c.slot_of = calloc(rings->points.count + 1, sizeof *c.slot_of);
    c.count_above = calloc(rings->points.count + 1, sizeof *c.count_above);
    bool done = c.slot_of && c.count_above && qvf_stack_init(&c.stack) && pass_all(&c, report);
    free(c.slot_of);
    free(c.count_above);
    free(c.stack.slots.items);
    free(c.leavers.items);

    bool sound; /* the sweep has made sure of that */
    done = done && qvf_assemble(&c.boundary, out, &sound, report);
    free(c.boundary.items);
    return done;
}

/* Appends the rings of valid polygons, turned so that the count within them is `count`, 1 or -1. */
static bool add_turned(qvf_shapes *rings, const qvf_shapes *polygons, int count) {
    for (size_t r = 0; r < polygons->rings.count; r++) {
        const qvf_ring *ring = &polygons->rings.items[r];
        if (!qvf_add_ring(rings, polygons, ring)) return false;
        if (qvf_side_of_area(polygons, ring) != count) qvf_reverse_last_ring(rings);
    }
    return true;
}

static size_t count_polygons(const qvf_shapes *polygons) {
    size_t count = 0;
    for (size_t r = 0; r < polygons->rings.count; r = qvf_polygon_end(polygons, r)) count++;
    return count;
}

/* A deep pile has most of its crossings hidden within it. Uniting it in groups first drops them. */
/* NOLINTNEXTLINE(misc-no-recursion): each level divides the count by GROUPS */
static bool add_union(qvf_shapes *out, const qvf_shapes *polygons, qvf_report *report) {
    size_t count = count_polygons(polygons);
    if (count < 2) return qvf_add_shapes(out, polygons);

    qvf_shapes rings = {0};
    bool sparse = true;
    bool done = add_turned(&rings, polygons, 1) && qvf_node_if_sparse(&rings, &sparse, report);
    if (done && !sparse) {
        qvf_shapes united = {0};
        for (size_t first = 0, end = 0; done && first < polygons->rings.count; first = end) {
            for (size_t i = 0; i <= count / GROUPS && end < polygons->rings.count; i++)
                end = qvf_polygon_end(polygons, end);
            qvf_shapes group = qvf_slice(polygons, first, end);
            done = add_union(&united, &group, report);
        }
        qvf_shapes_clear(&rings);
        done = done && add_turned(&rings, &united, 1) && qvf_node(&rings, report);
        qvf_shapes_free(&united);
    }

    done = done && add_inside(out, &rings, POSITIVE, report);
    qvf_shapes_free(&rings);
    return done;
}

bool qvf_unite(qvf_shapes *polygons, qvf_report *report) {
    qvf_shapes united = {0};
    bool done = add_union(&united, polygons, report);
    if (done) qvf_replace(polygons, &united);
    qvf_shapes_free(&united);
    return done;
}

bool qvf_subtract(qvf_shapes *area, const qvf_shapes *obstacles, qvf_report *report) {
    if (!area->rings.count || !obstacles->rings.count) return true;
    qvf_shapes rings = {0};
    bool done = add_turned(&rings, area, 1) && add_turned(&rings, obstacles, -1);
    qvf_shapes_free(area);
    done = done && qvf_node(&rings, report) && add_inside(area, &rings, POSITIVE, report);
    qvf_shapes_free(&rings);
    return done;
}

bool qvf_add_untangled(qvf_shapes *out, const qvf_shapes *ring, qvf_report *report) {
    qvf_shapes noded = {0};
    bool done = qvf_add_shapes(&noded, ring) && qvf_node(&noded, report) &&
                add_inside(out, &noded, NONZERO, report);
    qvf_shapes_free(&noded);
    return done;
}
