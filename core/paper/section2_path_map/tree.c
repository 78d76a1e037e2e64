/* Chooses the shortest path tree: one path to each corner, and the shadow that it casts there.
 *
 * The paper assumes that a corner has one shortest path. On a grid many have several. Of tied
 * paths, the one with the narrowest shadow is taken, and of those that arrive in one line, the one
 * that has run straight for longest. Only that path can be shortest as it goes straight on past the
 * corner, so the tree's edges neither cross nor overlap those of another branch. */
#include "common/visibility/ray.h"
#include "paper/section2_path_map/stages.h"

/* Paths to a corner that are within this fraction of each other are tied. It is a hundred times
 * QV_LENGTH_NOISE, so the bisector between two that are not tied is wide enough to be traced, and a
 * hundredth of the tolerance, so either of two that are tied may stand for the shortest. */
#define TREE_TIE 1e-11

/* A tied path is refused if its last edge is no longer than this many ties. Two corners that close
 * could each be tied by way of the other, which would close a cycle; that takes an edge of at most
 * one tie, and the rest is a margin for rounding. */
#define SHORTEST_TIED_EDGE 4

/* Tied paths whose directions differ by less than this, in radians, are in one line. It must be
 * above the rounding of a direction and below QV_SLIGHT_ANGLE. It only chooses among tied paths. */
#define TIED_PATHS_IN_LINE 1e-7

typedef struct site_choice {
    const qv_source *source;
    qv_site *site; /* by corner: the best so far */
    qv_id *node;   /* by corner: the node of the source's own tree that gave it */
} site_choice;

/* The length to a neighbour of the free end of a thin wall. It counts as infinite if the path comes
 * by way of that end, which a comparison of rounded lengths could hide. */
static double length_avoiding(const qv_source *source, qv_id neighbour, qv_id wall_end) {
    const qv_node *node = &source->node[source->best_node[neighbour]];
    return source->corner[node->parent] == wall_end ? INFINITY : node->length;
}

/* For a path that grazes a corner: positive if it can turn left there, round the obstacle, negative
 * if it can turn right, and zero if it can only go straight on. */
static double turn_round_corner(const qv_source *source, qv_point from, qv_id corner) {
    const qv_map *map = source->map;
    qv_id before = qv_corner_before(map, corner);
    qv_id after = qv_corner_after(map, corner);
    qv_point at = map->point[corner];

    double turn = qv_orient(from, at, map->point[before]);
    if (turn == 0) turn = qv_orient(from, at, map->point[after]);
    if (turn != 0) return turn;

    bool wall_goes_on =
        qv_between(from, at, map->point[before]) || qv_between(from, at, map->point[after]);
    if (wall_goes_on) return 0;

    /* The path has come along a thin wall to its end, and turns back along the other side. */
    bool came_by_before =
        length_avoiding(source, before, corner) <= length_avoiding(source, after, corner);
    return qv_sign_of(came_by_before ? QV_RIGHT : QV_LEFT);
}

/* Sets a site's direction and its shadow, for a path whose last bend is at `from`.
 *
 *                    ###/
 *                    ##/  shadow, to the left: from = 0, and `to` is the angle of the wall
 *                    #/
 *     from ------> site . . . . ahead                                                          */
static void cast_shadow(const qv_source *source, qv_site *site, qv_point from) {
    const qv_map *map = source->map;
    site->ahead = qv_unit(qv_sub(site->at, from));
    if (!qv_grazes(map, from, site->corner)) return;

    double turn = turn_round_corner(source, from, site->corner);
    if (turn == 0) return;

    qv_id far_end =
        turn > 0 ? qv_corner_before(map, site->corner) : qv_corner_after(map, site->corner);
    qv_point wall = qv_sub(map->point[far_end], site->at);
    double width = qv_atan2(fabs(qv_cross(site->ahead, wall)), qv_dot(site->ahead, wall));
    if (turn > 0)
        site->to = width;
    else
        site->from = -width;
}

static qv_point direction_into_node(const qv_source *source, qv_id id) {
    const qv_node *node = &source->node[id];
    return qv_unit(qv_sub(node->at, source->node[node->parent].at));
}

/* How far along the path to a node its last real turn lies. */
static double length_to_last_turn(const qv_source *source, qv_id id) {
    qv_point ahead = direction_into_node(source, id);

    qv_id bend = source->node[id].parent;
    while (bend != QV_SOURCE_NODE &&
           qv_distance(direction_into_node(source, bend), ahead) <= TIED_PATHS_IN_LINE)
        bend = source->node[bend].parent;
    return source->node[bend].length;
}

/* Whether the path to a node is the shortest to its corner, or safely tied with that. */
static bool may_be_tree_path(const qv_source *source, qv_id id) {
    const qv_node *node = &source->node[id];
    qv_id best = source->best_node[source->corner[id]];
    if (best == QV_SOURCE_NODE) return false; /* the source's site stands for this corner */
    if (id == best) return true;
    if (node->length > source->node[best].length + TREE_TIE * node->length) return false;

    double last_edge = qv_distance(node->at, source->node[node->parent].at);
    return last_edge > SHORTEST_TIED_EDGE * TREE_TIE * node->length;
}

/* Whether the site that a node gives is to replace the one that its corner has so far. */
static bool wins_tie(const site_choice *choice, const qv_site *site, qv_id id) {
    const qv_site *held = &choice->site[site->corner];
    if (held->parent == QV_NONE) return true;

    double narrower_by = (held->to - held->from) - (site->to - site->from);
    if (fabs(narrower_by) > TIED_PATHS_IN_LINE) return narrower_by > 0;

    return length_to_last_turn(choice->source, id) <
           length_to_last_turn(choice->source, choice->node[site->corner]);
}

/* The index, among the sites by corner, of the one at a node. */
static qv_id unnumbered_site_at(const qv_source *source, qv_id id) {
    bool is_source =
        id == QV_SOURCE_NODE || source->best_node[source->corner[id]] == QV_SOURCE_NODE;
    return is_source ? source->map->corner_count : source->corner[id];
}

static void offer_tree_path(site_choice *choice, qv_id id) {
    const qv_source *source = choice->source;
    const qv_node *node = &source->node[id];
    qv_site site = {.at = node->at,
                    .length = node->length,
                    .corner = source->corner[id],
                    .parent = unnumbered_site_at(source, node->parent)};
    cast_shadow(source, &site, source->node[node->parent].at);

    if (!wins_tie(choice, &site, id)) return;
    choice->site[site.corner] = site;
    choice->node[site.corner] = id;
}

qv_site *qv_choose_sites(qv_build *build, const qv_source *source) {
    qv_id corners = source->map->corner_count;
    site_choice choice = {.source = source};
    QV_NEW(&build->scratch, choice.site, corners + 1);
    QV_NEW(&build->scratch, choice.node, corners);
    if (build->scratch.failed) return NULL;

    for (qv_id corner = 0; corner < corners; corner++) choice.site[corner].parent = QV_NONE;
    choice.site[corners] = (qv_site){.at = source->at,
                                     .ahead = {1, 0},
                                     .from = -QV_HALF_TURN,
                                     .to = QV_HALF_TURN,
                                     .corner = QV_NONE,
                                     .parent = QV_NONE};

    for (qv_id id = QV_SOURCE_NODE + 1; id < source->node_count; id++)
        if (may_be_tree_path(source, id)) offer_tree_path(&choice, id);
    return choice.site;
}
