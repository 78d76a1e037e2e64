/* The shortest path tree: each corner's shortest node, with children in counterclockwise order. */
#include "common/visibility/ray.h"
#include "paper/section2_path_map/path_map.h"

/* Paths within this fraction of each other are tied. The bisector between two that are not is wide
 * enough to be traced. */
#define TREE_TIE 1e-11

/* The sites while they are still indexed by corner, with the source last. */
typedef struct sapling {
    const qv_source *source;
    qv_site *site;
    qv_id *chosen; /* the node that gave each */
    qv_id *child, *start;
} sapling;

/* The length to a corner beside a tip; infinite by way of the tip, which rounding could hide. */
static double length_short_of(const qv_source *source, qv_id corner, qv_id tip) {
    const qv_node *node = &source->node[source->best_node[corner]];
    return source->corner[node->parent] == tip ? INFINITY : node->length;
}

/* A shadow runs from straight ahead round to the wall that the path passes. */
static void cast_shadow(const qv_source *source, qv_site *site, qv_point parent) {
    const qv_map *map = source->map;
    const qv_id *beside = map->beside[site->corner];
    qv_point before = map->point[beside[0]], after = map->point[beside[1]];
    site->ahead = qv_unit(qv_sub(site->at, parent));
    if (!qv_grazes(map, parent, site->corner)) return;
    double side = qv_orient(parent, site->at, before);
    if (side == 0) side = qv_orient(parent, site->at, after);
    /* At the tip of a thin wall, a path that came along it turns back along its other side. */
    if (side == 0 && !qv_between(parent, site->at, before) && !qv_between(parent, site->at, after))
        side = length_short_of(source, beside[0], site->corner) <=
                       length_short_of(source, beside[1], site->corner)
                   ? -1
                   : 1;
    if (side == 0) return;
    qv_point wall = qv_sub(side > 0 ? before : after, site->at);
    double width = atan2(fabs(qv_cross(site->ahead, wall)), qv_dot(site->ahead, wall));
    *(side > 0 ? &site->to : &site->from) = side > 0 ? width : -width;
}

/* Of children in one line, those that shade to the right come first, from near to far, and those
 * that shade to the left last, from far to near. */
static bool comes_first(qv_point from, const qv_site *first, const qv_site *second) {
    if (fabs(first->angle - second->angle) > 1e-9) return first->angle < second->angle;
    double turn = qv_orient(from, first->at, second->at);
    if (turn != 0) return turn > 0;
    bool first_is_nearer = qv_between(from, first->at, second->at);
    return ((first_is_nearer ? first : second)->to <= 0) == first_is_nearer;
}

static bool turns_first(const void *context, qv_id a, qv_id b) {
    const qv_site *site = context;
    return comes_first(site[site[a].parent].at, &site[a], &site[b]);
}

qv_id qv_wedge_of(const qv_path_map *atlas, qv_id site, qv_point p, double angle) {
    qv_site point = {p, .angle = angle};
    qv_id low = atlas->child_start[site], high = atlas->child_start[site + 1];
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (comes_first(atlas->site[site].at, &atlas->site[atlas->child[middle]], &point))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How far along a path its last turn lies, not counting those that are straight up to rounding. */
static double last_turn(const qv_source *source, qv_id id) {
    const qv_node *node = source->node;
    qv_point ahead = qv_unit(qv_sub(node[id].at, node[node[id].parent].at));
    do id = node[id].parent;
    while (id &&
           qv_distance(qv_unit(qv_sub(node[id].at, node[node[id].parent].at)), ahead) <= 1e-7);
    return node[id].length;
}

/* Of tied paths to a corner, the one with the narrowest shadow is taken, and of those in one line
 * the straightest. Only that path can be shortest as it goes straight on past the corner, so the
 * tree's edges neither cross nor overlap with another branch's. */
static void offer_path(sapling *tree, qv_id id) {
    const qv_source *source = tree->source;
    const qv_node *node = &source->node[id];
    qv_id corner = source->corner[id], best = source->best_node[corner];
    qv_id top = source->map->corner_count;
    if (!best || node->length > source->node[best].length + TREE_TIE * node->length) return;
    qv_id parent = node->parent ? source->corner[node->parent] : top;
    if (parent != top && !source->best_node[parent]) parent = top;
    qv_site site = {node->at, node->length, .corner = corner, .parent = parent};
    qv_site *held = &tree->site[corner];
    /* A tie between corners closer together than the tie's width could close a cycle. */
    if (id != best &&
        qv_distance(node->at, source->node[node->parent].at) <= 4 * TREE_TIE * node->length)
        return;
    cast_shadow(source, &site, source->node[node->parent].at);
    if (held->parent != QV_NONE) {
        double narrower = (held->to - held->from) - (site.to - site.from);
        if (narrower < -1e-7) return;
        if (narrower <= 1e-7 && last_turn(source, id) >= last_turn(source, tree->chosen[corner]))
            return;
    }
    *held = site;
    tree->chosen[corner] = id;
}

static void link_sites(sapling *tree) {
    const qv_source *source = tree->source;
    qv_id top = source->map->corner_count;
    for (qv_id corner = 0; corner < top; corner++) tree->site[corner].parent = QV_NONE;
    tree->site[top] = (qv_site){
        source->at, 0, {1, 0}, -QV_HALF_TURN, QV_HALF_TURN, .corner = QV_NONE, .parent = QV_NONE};
    for (qv_id id = 1; id < source->node_count; id++) offer_path(tree, id);
    for (qv_id corner = 0; corner < top; corner++)
        if (tree->site[corner].parent != QV_NONE) tree->start[tree->site[corner].parent + 2]++;
    for (qv_id i = 1; i < top + 3; i++) tree->start[i] += tree->start[i - 1];
    for (qv_id corner = 0; corner < top; corner++) {
        qv_site *site = &tree->site[corner];
        if (site->parent == QV_NONE) continue;
        site->angle = qv_site_angle(&tree->site[site->parent], site->at);
        tree->child[tree->start[site->parent + 1]++] = corner;
    }
}

static void number_sites(const sapling *tree, qv_path_map *atlas, qv_id *stack) {
    qv_id top = tree->source->map->corner_count, depth = 0, count = 0;
    for (stack[depth++] = top; depth; count++) {
        qv_id old = stack[--depth];
        qv_site *site = &atlas->site[count];
        *site = tree->site[old];
        atlas->site_of[old] = count;
        site->parent = count ? atlas->site_of[site->parent] : QV_NONE;
        if (count) {
            const qv_site *parent = &atlas->site[site->parent];
            site->length = parent->length + qv_distance(parent->at, site->at);
            site->depth = parent->depth + 1;
        }
        site->extension = site->at;
        site->end = count + 1;
        atlas->child_start[count + 1] =
            atlas->child_start[count] + tree->start[old + 1] - tree->start[old];
        for (qv_id i = tree->start[old + 1]; i > tree->start[old];)
            stack[depth++] = tree->child[--i];
    }
    for (qv_id id = count; --id;) {
        qv_site *parent = &atlas->site[atlas->site[id].parent];
        if (atlas->site[id].end > parent->end) parent->end = atlas->site[id].end;
    }
    for (qv_id id = 0, used = 0; id < count; id++)
        for (qv_id child = id + 1; child < atlas->site[id].end; child = atlas->site[child].end)
            atlas->child[used++] = child;
    for (qv_id corner = 0; corner < top; corner++)
        if (!tree->source->best_node[corner]) atlas->site_of[corner] = 0;
}

bool qv_atlas_plant(qv_build *build, qv_source *source) {
    qv_path_map *atlas = source->path_map;
    qv_id top = source->map->corner_count, *spare;
    sapling tree = {.source = source};
    QV_NEW(&build->scratch, tree.site, top + 1);
    QV_NEW(&build->scratch, tree.chosen, top);
    QV_NEW(&build->scratch, tree.child, top);
    QV_NEW(&build->scratch, spare, top + 1);
    QV_NEW_ZERO(&build->scratch, tree.start, top + 3);
    if (build->scratch.failed) return false;
    link_sites(&tree);
    for (qv_id i = 0; i <= top; i++)
        qv_sort_by(tree.child + tree.start[i], spare, tree.start[i + 1] - tree.start[i],
                   turns_first, tree.site);
    atlas->site_count = tree.start[top + 1] + 1;
    QV_NEW(&source->pool, atlas->site, atlas->site_count);
    QV_NEW(&source->pool, atlas->child, atlas->site_count);
    QV_NEW_ZERO(&source->pool, atlas->child_start, atlas->site_count + 1);
    QV_NEW_NONE(&source->pool, atlas->site_of, top + 1);
    if (source->pool.failed) return false;
    number_sites(&tree, atlas, spare);
    qv_pool_release(&build->scratch);
    return true;
}
