#include "geometry/tree.h"

#include <float.h>
#include <stdlib.h>

enum {
    LEAF_MAX = 8, /* segments; testing so many costs less than two more boxes do */
    SAMPLES = 32  /* segments that tell which way a box is longer */
};

bool qvf_add_segments(qvf_segments *segments, const qvf_shapes *shapes) {
    size_t count = 0;
    for (size_t r = 0; r < shapes->rings.count; r++)
        count += qvf_edge_count(&shapes->rings.items[r]);
    if (!QVF_RESERVE(*segments, count)) return false;

    for (uint32_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qv_point *points = qvf_points(shapes, ring);
        for (uint32_t i = 0; i < qvf_edge_count(ring); i++)
            segments->items[segments->count++] =
                (qvf_segment){points[i], points[qvf_after(ring, i)], r, i};
    }
    return true;
}

static qvf_box box_of(qv_point a, qv_point b) {
    return (qvf_box){{qvf_min(a.x, b.x), qvf_min(a.y, b.y)},
                     {qvf_max(a.x, b.x), qvf_max(a.y, b.y)}};
}

static qvf_branch lower_half(qvf_branch whole) {
    return (qvf_branch){2 * whole.box, whole.first, whole.first + (whole.end - whole.first) / 2};
}

static qvf_branch upper_half(qvf_branch whole) {
    return (qvf_branch){2 * whole.box + 1, lower_half(whole).end, whole.end};
}

static bool is_leaf(qvf_branch branch) {
    return branch.end - branch.first <= LEAF_MAX;
}

/* ---- Building -------------------------------------------------------------------------------- */

typedef struct entry {
    double middle[2]; /* twice the segment's, by axis */
    uint32_t segment;
} entry;

static int longer_axis(const entry *entries, qvf_branch branch) {
    qvf_box box = qvf_empty_box();
    uint32_t step = 1 + (branch.end - branch.first) / SAMPLES;
    for (uint32_t i = branch.first; i < branch.end; i += step)
        qvf_box_add(&box, (qv_point){entries[i].middle[0], entries[i].middle[1]});
    return box.high.x - box.low.x >= box.high.y - box.low.y ? 0 : 1;
}

/* Hoare's selection. Its pivots are pseudo-random, since maps come in regular orders. */
static void part_at_median(entry *entries, qvf_branch branch, int axis) {
    int64_t low = branch.first, high = (int64_t)branch.end - 1, median = upper_half(branch).first;
    uint32_t random = branch.box;
    while (low < high) {
        random = random * 1664525U + 1013904223U;
        double pivot = entries[low + (((high - low + 1) * random) >> 32)].middle[axis];
        int64_t left = low, right = high;
        while (left <= right) {
            while (entries[left].middle[axis] < pivot) left++;
            while (entries[right].middle[axis] > pivot) right--;
            if (left > right) break;
            entry moved = entries[left];
            entries[left++] = entries[right];
            entries[right--] = moved;
        }

        if (right < median) low = left;
        if (left > median) high = right;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the count */
static void build_branch(qvf_tree *tree, entry *entries, qvf_branch branch) {
    qvf_box box = qvf_empty_box();
    if (is_leaf(branch)) {
        for (uint32_t i = branch.first; i < branch.end; i++) {
            tree->order[i] = entries[i].segment;
            qvf_box_add(&box, tree->segments[entries[i].segment].a);
            qvf_box_add(&box, tree->segments[entries[i].segment].b);
        }
    } else {
        part_at_median(entries, branch, longer_axis(entries, branch));
        qvf_branch lower = lower_half(branch), upper = upper_half(branch);
        build_branch(tree, entries, lower);
        build_branch(tree, entries, upper);
        box = tree->boxes[lower.box];
        qvf_box_add(&box, tree->boxes[upper.box].low);
        qvf_box_add(&box, tree->boxes[upper.box].high);
    }
    tree->boxes[branch.box] = box;
}

bool qvf_tree_build(qvf_tree *tree, const qvf_segments *segments, const bool *chosen) {
    *tree = (qvf_tree){.segments = segments->items};
    entry *entries = calloc(segments->count + 1, sizeof *entries);
    if (!entries) return false;
    for (uint32_t i = 0; i < segments->count; i++) {
        const qvf_segment *s = &segments->items[i];
        if (!chosen || chosen[i])
            entries[tree->count++] = (entry){{s->a.x + s->b.x, s->a.y + s->b.y}, i};
    }

    size_t leaves = 1;
    while (leaves * LEAF_MAX < tree->count) leaves *= 2;
    tree->boxes = calloc(2 * leaves, sizeof *tree->boxes);
    tree->order = calloc((size_t)tree->count + 1, sizeof *tree->order);
    bool done = tree->boxes && tree->order;
    if (done) build_branch(tree, entries, (qvf_branch){1, 0, tree->count});
    free(entries);
    return done;
}

void qvf_tree_free(qvf_tree *tree) {
    free(tree->order);
    free(tree->boxes);
    *tree = (qvf_tree){0};
}

/* ---- Searching ------------------------------------------------------------------------------- */

void qvf_search_narrow(qvf_search *search, qv_point a, qv_point b) {
    qv_point along = {b.x - a.x, b.y - a.y};
    qvf_box box = box_of(a, b);
    double reach = search->reach;
    search->tight = box;
    search->bounds =
        (qvf_box){{box.low.x - reach, box.low.y - reach}, {box.high.x + reach, box.high.y + reach}};
    search->middle = (qv_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
    search->along = along;

    /* The test against the line has under a dozen roundings, of numbers no larger than these. */
    double largest = qvf_max(qvf_box_reach(search->bounds), qvf_box_reach(search->tree->boxes[1]));
    double doubt = 32 * DBL_EPSILON * largest;
    search->strip = (reach + doubt) * sqrt(along.x * along.x + along.y * along.y);
}

void qvf_search_begin(qvf_search *search, const qvf_tree *tree, qv_point a, qv_point b,
                      double reach) {
    search->tree = tree;
    search->reach = reach;
    search->leaf = (qvf_branch){0};
    search->waiting[0] = (qvf_branch){1, 0, tree->count};
    search->depth = tree->count ? 1 : 0;
    qvf_search_narrow(search, a, b);
}

static inline bool is_near_bounds(const qvf_search *search, const qvf_box *box) {
    const qvf_box *own = &search->bounds;
    return box->low.x <= own->high.x && box->high.x >= own->low.x && box->low.y <= own->high.y &&
           box->high.y >= own->low.y;
}

/* Spares a wide search the corners of its bounds, which may hold most of a finely drawn curve. */
static inline bool is_near_ends(const qvf_search *search, const qvf_box *box) {
    const qvf_box *own = &search->tight;
    double x = qvf_max(qvf_max(box->low.x - own->high.x, own->low.x - box->high.x), 0);
    double y = qvf_max(qvf_max(box->low.y - own->high.y, own->low.y - box->high.y), 0);
    return x * x + y * y <= search->reach * search->reach;
}

/* From the middle of the segment sought to that of the box. */
static inline qv_point step_to(const qvf_search *search, const qvf_box *box) {
    return (qv_point){(box->low.x + box->high.x) / 2 - search->middle.x,
                      (box->low.y + box->high.y) / 2 - search->middle.y};
}

/* Spares a long, slanted segment most of what its bounds hold. */
static inline bool is_near_line(const qvf_search *search, const qvf_box *box) {
    qv_point along = search->along, step = step_to(search, box);
    double breadth =
        fabs(along.x) * (box->high.y - box->low.y) + fabs(along.y) * (box->high.x - box->low.x);
    return fabs(along.x * step.y - along.y * step.x) <= search->strip + breadth / 2;
}

static bool is_nearer(const qvf_search *search, const qvf_box *box, const qvf_box *other) {
    qv_point a = step_to(search, box), b = step_to(search, other);
    return a.x * a.x + a.y * a.y < b.x * b.x + b.y * b.y;
}

/* Goes down from a branch to a leaf, if one is near, and leaves the other near halves waiting. */
static void descend(qvf_search *search, qvf_branch branch) {
    const qvf_box *boxes = search->tree->boxes;
    if (!is_near_bounds(search, &boxes[branch.box])) return;
    while (!is_leaf(branch)) {
        qvf_branch lower = lower_half(branch), upper = upper_half(branch);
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
            lower_first = is_nearer(search, &boxes[lower.box], &boxes[upper.box]);
        }
        search->waiting[search->depth++] = lower_first ? upper : lower;
        branch = lower_first ? lower : upper;
    }
    search->leaf = branch;
}

bool qvf_search_next(qvf_search *search) {
    const qvf_tree *tree = search->tree;
    for (;;) {
        while (search->leaf.first < search->leaf.end) {
            search->found = &tree->segments[tree->order[search->leaf.first++]];
            qvf_box box = box_of(search->found->a, search->found->b);
            if (is_near_bounds(search, &box)) return true;
        }
        if (!search->depth) return false;
        search->depth--;
        descend(search, search->waiting[search->depth]);
    }
}

bool qvf_count_pair(uint64_t *pairs, const qvf_segments *all, const char *way_out,
                    qvf_report *report) {
    const unsigned long long base = 100000000, each = 200; /* a few seconds, and ample for a map */
    unsigned long long limit = base + each * all->count;
    ++*pairs;
    return *pairs <= limit ||
           QVF_TOO_LARGE(
               report, 0,
               "its edges lie too thickly for the limit of %llu pairs that come close; %s", limit,
               way_out);
}
