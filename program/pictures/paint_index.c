#include "pictures/painters.h"

enum {
    BISECTOR_STEPS_MAX = 1024
};

static const char BISECTOR[] = "#a4286a";
static const pen TINTS[] = {{"path-map-0", "cell of the shortest path map", .fill = "#dcecf7"},
                            {"path-map-1", .fill = "#e2f1dc"},
                            {"path-map-2", .fill = "#fbe9d9"},
                            {"path-map-3", .fill = "#e9e3f4"},
                            {"path-map-4", .fill = "#f7f4d2"},
                            {"path-map-5", .fill = "#d7f0ec"},
                            {"path-map-6", .fill = "#f9e2e8"}};

void paint_triangles(picture *art) {
    qv_point corners[3];
    bool wall[3];
    canvas_pen(&art->page, (pen){"triangles", "triangulation", .stroke = "#a9b4c0", .width = 0.6});
    for (size_t t = 0; qv_map_triangle(art->run->maps[QV_LAYER_WALK], t, corners, wall); t++) {
        for (int i = 0; i < 3; i++) {
            /* The two triangles at an edge run along it in opposite directions; one draws it. */
            qv_point a = corners[i], b = corners[(i + 1) % 3];
            if (!wall[i] && (a.x < b.x || (a.x == b.x && a.y < b.y)))
                canvas_segment(&art->page, a, b);
        }
    }
}

void paint_path_tree(picture *art) {
    const qv_source *source = art->run->source;
    qv_tree_node node, parent;
    canvas_pen(&art->page, (pen){"path-tree", "shortest path tree", .stroke = "#2b8cbe", 0.9});
    for (size_t i = 1; qv_source_node(source, i, &node); i++)
        if (qv_source_node(source, node.parent, &parent))
            canvas_segment(&art->page, parent.at, node.at);
}

/* ---- The shortest path map ------------------------------------------------------------------- */

/* Adds the points after `from`, halving until each chord is within a tenth of a pixel. A hyperbola
 * has no inflection, so a chord that is close at its middle is close throughout. */
static void follow_bisector(picture *art, const qv_rim *rim, double start, double end,
                            qv_point from, qv_point to) {
    double half = (start + end) / 2;
    qv_point middle = qv_rim_point(art->run->source, rim, half);
    if (end - start > 1.0 / BISECTOR_STEPS_MAX &&
        distance_to_segment(middle, from, to) * art->page.scale > 0.1) {
        follow_bisector(art, rim, start, half, from, middle);
        follow_bisector(art, rim, half, end, middle, to);
    } else {
        outline_extend(&art->line, to);
    }
}

static void follow_rim(picture *art, const qv_rim *rim) {
    outline_extend(&art->line, rim->from);
    if (rim->rival == QV_NO_INDEX)
        outline_extend(&art->line, rim->to);
    else
        follow_bisector(art, rim, 0, 1, rim->from, rim->to);
}

/* Neighbouring roots often have neighbouring numbers, which this keeps apart. */
static size_t tint_of(size_t root) {
    return (root + root / COUNT_OF(TINTS)) % COUNT_OF(TINTS);
}

static void fill_cells(picture *art, size_t tint) {
    const qv_source *source = art->run->source;
    qv_rim rim;
    qv_tree_node root;
    pen with = TINTS[tint];
    with.stroke = with.fill; /* or the paper would show between the sectors of one cell */
    with.width = 0.7;
    canvas_pen(&art->page, with);
    for (size_t i = 0; qv_source_rim(source, i, &rim);) {
        size_t owner = rim.root;
        if (tint_of(owner) != tint || !qv_source_node(source, owner, &root)) {
            i++;
            continue;
        }
        art->line.count = 0;
        outline_extend(&art->line, root.at);
        do follow_rim(art, &rim);
        while (qv_source_rim(source, ++i, &rim) && rim.root == owner);
        canvas_ring(&art->page, art->line.points, art->line.count);
        canvas_lift(&art->page);
    }
}

void paint_path_map(picture *art) {
    const qv_source *source = art->run->source;
    canvas *page = &art->page;
    for (size_t tint = 0; tint < COUNT_OF(TINTS); tint++) fill_cells(art, tint);

    qv_tree_node node;
    canvas_pen(page, (pen){"extensions", "extension segment", .stroke = "#7b8794", 0.6});
    for (size_t i = 1; qv_source_node(source, i, &node); i++)
        canvas_segment(page, node.at, node.extension);

    qv_rim rim;
    canvas_pen(page, (pen){"bisectors", "bisector", .stroke = BISECTOR, 2});
    for (size_t i = 0; qv_source_rim(source, i, &rim); i++) {
        if (rim.rival == QV_NO_INDEX || rim.rival < rim.root) continue; /* it comes twice */
        art->line.count = 0;
        follow_rim(art, &rim);
        canvas_line(page, art->line.points, art->line.count);
    }

    qv_point meeting;
    canvas_pen(page, (pen){"triple-points", "triple point", BISECTOR, .dot = 3.5});
    for (size_t i = 0; qv_source_triple_point(source, i, &meeting); i++) canvas_dot(page, meeting);
}
