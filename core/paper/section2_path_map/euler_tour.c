/* Puts the shortest path tree in counterclockwise order: sorts each site's children, and numbers
 * the sites in preorder. O(n log n). */
#include "common/base/invariant.h"
#include "paper/section2_path_map/stages.h"

/* Angles that differ by more than this, in radians, are ordered by their rounded values, and closer
 * ones by the exact predicate. Any value far above their rounding, and far below a half turn, gives
 * the same order. */
#define CLEARLY_OTHER_ANGLE 1e-9

/* The tree while its sites are still indexed by corner. */
typedef struct unnumbered_tree {
    qv_site *site;
    qv_id source;       /* the index of the source's site, which is the last */
    qv_id *child;       /* as in qv_path_map */
    qv_id *child_start; /* likewise, with one spare entry for list_children */
} unnumbered_tree;

/* Whether one child comes before another, counterclockwise round their parent.
 *
 * Of children in one line, those whose shadow is on the right come first, from near to far, and
 * those whose shadow is on the left come last, from far to near:
 *
 *                         #4#         #3#
 *     parent ------o-------o-----o-----o
 *                 #1#           #2#                                                            */
static bool is_earlier_child(qv_point parent, const qv_site *one, const qv_site *other) {
    if (fabs(one->angle - other->angle) > CLEARLY_OTHER_ANGLE) return one->angle < other->angle;

    double turn = qv_orient(parent, one->at, other->at);
    if (turn != 0) return turn > 0;

    bool one_is_nearer = qv_between(parent, one->at, other->at);
    return one_is_nearer ? one->to <= 0 : other->to > 0;
}

static bool is_earlier_sibling(const void *context, qv_id one, qv_id other) {
    const qv_site *site = context;
    return is_earlier_child(site[site[one].parent].at, &site[one], &site[other]);
}

qv_id qv_gap_of(const qv_path_map *path_map, qv_id site, qv_point point, double angle) {
    qv_point parent = path_map->site[site].at;
    qv_site as_child = {.at = point, .angle = angle};

    qv_id low = qv_first_gap(path_map, site);
    qv_id high = qv_last_gap(path_map, site);
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (is_earlier_child(parent, &path_map->site[path_map->child[middle]], &as_child))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A counting sort by parent. The counts are made two entries on, so that the sums leave each site's
 * start one entry on, from where it advances to be the start of the next. */
static void list_children(unnumbered_tree *tree) {
    qv_id *start = tree->child_start;
    for (qv_id corner = 0; corner < tree->source; corner++) {
        qv_id parent = tree->site[corner].parent;
        if (parent != QV_NONE) start[parent + 2]++;
    }
    for (qv_id i = 1; i <= tree->source + 2; i++) start[i] += start[i - 1];

    for (qv_id corner = 0; corner < tree->source; corner++) {
        qv_site *site = &tree->site[corner];
        if (site->parent == QV_NONE) continue;

        site->angle = qv_site_angle(&tree->site[site->parent], site->at);
        qv_id *next_free = &start[site->parent + 1];
        tree->child[*next_free] = corner;
        *next_free += 1;
    }
}

static qv_id count_children(const unnumbered_tree *tree, qv_id index) {
    return tree->child_start[index + 1] - tree->child_start[index];
}

/* Copies a site to its number. Its parent has been numbered. */
static void number_site(const unnumbered_tree *tree, qv_path_map *path_map, qv_id index, qv_id id) {
    qv_site *site = &path_map->site[id];
    *site = tree->site[index];
    site->extension = site->at;
    site->after_subtree = id + 1;
    path_map->site_of[index] = id;
    path_map->child_start[id + 1] = path_map->child_start[id] + count_children(tree, index);
    if (id == QV_SOURCE_SITE) return;

    /* A tie may have changed the path further up, so the length is summed afresh. */
    site->parent = path_map->site_of[site->parent];
    const qv_site *parent = &path_map->site[site->parent];
    site->length = parent->length + qv_distance(parent->at, site->at);
    site->depth = parent->depth + 1;
}

/* Returns how many sites there were. `stack` has room for all of them. */
static qv_id number_in_preorder(const unnumbered_tree *tree, qv_path_map *path_map, qv_id *stack) {
    qv_id count = 0;
    qv_id waiting = 0;
    stack[waiting++] = tree->source;

    while (waiting > 0) {
        qv_id index = stack[--waiting];
        number_site(tree, path_map, index, count);
        count++;

        for (qv_id i = tree->child_start[index + 1]; i > tree->child_start[index]; i--)
            stack[waiting++] = tree->child[i - 1];
    }
    return count;
}

/* In preorder, a site's first child follows it, and each other child the subtree before it. */
static void link_numbered_sites(qv_path_map *path_map, qv_id count) {
    qv_site *site = path_map->site;
    for (qv_id id = count - 1; id > QV_SOURCE_SITE; id--) {
        qv_site *parent = &site[site[id].parent];
        if (site[id].after_subtree > parent->after_subtree)
            parent->after_subtree = site[id].after_subtree;
    }

    qv_id listed = 0;
    for (qv_id id = 0; id < count; id++) {
        QV_ASSERT(listed == path_map->child_start[id]);
        for (qv_id child = id + 1; child < site[id].after_subtree;
             child = site[child].after_subtree)
            path_map->child[listed++] = child;
    }
}

bool qv_order_sites(qv_build *build, qv_source *source, qv_site *by_corner) {
    qv_id corners = source->map->corner_count;
    unnumbered_tree tree = {.site = by_corner, .source = corners};
    qv_id *spare;
    QV_NEW(&build->scratch, tree.child, corners);
    QV_NEW(&build->scratch, spare, corners + 1);
    QV_NEW_ZERO(&build->scratch, tree.child_start, corners + 3);
    if (build->scratch.failed) return false;

    list_children(&tree);
    for (qv_id index = 0; index <= tree.source; index++)
        qv_sort_by(tree.child + tree.child_start[index], spare, count_children(&tree, index),
                   is_earlier_sibling, tree.site);

    qv_path_map *path_map = source->path_map;
    path_map->site_count = tree.child_start[tree.source + 1] + 1; /* the children and the source */
    QV_NEW(&source->pool, path_map->site, path_map->site_count);
    QV_NEW(&source->pool, path_map->child, path_map->site_count);
    QV_NEW_ZERO(&source->pool, path_map->child_start, path_map->site_count + 1);
    QV_NEW_NONE(&source->pool, path_map->site_of, corners + 1);
    if (source->pool.failed) return false;

    qv_id numbered = number_in_preorder(&tree, path_map, spare);
    QV_ASSERT(numbered == path_map->site_count); /* the chosen paths close no cycle */
    link_numbered_sites(path_map, numbered);
    for (qv_id corner = 0; corner < corners; corner++)
        if (source->best_node[corner] == QV_SOURCE_NODE) path_map->site_of[corner] = QV_SOURCE_SITE;

    qv_pool_release(&build->scratch);
    return true;
}
