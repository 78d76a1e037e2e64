/* The figures of what every query uses: the problem, the triangulation and the funnels. */
#include "common/source/source.h"
#include "scene.h"

void draw_problem(const scene *shown) {
    sheet page = open_figure(shown, "problem", "The shortest walk from s until q is in sight");
    qv_walk path = path_to(shown, shown->target);
    qv_walk walk = walk_to_see(shown);

    fill_view(&page, shown);
    draw_obstacles(&page, shown);
    draw_walk(&page, "path dashed", shown, path);
    sheet_segment(&page, "sight", walk.end, shown->target);
    draw_walk(&page, "walk", shown, walk);

    sheet_dot(&page, "red-ink", walk.end);
    sheet_length(&page, "red-ink", walk.end, (nudge){0, -17}, walk.length);
    sheet_length(&page, "blue-ink", shown->target, (nudge){2, 32}, path.length);
    draw_source(&page, shown);
    draw_target(&page, shown);

    sheet_key(&page, KEY_AREA, "obstacle", "obstacle");
    sheet_key(&page, KEY_AREA, "yellow", "in sight of q");
    sheet_key(&page, KEY_LINE, "path dashed", "shortest path to q");
    sheet_key(&page, KEY_LINE, "walk", "shortest walk to see q");
    sheet_key(&page, KEY_LINE, "sight", "line of sight");
    sheet_close(&page);
}

/* ---- The triangulation ----------------------------------------------------------------------- */

/* The tints show where one sleeve ends and the next begins. Sleeves of one triangle stay white. */
static void fill_sleeves(sheet *page, const scene *shown) {
    static const char *const tints[] = {"blue", "green", "sand", "purple"};
    const qv_map *map = shown->map;
    size_t filled = 0;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        qv_id first = map->sleeve_start[sleeve], end = map->sleeve_start[sleeve + 1];
        if (end - first == 1) continue;

        const char *tint = tints[filled % (sizeof tints / sizeof *tints)];
        for (qv_id triangle = first; triangle < end; triangle++)
            fill_triangle(page, tint, shown, triangle);
        filled++;
    }
}

/* Marks a corner whose angle is under a half turn, with a dot a little way into it. */
static void mark_corner(sheet *page, const qv_map *map, qv_id corner) {
    qv_point at = map->point[corner];
    qv_point back = qv_unit(qv_sub(map->point[qv_corner_before(map, corner)], at));
    qv_point onward = qv_unit(qv_sub(map->point[qv_corner_after(map, corner)], at));
    qv_point inward = qv_unit(qv_step(back, onward, 1));

    sheet_dot(page, "ink", qv_step(at, inward, 10 / page->scale));
    sheet_label(page, "", at, nudge_along(inward, 42), "corner");
}

/* A vertex's first corner has the vertex's number, and any others come after all the vertices. */
static void mark_shared_vertices(sheet *page, const qv_map *map) {
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i), corner = qv_from(map, edge);
            if (corner < map->vertex_count || !qv_is_wall(map, edge)) continue;
            mark_corner(page, map, corner);
            mark_corner(page, map, qv_vertex(map, corner));
        }
    }
}

void draw_triangulation(const scene *shown) {
    sheet page = open_figure(shown, "triangulation", "Triangles, walls, portals and sleeves");
    fill_sleeves(&page, shown);
    draw_portals(&page, shown);
    draw_obstacles(&page, shown);
    mark_shared_vertices(&page, shown->map);

    sheet_key(&page, KEY_LINE, "wall", "wall");
    sheet_key(&page, KEY_LINE, "portal", "portal");
    sheet_key(&page, KEY_AREA, "blue portal", "a sleeve, in one tint");
    sheet_key(&page, KEY_AREA, "portal", "a sleeve of one triangle");
    sheet_key(&page, KEY_DOT, "ink", "two corners at one vertex");
    sheet_close(&page);
}

/* ---- Funnels --------------------------------------------------------------------------------- */

/* Adds the points of the path from a node back to an ancestor of it. */
static void add_chain(sheet *page, const qv_source *source, qv_id node, qv_id ancestor) {
    for (; node != ancestor; node = source->node[node].parent)
        sheet_point(page, source->node[node].at);
    sheet_point(page, source->node[ancestor].at);
}

static void draw_chain(sheet *page, const char *style, const qv_source *source, qv_id node,
                       qv_id ancestor) {
    sheet_begin(page, style);
    add_chain(page, source, node, ancestor);
    sheet_end(page);
}

/* The outline goes along the portal and down the right chain, and back to the portal. The left
 * chain then makes a ring of its own, which cuts away what it bulges into. */
static void fill_funnel(sheet *page, const char *style, const qv_source *source, qv_funnel funnel) {
    sheet_begin(page, style);
    sheet_point(page, source->node[funnel.left].at);
    add_chain(page, source, funnel.right, funnel.apex);
    sheet_close_ring(page);
    add_chain(page, source, funnel.left, funnel.apex);
    sheet_close_ring(page);
    sheet_end(page);
}

/* The funnel of a triangle that has only one. */
static qv_funnel funnel_in(const qv_source *source, qv_id triangle) {
    qv_id sleeve = qv_sleeve(source->map, triangle), count = 0;
    qv_funnel funnel = {0};
    for (qv_id i = source->homotopy_start[sleeve]; i < source->homotopy_start[sleeve + 1]; i++) {
        const qv_homotopy *way = &source->homotopy[i];
        if (triangle < way->low || triangle > way->high) continue;
        funnel = source->funnel[way->base + triangle];
        count++;
    }
    require(count == 1, "the triangle does not have just one funnel");
    return funnel;
}

/* The node at the corner of a triangle that is not on its funnel's portal. */
static qv_id opposite_node(const qv_source *source, qv_id triangle, qv_funnel funnel) {
    qv_id edge = qv_first_edge(triangle);
    while (qv_from(source->map, edge) != source->corner[funnel.left]) edge = qv_next(edge);
    return source->best_node[qv_opposite(source->map, edge)];
}

void draw_funnel(const scene *shown) {
    sheet page = open_figure(shown, "funnel", "A funnel, and the corner that splits it");
    const qv_source *source = shown->source;
    const qv_node *node = source->node;
    qv_id triangle = qv_triangle_of(locate(shown->map, shown->target).edge);
    qv_funnel funnel = funnel_in(source, triangle);
    qv_id opposite = opposite_node(source, triangle, funnel), root = node[opposite].parent;

    fill_triangle(&page, "green", shown, triangle);
    fill_funnel(&page, "blue", source, funnel);
    draw_portals(&page, shown);
    draw_obstacles(&page, shown);
    sheet_segment(&page, "bold", node[funnel.left].at, node[funnel.right].at);
    draw_chain(&page, "chain", source, funnel.left, QV_SOURCE_NODE);
    draw_chain(&page, "chain", source, funnel.right, funnel.apex);
    sheet_segment(&page, "rival dashed", node[root].at, node[opposite].at);

    sheet_dot(&page, "ink", node[funnel.apex].at);
    sheet_label(&page, "", node[funnel.apex].at, (nudge){14, 17}, "apex");
    sheet_dot(&page, "purple-ink", node[root].at);
    sheet_label(&page, "purple-ink", node[root].at, (nudge){-4, 17}, "root");
    sheet_dot(&page, "purple-ink", node[opposite].at);
    sheet_label(&page, "purple-ink", node[opposite].at, (nudge){-42, 26}, "opposite corner");
    draw_source(&page, shown);

    sheet_key(&page, KEY_AREA, "blue chain", "funnel");
    sheet_key(&page, KEY_LINE, "bold", "its portal");
    sheet_key(&page, KEY_AREA, "green portal", "the next triangle");
    sheet_key(&page, KEY_LINE, "rival dashed", "the path that splits the funnel");
    sheet_close(&page);
}
