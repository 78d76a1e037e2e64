#include "pictures/painters.h"

#include <stdlib.h>

enum {
    BISECTOR_STEPS_MAX = 1024
};

static const double CHORD_ERROR_MAX = 0.1; /* pixels */
static const char BISECTOR[] = "#a4286a", CUT[] = "#27496d";
static const char *const TINTS[] = {"#dcecf7", "#e2f1dc", "#fbe9d9", "#e9e3f4",
                                    "#f7f4d2", "#d7f0ec", "#f9e2e8"};

void paint_triangles(picture *drawing) {
    qv_point corners[3];
    bool wall[3];
    canvas_pen(&drawing->page,
               (pen){"triangles", "triangulation", .stroke = "#a9b4c0", .width = 0.6});
    for (size_t t = 0; qv_map_triangle(drawing->run->maps[QV_LAYER_WALK], t, corners, wall); t++) {
        for (int i = 0; i < 3; i++) {
            /* The two triangles at an edge run along it in opposite directions; one draws it. */
            qv_point a = corners[i], b = corners[(i + 1) % 3];
            if (!wall[i] && (a.x < b.x || (a.x == b.x && a.y < b.y)))
                canvas_segment(&drawing->page, a, b);
        }
    }
}

void paint_path_tree(picture *drawing) {
    const qv_source *source = drawing->run->source;
    qv_tree_node node, parent;
    canvas_pen(&drawing->page, (pen){"path-tree", "shortest path tree", .stroke = "#2b8cbe", 0.9});
    for (size_t i = 1; qv_source_node(source, i, &node); i++)
        if (qv_source_node(source, node.parent, &parent))
            canvas_segment(&drawing->page, parent.at, node.at);
}

/* ---- The shortest path map ------------------------------------------------------------------- */

/* Adds the points after `from`, halving until each chord is close to the curve. A hyperbola
 * has no inflection, so a chord that is close at its middle is close throughout. */
static void follow_bisector(picture *drawing, const qv_rim *rim, double start, double end,
                            qv_point from, qv_point to) {
    double half = (start + end) / 2;
    qv_point middle = qv_rim_point(drawing->run->source, rim, half);
    if (end - start > 1.0 / BISECTOR_STEPS_MAX &&
        distance_to_segment(middle, from, to) * drawing->page.scale > CHORD_ERROR_MAX) {
        follow_bisector(drawing, rim, start, half, from, middle);
        follow_bisector(drawing, rim, half, end, middle, to);
    } else {
        polyline_append(&drawing->line, to);
    }
}

static void follow_rim(picture *drawing, const qv_rim *rim) {
    polyline_append(&drawing->line, rim->from);
    if (rim->rival == QV_NO_INDEX)
        polyline_append(&drawing->line, rim->to);
    else
        follow_bisector(drawing, rim, 0, 1, rim->from, rim->to);
}

/* Fills the sectors from their roots to the pieces of the rim from `begin` to `end`. */
static void fill_sectors(picture *drawing, size_t begin, size_t end, size_t pieces) {
    const qv_source *source = drawing->run->source;
    qv_rim rim;
    qv_tree_node root;
    for (size_t i = begin; i < end && qv_source_rim(source, i % pieces, &rim);) {
        size_t owner = rim.root;
        qv_source_node(source, owner, &root);
        drawing->line.count = 0;
        polyline_append(&drawing->line, root.at);
        do follow_rim(drawing, &rim);
        while (++i < end && qv_source_rim(source, i % pieces, &rim) && rim.root == owner);
        canvas_ring(&drawing->page, drawing->line.points, drawing->line.count);
        canvas_end_path(&drawing->page);
    }
}

/* Neighbours often have neighbouring numbers, which this keeps apart. */
static void take_tint(picture *drawing, size_t number) {
    canvas_tint(&drawing->page, TINTS[(number + number / COUNT_OF(TINTS)) % COUNT_OF(TINTS)]);
}

/* The stroke keeps the paper from showing between the sectors of one cell. */
static pen tinted_pen(const char *name, const char *label) {
    return (pen){name, label, TINTS[0], .stroke = TINTS[0], 0.7};
}

static size_t count_pieces(const qv_source *source) {
    size_t count = 0;
    for (qv_rim rim; qv_source_rim(source, count, &rim);) count++;
    return count;
}

static void draw_bisectors(picture *drawing, pen with) {
    qv_rim rim;
    canvas_pen(&drawing->page, with);
    for (size_t i = 0; qv_source_rim(drawing->run->source, i, &rim); i++) {
        if (rim.rival == QV_NO_INDEX || rim.rival < rim.root) continue; /* it comes twice */
        drawing->line.count = 0;
        follow_rim(drawing, &rim);
        canvas_line(&drawing->page, drawing->line.points, drawing->line.count);
    }
}

void paint_path_map(picture *drawing) {
    const qv_source *source = drawing->run->source;
    canvas *page = &drawing->page;
    qv_rim rim, next;
    canvas_pen(page, tinted_pen("path-map", "cell of the shortest path map"));
    for (size_t begin = 0, end; qv_source_rim(source, begin, &rim); begin = end) {
        for (end = begin + 1; qv_source_rim(source, end, &next) && next.root == rim.root;) end++;
        take_tint(drawing, rim.root);
        fill_sectors(drawing, begin, end, SIZE_MAX);
    }

    qv_tree_node node;
    canvas_pen(page, (pen){"extensions", "extension segment", .stroke = "#7b8794", 0.6});
    for (size_t i = 1; qv_source_node(source, i, &node); i++)
        canvas_segment(page, node.at, node.extension);
    draw_bisectors(drawing, (pen){"bisectors", "bisector", .stroke = BISECTOR, 2});

    qv_point meeting;
    canvas_pen(page, (pen){"triple-points", "triple point", BISECTOR, .dot = 3.5});
    for (size_t i = 0; qv_source_triple_point(source, i, &meeting); i++) canvas_dot(page, meeting);
}

/* ---- The decomposition and the corridors ----------------------------------------------------- */

/* The paths share most of their length, so each is drawn only until it joins an earlier one. */
static void draw_cuts(picture *drawing) {
    const qv_source *source = drawing->run->source;
    qv_tree_node node;
    qv_region region;
    size_t nodes = 0;
    while (qv_source_node(source, nodes, &node)) nodes++;
    bool *drawn = memset(reallocate(NULL, nodes, sizeof(bool)), 0, nodes * sizeof(bool));

    canvas_pen(&drawing->page, (pen){"cuts", "path to a bisector's end", .stroke = CUT, 1.2});
    for (size_t i = 0; qv_source_region(source, i, &region); i++) {
        drawing->line.count = 0;
        polyline_append(&drawing->line, region.end);
        for (size_t at = region.root; qv_source_node(source, at, &node); at = node.parent) {
            polyline_append(&drawing->line, node.at);
            if (drawn[at]) break;
            drawn[at] = true;
        }
        canvas_line(&drawing->page, drawing->line.points, drawing->line.count);
    }
    free(drawn);
}

void paint_cells(picture *drawing) {
    const qv_source *source = drawing->run->source;
    canvas *page = &drawing->page;
    size_t pieces = count_pieces(source);
    qv_region region;
    canvas_pen(page, tinted_pen("cells", "cell of the decomposition"));
    for (size_t i = 0; pieces > 0 && qv_source_region(source, i, &region); i++) {
        take_tint(drawing, region.cell);
        fill_sectors(drawing, region.rim_begin, region.rim_end, pieces);
    }
    draw_bisectors(drawing, (pen){"cell-bisectors", "bisector within a cell", .stroke = BISECTOR, 1,
                                  .dashes = "2 3"});
    draw_cuts(drawing);

    canvas_pen(page, (pen){"cut-ends", "end of a bisector", BISECTOR, .dot = 2.5});
    for (size_t i = 0; qv_source_region(source, i, &region); i++)
        if (region.root != QV_NO_INDEX) canvas_dot(page, region.end);

    qv_tree_node node;
    canvas_pen(page, (pen){"super-roots", "super-root", "#fff", CUT, 1.5, .dot = 3.5});
    for (size_t i = 0; qv_source_region(source, i, &region); i++)
        if (qv_source_node(source, region.super_root, &node)) canvas_dot(page, node.at);
}

static void fill_inlets(picture *drawing, bool canals, pen with) {
    qv_inlet inlet;
    canvas_pen(&drawing->page, with);
    for (size_t i = 0; qv_source_inlet(drawing->run->source, i, &inlet); i++)
        if (inlet.is_canal == canals) canvas_ring(&drawing->page, inlet.points, inlet.count);
}

/* The ocean is what the inlets leave uncovered of the source's part, which the rim sweeps out. */
void paint_ocean(picture *drawing) {
    static const char WATER[] = "#b5d9f0";
    canvas_pen(&drawing->page, (pen){"ocean", "ocean", WATER, .stroke = WATER, 0.7});
    fill_sectors(drawing, 0, SIZE_MAX, SIZE_MAX);
    fill_inlets(drawing, false, (pen){"bays", "bay", "#f7ecc3", .stroke = "#a98f3a", 0.6});
    fill_inlets(drawing, true, (pen){"canals", "canal", "#a9dcb4", .stroke = "#3f8f56", 0.6});
}
