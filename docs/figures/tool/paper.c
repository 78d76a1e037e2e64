/* The figures of the paper's way: the shortest path map, the decomposition and a bundle. */
#include "common/visibility/cone.h"
#include "paper/section4_bundles/star.h"
#include "scene.h"

enum {
    BISECTOR_STEPS = 12, /* the chords that stand for one arc of a hyperbola */
    NODES_MAX = 128,     /* more than a figure can show */
    TINT_COUNT = 5
};

static const char *const TINTS[TINT_COUNT] = {"blue", "green", "sand", "purple", "yellow"};

static qv_tree_node node_of(const qv_source *source, size_t index) {
    qv_tree_node node;
    require(qv_source_node(source, index, &node), "the tree has no such node");
    return node;
}

static void add_rim_piece(sheet *page, const qv_source *source, const qv_rim *piece) {
    int steps = piece->rival == QV_NO_INDEX ? 1 : BISECTOR_STEPS;
    for (int i = 0; i <= steps; i++)
        sheet_point(page, qv_rim_point(source, piece, (double)i / steps));
}

/* Adds the ring from a piece's root out to the piece. */
static void add_sector(sheet *page, const qv_source *source, const qv_rim *piece) {
    sheet_point(page, node_of(source, piece->root).at);
    add_rim_piece(page, source, piece);
    sheet_close_ring(page);
}

static void draw_bisectors(sheet *page, const char *style, const qv_source *source) {
    qv_rim piece;
    for (size_t i = 0; qv_source_rim(source, i, &piece); i++) {
        /* A bisector comes once from each side. */
        if (piece.rival == QV_NO_INDEX || piece.rival < piece.root) continue;
        sheet_begin(page, style);
        add_rim_piece(page, source, &piece);
        sheet_end(page);
    }
}

/* ---- The shortest path map ------------------------------------------------------------------- */

/* Fills the points whose paths last bend at a root. */
static void fill_root(sheet *page, const char *style, const qv_source *source, size_t root) {
    qv_rim piece;
    sheet_begin(page, style);
    for (size_t i = 0; qv_source_rim(source, i, &piece); i++)
        if (piece.root == root) add_sector(page, source, &piece);
    sheet_end(page);
}

/* The first tint, from a root's own on, that its parent and its rivals so far have not taken. */
static size_t choose_tint(const qv_source *source, size_t root, const size_t tint_of[NODES_MAX]) {
    bool is_taken[TINT_COUNT] = {false};
    if (root > 0) is_taken[tint_of[node_of(source, root).parent]] = true;

    qv_rim piece;
    for (size_t i = 0; qv_source_rim(source, i, &piece); i++)
        if (piece.root == root && piece.rival < root) is_taken[tint_of[piece.rival]] = true;

    size_t tint = root % TINT_COUNT;
    for (int tries = 0; tries < TINT_COUNT && is_taken[tint]; tries++)
        tint = (tint + 1) % TINT_COUNT;
    return tint;
}

void draw_path_map(const scene *shown) {
    sheet page = open_figure(shown, "path-map", "The shortest path map of s");
    const qv_source *source = shown->source;
    qv_tree_node node;

    size_t tint_of[NODES_MAX] = {0};
    for (size_t i = 0; qv_source_node(source, i, &node); i++) {
        require(i < NODES_MAX, "the tree has too many nodes");
        if (!node.is_root) continue;
        tint_of[i] = choose_tint(source, i, tint_of);
        fill_root(&page, TINTS[tint_of[i]], source, i);
    }
    draw_obstacles(&page, shown);

    for (size_t i = 1; qv_source_node(source, i, &node); i++) {
        if (!node.is_root) continue;
        sheet_segment(&page, "portal", node.at, node.extension);
        sheet_segment(&page, "path", node_of(source, node.parent).at, node.at);
    }
    draw_bisectors(&page, "rival", source);
    for (size_t i = 1; qv_source_node(source, i, &node); i++)
        if (node.is_root) sheet_dot(&page, "blue-ink", node.at);
    draw_source(&page, shown);

    sheet_key(&page, KEY_DOT, "blue-ink", "root");
    sheet_key(&page, KEY_AREA, "green portal", "the points with one root, in one tint");
    sheet_key(&page, KEY_LINE, "path", "path to a root");
    sheet_key(&page, KEY_LINE, "rival", "bisector");
    sheet_close(&page);
}

/* ---- The decomposition ----------------------------------------------------------------------- */

static void fill_region(sheet *page, const char *style, const qv_source *source, qv_region region) {
    qv_rim piece;
    size_t piece_count = 0;
    while (qv_source_rim(source, piece_count, &piece)) piece_count++;

    sheet_begin(page, style);
    for (size_t i = region.rim_begin; i < region.rim_end; i++) {
        /* The last region's pieces go on from the last one to the first. */
        qv_source_rim(source, i < piece_count ? i : i - piece_count, &piece);
        add_sector(page, source, &piece);
    }
    sheet_end(page);
}

/* Draws the path that parts a region from the one before it. */
static void draw_cut(sheet *page, const char *style, const qv_source *source, qv_region region) {
    qv_tree_node node;
    sheet_begin(page, style);
    sheet_point(page, region.end);
    for (size_t i = region.root; qv_source_node(source, i, &node); i = node.parent)
        sheet_point(page, node.at);
    sheet_end(page);
}

void draw_decomposition(const scene *shown) {
    sheet page = open_figure(shown, "decomposition", "The decomposition: regions and cells");
    const qv_source *source = shown->source;
    qv_region region;

    for (size_t i = 0; qv_source_region(source, i, &region); i++)
        fill_region(&page, TINTS[region.cell % TINT_COUNT], source, region);
    draw_obstacles(&page, shown);
    draw_bisectors(&page, "rival", source);

    for (size_t i = 0; qv_source_region(source, i, &region); i++)
        draw_cut(&page, "path", source, region);
    for (size_t i = 0; qv_source_region(source, i, &region); i++) {
        sheet_dot(&page, "purple-ink", region.end);
        sheet_dot(&page, "hollow", node_of(source, region.super_root).at);
    }
    draw_source(&page, shown);

    sheet_key(&page, KEY_LINE, "rival", "bisector");
    sheet_key(&page, KEY_LINE, "path", "path to a bisector's end");
    sheet_key(&page, KEY_AREA, "green portal", "a cell, in one tint");
    sheet_key(&page, KEY_DOT, "hollow", "super-root");
    sheet_close(&page);
}

/* ---- A bundle -------------------------------------------------------------------------------- */

typedef enum spoke_role {
    PRUNED,
    KEPT,
    WRAP_INDEX
} spoke_role;

/* What the first pass over a star leaves. Both arrays are in the order of the paths. */
typedef struct pass_result {
    qv_id spoke[WINDOWS_MAX];
    spoke_role role[WINDOWS_MAX];
    qv_id count;
} pass_result;

/* Marks a sequence of bundles, and all that is nested in them. */
static void mark_kept(const qv_bundle *bundles, qv_id first, pass_result *result) {
    for (qv_id id = first; id != QV_NONE; id = bundles[id].next) {
        result->role[id] = bundles[id].first_child == QV_NONE ? KEPT : WRAP_INDEX;
        mark_kept(bundles, bundles[id].first_child, result);
    }
}

/* Is called after each step of each pass. The second pass starts again from the first spoke. */
static void watch_pass(const qv_star *star, const qv_id *top, qv_id count, qv_id taken, int side) {
    (void)count;
    (void)side;
    pass_result *result = star->watcher;
    if (taken != result->count) return;

    result->spoke[result->count++] = star->work->bundles[taken].spoke;
    for (qv_id id = 0; id < result->count; id++) result->role[id] = PRUNED;
    mark_kept(star->work->bundles, top[0], result);
}

/* Solves the star of the target's windows but the first, as the `bundles` engine does. */
static pass_result solve_star(const scene *shown) {
    qv_workspace *work = shown->work;
    qv_point first_corner = first_window(shown).corner;
    qv_location location = locate(shown->map, shown->target);
    qv_arrival centre = QV_NO_ARRIVAL;
    qv_arrive_at(shown->source, location, shown->target, &centre, work->counts);

    qv_arrival best = centre;
    qv_star star = qv_star_start(shown->source, work, centre, &best);
    qv_list_windows(shown->map, work, shown->target, location, INFINITY);
    for (size_t i = 0; i < work->window_count; i++)
        if (!qv_same(shown->map->point[work->windows[i]], first_corner))
            qv_star_add_window(&star, work->windows[i], INFINITY);

    pass_result result = {.count = 0};
    star.watch = watch_pass;
    star.watcher = &result;
    qv_star_solve(&star);
    require(result.count == star.count, "a window is not in general position");
    return result;
}

static bool has_role(const pass_result *pass, spoke_role role) {
    for (qv_id i = 0; i < pass->count; i++)
        if (pass->role[i] == role) return true;
    return false;
}

void draw_bundle(const scene *shown) {
    static const char *const path_styles[] = {
        [PRUNED] = "pruned", [KEPT] = "path", [WRAP_INDEX] = "rival"};
    static const char *const inks[] = {
        [PRUNED] = "grey-ink", [KEPT] = "blue-ink", [WRAP_INDEX] = "purple-ink"};

    sheet page = open_figure(shown, "bundle", "The paths to the ends of windows, in bundles");
    qv_walk to_target = path_to(shown, shown->target);
    pass_result pass = solve_star(shown);
    const qv_spoke *spokes = shown->work->spokes;
    require(has_role(&pass, WRAP_INDEX) && has_role(&pass, PRUNED), "no window wraps or is pruned");

    fill_view(&page, shown);
    draw_obstacles(&page, shown);
    draw_walk(&page, "path dashed", shown, to_target);
    for (qv_id i = 0; i < pass.count; i++) {
        const qv_spoke *spoke = &spokes[pass.spoke[i]];
        qv_point corner = shown->map->point[spoke->corner];
        qv_arrival end = spoke->far_end.arrival;
        sheet_segment(&page, "sight", shown->target, corner);
        sheet_segment(&page, "window", corner, end.at);
        draw_walk(&page, path_styles[pass.role[i]], shown, (qv_walk){end.length, end.at, end.root});
    }

    for (qv_id i = 0; i < pass.count; i++) {
        qv_point end = spokes[pass.spoke[i]].far_end.arrival.at;
        char number[16];
        (void)snprintf(number, sizeof number, "%u", (unsigned)i + 1);
        sheet_dot(&page, inks[pass.role[i]], end);
        nudge past_the_wall = nudge_along(qv_unit(qv_sub(end, shown->target)), 15);
        sheet_label(&page, "", end, past_the_wall, number);
    }
    draw_source(&page, shown);
    draw_target(&page, shown);

    sheet_key(&page, KEY_LINE, "path dashed", "path to q");
    sheet_key(&page, KEY_LINE, "window", "window");
    sheet_key(&page, KEY_LINE, "path", "path to its end");
    sheet_key(&page, KEY_LINE, "rival", "path of a wrap index");
    sheet_key(&page, KEY_LINE, "pruned", "path of a pruned window");
    sheet_close(&page);
}
