#include "builders/overlay/overlay.h"

#include "builders/overlay/assemble.h"
#include "builders/overlay/node.h"
#include "builders/overlay/stack.h"
#include "builders/shapes/places.h"
#include "builders/shapes/sides.h"

enum {
    PILE_GROUPS =
        6 /* into which a deep pile is divided: fewer need more levels, and more cross more */
};

typedef enum fill_rule {
    FILL_POSITIVE,
    FILL_NONZERO
} fill_rule;

/* An edge that goes on to the right of the point being passed. */
typedef struct counted_leaver {
    qv_point left, right;
    uint32_t edge; /* by the index of its first point */
    int rise;      /* of the count, from below it to above it */
} counted_leaver;

typedef struct winding_counter {
    const qv_shapes *rings;
    fill_rule rule;
    qv_edge_stack stack;
    uint32_t *slot_of; /* by edge; of several that are the same, only one has a slot */
    int *count_above;  /* by edge */
    QV_ARRAY(counted_leaver) leavers;
    qv_directed_edges boundary;
} winding_counter;

static bool is_count_inside(const winding_counter *c, int count) {
    return c->rule == FILL_POSITIVE ? count > 0 : count != 0;
}

static int compare_counted_leavers(const void *first, const void *second) {
    const counted_leaver *a = first, *b = second;
    return qv_side_of(a->left, b->right, a->right);
}

/* Notes an edge that leaves the point. One that arrives is removed, and tells what lies below. */
static bool pass_counted_edge(winding_counter *c, counted_leaver edge, bool *arrived,
                              uint32_t *below) {
    if (qv_compare_points(edge.left, edge.right) < 0) return QV_PUSH(c->leavers, edge);
    uint32_t slot = c->slot_of[edge.edge];
    if (!slot) return true;
    *arrived = true;
    *below = c->stack.slots.items[slot].below;
    qv_stack_remove(&c->stack, slot);
    return true;
}

/* Stacks the leavers from the lowest up. Those that are the same count together. */
static bool stack_leavers(winding_counter *c, uint32_t below) {
    counted_leaver *leavers = c->leavers.items;
    if (c->leavers.count > 1)
        qv_sort_items(leavers, c->leavers.count, sizeof *leavers, compare_counted_leavers);
    int count = below ? c->count_above[c->stack.slots.items[below].cut.edge] : 0;
    for (size_t first = 0, end = 0; first < c->leavers.count; first = end) {
        counted_leaver edge = leavers[first];
        bool inside_below = is_count_inside(c, count);
        for (; end < c->leavers.count && qv_same(leavers[end].right, edge.right); end++)
            count += leavers[end].rise;

        below = qv_stack_insert(&c->stack, below);
        if (!below) return false;
        c->stack.slots.items[below].cut =
            (qv_swept_edge){.left = edge.left, .right = edge.right, .edge = edge.edge};
        c->slot_of[edge.edge] = below;
        c->count_above[edge.edge] = count;

        if (is_count_inside(c, count) == inside_below) continue;
        qv_directed_edge kept = inside_below ? (qv_directed_edge){edge.right, edge.left}
                                             : (qv_directed_edge){edge.left, edge.right};
        if (!QV_PUSH(c->boundary, kept)) return false;
    }
    return true;
}

/* Handles all the vertices at one point. */
static bool count_at_point(winding_counter *c, const qv_vertex_place *vertices, size_t count) {
    const qv_point *points = c->rings->points.items, at = vertices[0].point;
    c->leavers.count = 0;
    bool arrived = false;
    uint32_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const qv_ring_span *ring = &c->rings->rings.items[vertices[i].owner];
        uint32_t own = (uint32_t)ring->first + vertices[i].index;
        uint32_t before = (uint32_t)(ring->first + qv_index_before(ring, vertices[i].index));
        qv_point after = points[ring->first + qv_index_after(ring, vertices[i].index)];
        if (!pass_counted_edge(c, (counted_leaver){at, after, own, 1}, &arrived, &below) ||
            !pass_counted_edge(c, (counted_leaver){at, points[before], before, -1}, &arrived,
                               &below))
            return false;
    }
    return stack_leavers(c, arrived ? below : qv_stack_find(&c->stack, at));
}

static bool count_at_points(winding_counter *c, qv_job *job) {
    size_t count;
    qv_vertex_place *vertices = qv_sorted_vertices(c->rings, &count, job->pool);
    bool done = vertices != NULL;
    for (size_t first = 0, end = 0; done && first < count; first = end) {
        while (end < count && qv_same(vertices[end].point, vertices[first].point)) end++;
        done = count_at_point(c, vertices + first, end - first) &&
               qv_job_tick(job, "repairing", first, count);
    }
    qv_give_back(job->pool, vertices);
    return done;
}

/* Appends the polygons inside noded rings. */
static bool add_inside(qv_shapes *out, const qv_shapes *rings, fill_rule rule, qv_job *job) {
    winding_counter c = {
        .rings = rings, .rule = rule, .leavers.pool = job->pool, .boundary.pool = job->pool};
    c.slot_of = qv_take(job->pool, rings->points.count + 1, sizeof *c.slot_of);
    c.count_above = qv_take(job->pool, rings->points.count + 1, sizeof *c.count_above);
    bool done = c.slot_of && c.count_above && qv_stack_init(&c.stack, job->pool) &&
                count_at_points(&c, job);
    qv_give_back(job->pool, c.slot_of);
    qv_give_back(job->pool, c.count_above);
    QV_DISCARD(c.stack.slots);
    QV_DISCARD(c.leavers);

    bool sound; /* the sweep has made sure of that */
    done = done && qv_assemble(&c.boundary, out, &sound, job);
    QV_DISCARD(c.boundary);
    return done;
}

/* Appends the rings of valid polygons, turned so that the count within them is `count`, 1 or -1. */
static bool add_wound(qv_shapes *rings, const qv_shapes *polygons, int count) {
    for (size_t r = 0; r < polygons->rings.count; r++) {
        const qv_ring_span *ring = &polygons->rings.items[r];
        if (!qv_add_ring(rings, polygons, ring)) return false;
        if (qv_side_of_area(polygons, ring) != count) qv_reverse_last_ring(rings);
    }
    return true;
}

static size_t count_polygons(const qv_shapes *polygons) {
    size_t count = 0;
    for (size_t r = 0; r < polygons->rings.count; r = qv_polygon_end(polygons, r)) count++;
    return count;
}

/* A deep pile has most of its crossings hidden within it. Uniting it in groups first drops them. */
/* NOLINTNEXTLINE(misc-no-recursion): each level divides the count by GROUPS */
static bool add_union(qv_shapes *out, const qv_shapes *polygons, qv_job *job) {
    size_t count = count_polygons(polygons);
    if (count < 2) return qv_add_shapes(out, polygons);

    qv_shapes rings = qv_shapes_in(job->pool);
    bool sparse = true;
    bool done = add_wound(&rings, polygons, 1) && qv_node_if_sparse(&rings, &sparse, job);
    if (done && !sparse) {
        qv_shapes united = qv_shapes_in(job->pool);
        for (size_t first = 0, end = 0; done && first < polygons->rings.count; first = end) {
            for (size_t i = 0; i <= count / PILE_GROUPS && end < polygons->rings.count; i++)
                end = qv_polygon_end(polygons, end);
            qv_shapes group = qv_shapes_slice(polygons, first, end);
            done = add_union(&united, &group, job);
        }
        qv_shapes_clear(&rings);
        done = done && add_wound(&rings, &united, 1) && qv_node_shapes(&rings, job);
        qv_shapes_free(&united);
    }

    done = done && add_inside(out, &rings, FILL_POSITIVE, job);
    qv_shapes_free(&rings);
    return done;
}

bool qv_unite(qv_shapes *polygons, qv_job *job) {
    qv_shapes united = qv_shapes_in(job->pool);
    bool done = add_union(&united, polygons, job);
    if (done) qv_shapes_replace(polygons, &united);
    qv_shapes_free(&united);
    return done;
}

bool qv_subtract(qv_shapes *area, const qv_shapes *obstacles, qv_job *job) {
    if (!area->rings.count || !obstacles->rings.count) return true;
    qv_shapes rings = qv_shapes_in(job->pool);
    bool done = add_wound(&rings, area, 1) && add_wound(&rings, obstacles, -1);
    qv_shapes_free(area);
    done = done && qv_node_shapes(&rings, job) && add_inside(area, &rings, FILL_POSITIVE, job);
    qv_shapes_free(&rings);
    return done;
}

bool qv_add_untangled(qv_shapes *out, const qv_shapes *ring, qv_job *job) {
    qv_shapes noded = qv_shapes_in(job->pool);
    bool done = qv_add_shapes(&noded, ring) && qv_node_shapes(&noded, job) &&
                add_inside(out, &noded, FILL_NONZERO, job);
    qv_shapes_free(&noded);
    return done;
}
