#include "builders/shapes/edge_tree.h"

#include <float.h>

enum {
    LEAF_EDGES_MAX = 8, /* segments; testing so many costs less than two more boxes do */
    AXIS_SAMPLES = 32   /* segments that tell which way a box is longer */
};

bool qv_add_ring_edges(qv_ring_edges *segments, const qv_shapes *shapes) {
    size_t count = 0;
    for (size_t r = 0; r < shapes->rings.count; r++)
        count += qv_edge_count(&shapes->rings.items[r]);
    if (!QV_MAKE_ROOM(*segments, count)) return false;

    for (uint32_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        const qv_point *points = qv_points_of(shapes, ring);
        for (uint32_t i = 0; i < qv_edge_count(ring); i++)
            segments->items[segments->count++] =
                (qv_ring_edge){points[i], points[qv_index_after(ring, i)], r, i};
    }
    return true;
}

static qv_tree_branch lower_branch(qv_tree_branch whole) {
    return (qv_tree_branch){2 * whole.box, whole.first,
                            whole.first + (whole.end - whole.first) / 2};
}

static qv_tree_branch upper_branch(qv_tree_branch whole) {
    return (qv_tree_branch){2 * whole.box + 1, lower_branch(whole).end, whole.end};
}

static bool is_leaf_branch(qv_tree_branch branch) {
    return branch.end - branch.first <= LEAF_EDGES_MAX;
}

/* ---- Building -------------------------------------------------------------------------------- */

typedef struct box_entry {
    double middle[2]; /* twice the segment's, by axis */
    uint32_t segment;
} box_entry;

static int longer_axis(const box_entry *entries, qv_tree_branch branch) {
    qv_box box = qv_empty_box();
    uint32_t step = 1 + (branch.end - branch.first) / AXIS_SAMPLES;
    for (uint32_t i = branch.first; i < branch.end; i += step)
        qv_box_add(&box, (qv_point){entries[i].middle[0], entries[i].middle[1]});
    return box.high.x - box.low.x >= box.high.y - box.low.y ? 0 : 1;
}

/* Hoare's selection. Its pivots are pseudo-random, since maps come in regular orders. */
static void part_at_median(box_entry *entries, qv_tree_branch branch, int axis) {
    int64_t low = branch.first, high = (int64_t)branch.end - 1, median = upper_branch(branch).first;
    uint32_t random = branch.box;
    while (low < high) {
        random = random * 1664525U + 1013904223U;
        double pivot = entries[low + (((high - low + 1) * random) >> 32)].middle[axis];
        int64_t left = low, right = high;
        while (left <= right) {
            while (entries[left].middle[axis] < pivot) left++;
            while (entries[right].middle[axis] > pivot) right--;
            if (left > right) break;
            box_entry moved = entries[left];
            entries[left++] = entries[right];
            entries[right--] = moved;
        }

        if (right < median) low = left;
        if (left > median) high = right;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the count */
static void build_box_branch(qv_edge_tree *tree, box_entry *entries, qv_tree_branch branch) {
    qv_box box = qv_empty_box();
    if (is_leaf_branch(branch)) {
        for (uint32_t i = branch.first; i < branch.end; i++) {
            tree->order[i] = entries[i].segment;
            qv_box_add(&box, tree->segments[entries[i].segment].a);
            qv_box_add(&box, tree->segments[entries[i].segment].b);
        }
    } else {
        part_at_median(entries, branch, longer_axis(entries, branch));
        qv_tree_branch lower = lower_branch(branch), upper = upper_branch(branch);
        build_box_branch(tree, entries, lower);
        build_box_branch(tree, entries, upper);
        box = tree->boxes[lower.box];
        qv_box_add(&box, tree->boxes[upper.box].low);
        qv_box_add(&box, tree->boxes[upper.box].high);
    }
    tree->boxes[branch.box] = box;
}

bool qv_edge_tree_build(qv_edge_tree *tree, const qv_ring_edges *segments, const bool *chosen) {
    *tree = (qv_edge_tree){.segments = segments->items, .pool = segments->pool};
    box_entry *entries = qv_take(tree->pool, segments->count + 1, sizeof *entries);
    if (!entries) return false;
    for (uint32_t i = 0; i < segments->count; i++) {
        const qv_ring_edge *s = &segments->items[i];
        if (!chosen || chosen[i])
            entries[tree->count++] = (box_entry){{s->a.x + s->b.x, s->a.y + s->b.y}, i};
    }

    size_t leaves = 1;
    while (leaves * LEAF_EDGES_MAX < tree->count) leaves *= 2;
    tree->boxes = qv_take(tree->pool, 2 * leaves, sizeof *tree->boxes);
    tree->order = qv_take(tree->pool, (size_t)tree->count + 1, sizeof *tree->order);
    bool done = tree->boxes && tree->order;
    if (done) build_box_branch(tree, entries, (qv_tree_branch){1, 0, tree->count});
    qv_give_back(tree->pool, entries);
    return done;
}

void qv_edge_tree_free(qv_edge_tree *tree) {
    qv_give_back(tree->pool, tree->order);
    qv_give_back(tree->pool, tree->boxes);
    *tree = (qv_edge_tree){0};
}

/* ---- Searching ------------------------------------------------------------------------------- */

void qv_edge_search_narrow(qv_edge_search *search, qv_point a, qv_point b) {
    qv_point along = {b.x - a.x, b.y - a.y};
    qv_box box = qv_box_of_points(a, b);
    double reach = search->reach;
    search->tight = box;
    search->bounds =
        (qv_box){{box.low.x - reach, box.low.y - reach}, {box.high.x + reach, box.high.y + reach}};
    search->middle = (qv_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
    search->along = along;

    /* The test against the line has under a dozen roundings, of numbers no larger than these. */
    double largest = qv_max(qv_box_reach(search->bounds), qv_box_reach(search->tree->boxes[1]));
    double doubt = 32 * DBL_EPSILON * largest;
    search->strip = (reach + doubt) * sqrt(along.x * along.x + along.y * along.y);
}

void qv_edge_search_begin(qv_edge_search *search, const qv_edge_tree *tree, qv_point a, qv_point b,
                          double reach) {
    search->tree = tree;
    search->reach = reach;
    search->leaf = (qv_tree_branch){0};
    search->waiting[0] = (qv_tree_branch){1, 0, tree->count};
    search->depth = tree->count ? 1 : 0;
    qv_edge_search_narrow(search, a, b);
}

void qv_edge_search_box(qv_edge_search *search, const qv_edge_tree *tree, qv_box box) {
    qv_edge_search_begin(search, tree, box.low, box.low, 0); /* a point has no line to be near */
    search->bounds = box;
}

static inline bool is_near_bounds(const qv_edge_search *search, const qv_box *box) {
    return qv_boxes_meet(*box, search->bounds);
}

/* Spares a wide search the corners of its bounds, which may hold most of a finely drawn curve. */
static inline bool is_near_ends(const qv_edge_search *search, const qv_box *box) {
    const qv_box *own = &search->tight;
    double x = qv_max(qv_max(box->low.x - own->high.x, own->low.x - box->high.x), 0);
    double y = qv_max(qv_max(box->low.y - own->high.y, own->low.y - box->high.y), 0);
    return x * x + y * y <= search->reach * search->reach;
}

/* From the middle of the segment sought to that of the box. */
static inline qv_point step_to_box(const qv_edge_search *search, const qv_box *box) {
    return (qv_point){(box->low.x + box->high.x) / 2 - search->middle.x,
                      (box->low.y + box->high.y) / 2 - search->middle.y};
}

/* Spares a long, slanted segment most of what its bounds hold. */
static inline bool is_near_line(const qv_edge_search *search, const qv_box *box) {
    qv_point along = search->along, step = step_to_box(search, box);
    double breadth =
        fabs(along.x) * (box->high.y - box->low.y) + fabs(along.y) * (box->high.x - box->low.x);
    return fabs(along.x * step.y - along.y * step.x) <= search->strip + breadth / 2;
}

static bool is_box_nearer(const qv_edge_search *search, const qv_box *box, const qv_box *other) {
    qv_point a = step_to_box(search, box), b = step_to_box(search, other);
    return a.x * a.x + a.y * a.y < b.x * b.x + b.y * b.y;
}

/* Goes down from a branch to a leaf, if one is near, and leaves the other near halves waiting. */
static void descend_boxes(qv_edge_search *search, qv_tree_branch branch) {
    const qv_box *boxes = search->tree->boxes;
    if (!is_near_bounds(search, &boxes[branch.box])) return;
    while (!is_leaf_branch(branch)) {
        qv_tree_branch lower = lower_branch(branch), upper = upper_branch(branch);
        bool has_lower = is_near_bounds(search, &boxes[lower.box]);
        bool has_upper = is_near_bounds(search, &boxes[upper.box]);
        if (!has_lower && !has_upper) return;
        if (!has_lower || !has_upper) {
            branch = has_lower ? lower : upper;
            continue;
        }

        if (!is_near_line(search, &boxes[branch.box])) return;
        bool lower_first = true;
        if (search->reach > 0) {
            if (!is_near_ends(search, &boxes[branch.box])) return;
            lower_first = is_box_nearer(search, &boxes[lower.box], &boxes[upper.box]);
        }
        search->waiting[search->depth++] = lower_first ? upper : lower;
        branch = lower_first ? lower : upper;
    }
    search->leaf = branch;
}

bool qv_edge_search_next(qv_edge_search *search) {
    const qv_edge_tree *tree = search->tree;
    for (;;) {
        while (search->leaf.first < search->leaf.end) {
            search->found = &tree->segments[tree->order[search->leaf.first++]];
            qv_box box = qv_box_of_points(search->found->a, search->found->b);
            if (is_near_bounds(search, &box)) return true;
        }
        if (!search->depth) return false;
        search->depth--;
        descend_boxes(search, search->waiting[search->depth]);
    }
}

bool qv_count_pair(uint64_t *pairs, const qv_ring_edges *all, qv_remedy remedy, qv_job *job) {
    const unsigned long long base = 100000000, each = 200; /* a few seconds, and ample for a map */
    unsigned long long limit = base + each * all->count;
    ++*pairs;
    return *pairs <= limit || qv_job_fail(job, QV_TOO_LARGE, remedy,
                                          "its edges lie too thickly for the limit of %llu pairs "
                                          "that come close; remove repeated lines",
                                          limit);
}
