#include "paper/section3_decomposition/region_range.h"

#include "paper/section3_decomposition/stages.h"

/* A node of the tree. The nodes lie in one array, in preorder. */
typedef struct qv_range_node {
    qv_point low, high; /* a box round its regions' boundaries, from the super-root on */
    qv_id super_root;   /* where their cuts part */
} qv_range_node;

/* A node, with the regions that it stands for. */
typedef struct range_subtree {
    qv_id node;
    qv_id low, high;
} range_subtree;

static range_subtree whole_range_tree(const qv_decomposition *decomposition) {
    return (range_subtree){.node = 0, .low = 0, .high = decomposition->region_count - 1};
}

static range_subtree lower_subtree(range_subtree tree) {
    return (range_subtree){tree.node + 1, tree.low, (tree.low + tree.high) / 2};
}

/* It follows the lower one, which has 2k - 1 nodes for its k regions. */
static range_subtree higher_subtree(range_subtree tree) {
    qv_id first = (tree.low + tree.high) / 2 + 1;
    return (range_subtree){tree.node + 2 * (first - tree.low), first, tree.high};
}

/* --- Building --- */

/* Makes the box hold a disc. */
static void widen_range_box(qv_range_node *box, qv_point centre, double radius) {
    box->low.x = qv_min(box->low.x, centre.x - radius);
    box->low.y = qv_min(box->low.y, centre.y - radius);
    box->high.x = qv_max(box->high.x, centre.x + radius);
    box->high.y = qv_max(box->high.y, centre.y + radius);
}

static void widen_by_cut(qv_range_node *box, const qv_paths *paths, qv_route cut) {
    const qv_node *node = paths->tree.node;
    widen_range_box(box, cut.end, 0);
    for (qv_id id = cut.bottom; id > cut.top; id = node[id].parent)
        widen_range_box(box, node[id].at, 0);
}

static void widen_by_bisector(qv_range_node *box, const qv_paths *curves, qv_route bisector) {
    for (qv_id id = bisector.top + 1; id <= bisector.bottom; id++) {
        double bulge = curves->bulge[id] * curves->unit;
        widen_range_box(box, curves->tree.node[id - 1].at, bulge);
        widen_range_box(box, curves->tree.node[id].at, bulge);
    }
}

static qv_range_node range_leaf_of(const qv_decomposition *decomposition, qv_id region) {
    qv_id super_root = decomposition->region[region].super_root;
    qv_point parting = decomposition->paths.tree.node[super_root].at;
    qv_range_node leaf = {.low = parting, .high = parting, .super_root = super_root};

    widen_by_cut(&leaf, &decomposition->paths, qv_region_side(decomposition, region, QV_RIGHT));
    widen_by_cut(&leaf, &decomposition->paths, qv_region_side(decomposition, region, QV_LEFT));
    widen_by_bisector(&leaf, &decomposition->curves, qv_bisector_route(decomposition, region));
    return leaf;
}

static const qv_range_node *fill_range_subtree(qv_decomposition *decomposition,
                                               range_subtree tree) {
    qv_range_node *node = &decomposition->range_tree[tree.node];
    if (tree.low == tree.high) {
        decomposition->region[tree.low].leaf = tree.node;
        *node = range_leaf_of(decomposition, tree.low);
        return node;
    }

    *node = *fill_range_subtree(decomposition, lower_subtree(tree));
    const qv_range_node *higher = fill_range_subtree(decomposition, higher_subtree(tree));
    widen_range_box(node, higher->low, 0);
    widen_range_box(node, higher->high, 0);

    /* Both super-roots lie on the cut between the two halves, so one is the other's ancestor. */
    if (higher->super_root < node->super_root) node->super_root = higher->super_root;
    return node;
}

bool qv_range_tree_build(qv_source *source) {
    qv_decomposition *decomposition = source->decomposition;
    size_t nodes = 2 * (size_t)decomposition->region_count;
    if (!QV_NEW(&source->pool, decomposition->range_tree, nodes)) return false;

    fill_range_subtree(decomposition, whole_range_tree(decomposition));
    return true;
}

/* --- Searching --- */

/* A piece and a box meet unless one of three directions separates them: across the line, x or y. */
static bool touches_range_box(const qv_line *line, const qv_range_node *box, double margin) {
    qv_point half = qv_sub(qv_along(box->low, box->high, 0.5), box->low);
    qv_point centre = qv_sub(qv_step(box->low, half, 1), line->zero);
    qv_point slope = {fabs(line->direction.x), fabs(line->direction.y)};

    double aside = fabs(qv_cross(line->direction, centre));
    if (aside > slope.x * half.y + slope.y * half.x + margin) return false;

    qv_point from_middle = qv_step(centre, line->direction, -(line->from + line->to) / 2);
    double half_length = (line->to - line->from) / 2;
    return fabs(from_middle.x) <= half.x + half_length * slope.x + margin &&
           fabs(from_middle.y) <= half.y + half_length * slope.y + margin;
}

bool qv_region_is_near(const qv_decomposition *decomposition, qv_id region, const qv_line *line) {
    const qv_range_node *leaf = &decomposition->range_tree[decomposition->region[region].leaf];

    /* No cut's last edge is longer than the box's diagonal. */
    double margin = qv_rim_error(leaf->low, leaf->high, decomposition->paths.unit);
    return touches_range_box(line, leaf, margin);
}

/* From the super-root on. */
static bool crosses_region_boundary(const qv_source *source, qv_id region, const qv_line *line) {
    const qv_decomposition *decomposition = source->decomposition;
    const qv_paths *paths = &decomposition->paths;
    if (qv_paths_cross(paths, qv_region_side(decomposition, region, QV_RIGHT), line)) return true;
    if (qv_paths_cross(paths, qv_region_side(decomposition, region, QV_LEFT), line)) return true;
    return qv_crosses_bisector(source, region, line);
}

typedef struct range_query {
    const qv_source *source;
    const qv_line *line;
    qv_id low, high;
    qv_range_end wanted;
} range_query;

/* The answer if all of a subtree's regions are crossed. */
static qv_id outermost_in_range(const range_query *query, range_subtree tree) {
    if (query->wanted == QV_HIGHEST_REGION)
        return tree.high < query->high ? tree.high : query->high;
    return tree.low > query->low ? tree.low : query->low;
}

/* The path from the source down to the node `cleared` is known not to be crossed. */
static qv_id search_range_subtree(const range_query *query, range_subtree tree, qv_id cleared) {
    if (tree.high < query->low || tree.low > query->high) return QV_NONE;
    const qv_decomposition *decomposition = query->source->decomposition;
    const qv_paths *paths = &decomposition->paths;
    const qv_range_node *node = &decomposition->range_tree[tree.node];

    qv_route shared_tail = {cleared, node->super_root, paths->tree.node[node->super_root].at};
    if (qv_paths_cross(paths, shared_tail, query->line)) return outermost_in_range(query, tree);

    double margin = QV_BOUNDING_POINT_ERRORS * paths->tree.point_error;
    if (!touches_range_box(query->line, node, margin)) return QV_NONE;
    if (tree.low == tree.high)
        return crosses_region_boundary(query->source, tree.low, query->line) ? tree.low : QV_NONE;

    bool from_above = query->wanted == QV_HIGHEST_REGION;
    range_subtree first = from_above ? higher_subtree(tree) : lower_subtree(tree);
    qv_id found = search_range_subtree(query, first, node->super_root);
    if (found != QV_NONE) return found;

    range_subtree second = from_above ? lower_subtree(tree) : higher_subtree(tree);
    return search_range_subtree(query, second, node->super_root);
}

qv_id qv_range_search(const qv_source *source, const qv_line *line, qv_id low, qv_id high,
                      qv_range_end wanted) {
    range_query query = {
        .source = source, .line = line, .low = low, .high = high, .wanted = wanted};
    return search_range_subtree(&query, whole_range_tree(source->decomposition), QV_SOURCE_NODE);
}
