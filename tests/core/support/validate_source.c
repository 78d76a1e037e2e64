#include "validate.h"

#include "common/source/source.h"

void validate_wavefront(const scene *s) {
    for (int engine = 0; engine < s->engines; engine++) {
        const char *broken = qv_source_validate(s->source[engine]);
        if (broken) scene_fail(s, __FILE__, __LINE__, "%s", broken);
    }
}

/* ---- The shortest path map ------------------------------------------------------------------- */

static qv_tree_node node_of(const scene *s, size_t index) {
    qv_tree_node node;
    require(s, qv_source_node(s->source[0], index, &node));
    return node;
}

static double length_by(const scene *s, size_t root, qv_point p) {
    qv_tree_node node = node_of(s, root);
    return node.length + distance(node.at, p);
}

/* Features under 1e-6 radians wide may be absorbed, so points are held to a wider margin. */
static double margin_of(const scene *s) {
    return s->tolerance + 1e-6 * distance(s->map->low, s->map->high);
}

/* A rounded point on a wall may be just inside it, or through it. */
static qv_point drawn_in(const scene *s, qv_point p, size_t root) {
    qv_point toward = node_of(s, root).at;
    return qv_along(p, toward, fmin(0.5, 10 * s->tolerance / distance(p, toward)));
}

static double shortest_length(const scene *s, qv_point p) {
    qv_walk walk;
    return qv_path(s->source[0], s->work, p, &walk) == QV_OK ? walk.length : NAN;
}

static void validate_nodes(const scene *s) {
    size_t count = qv_source_count(s->source[0], QV_SOURCE_TREE_NODES), roots = 0;
    qv_tree_node node = node_of(s, 0);
    require(s, node.parent == QV_NO_INDEX && node.length == 0 && qv_same(node.at, s->from));
    for (size_t i = 0; i < count; i++) {
        node = node_of(s, i);
        roots += node.is_root;
        if (!i) continue;
        require(s, node.parent < i && qv_visible(s->map, node_of(s, node.parent).at, node.at));
        require_near(s, node.length, length_by(s, node.parent, node.at), s->tolerance);
        require(s, shortest_length(s, node.at) <= node.length + s->tolerance);
        require_near(s, length_by(s, i, node.extension), length_by(s, node.parent, node.extension),
                     margin_of(s));
    }
    require(s, !qv_source_node(s->source[0], count, &node));
    require(s, roots == qv_source_count(s->source[0], QV_SOURCE_MAP_CELLS));
}

/* The area between a piece and its chord, by Archimedes' rule on ever shorter stretches. */
static double bulge(const scene *s, const qv_rim *rim, double low, double high, int depth) {
    double middle = (low + high) / 2;
    double triangle =
        cross_at(qv_rim_point(s->source[0], rim, low), qv_rim_point(s->source[0], rim, middle),
                 qv_rim_point(s->source[0], rim, high)) /
        2;
    if (depth == 30 || fabs(triangle) < margin_of(s) * margin_of(s) * 1e3) return triangle * 4 / 3;
    return triangle + bulge(s, rim, low, middle, depth + 1) +
           bulge(s, rim, middle, high, depth + 1);
}

/* Returns the area of its sector. */
static double validate_piece(const scene *s, const qv_rim *rim) {
    qv_tree_node root = node_of(s, rim->root);
    double area = cross_at(root.at, rim->from, rim->to) / 2 + bulge(s, rim, 0, 1, 0);
    double margin = margin_of(s), least = margin * distance(s->map->low, s->map->high);
    require(s, root.is_root && area >= -least);
    for (int quarter = 0; quarter <= 4; quarter++) {
        qv_point p = qv_rim_point(s->source[0], rim, quarter / 4.0);
        double length = length_by(s, rim->root, p);
        if (rim->rival != QV_NO_INDEX)
            require_near(s, length_by(s, rim->rival, p), length, margin);
        else if (s->walk_rings.point_count < 300)
            require_near(s, distance_to_walls(&s->walk_rings, p), 0, margin);
        if (quarter != 2 || area < least) continue;
        require_near(s, shortest_length(s, drawn_in(s, p, rim->root)), length, margin);
        size_t found;
        qv_point inside = qv_along(root.at, p, 0.61);
        require(s, qv_source_root_at(s->source[0], inside, &found) == QV_OK);
        require_near(s, length_by(s, found, inside), length_by(s, rim->root, inside), margin);
    }
    return area;
}

/* Three cells have a bisector that ends there. */
static void validate_triple_point(const scene *s, qv_point p) {
    size_t roots[3], count = 0;
    qv_rim rim;
    for (size_t i = 0; count < 3 && qv_source_rim(s->source[0], i, &rim); i++) {
        bool known = false;
        for (size_t k = 0; k < count; k++) known |= roots[k] == rim.root;
        if (known || rim.rival == QV_NO_INDEX || distance(rim.to, p) > 4 * margin_of(s)) continue;
        require_near(s, length_by(s, rim.root, p), shortest_length(s, p), 4 * margin_of(s));
        roots[count++] = rim.root;
    }
    require(s, count == 3);
}

void validate_path_map(scene *s, double area) {
    const qv_source *source = s->source[0];
    validate_nodes(s);
    double tiled = 0;
    qv_rim rim;
    for (size_t i = 0; qv_source_rim(source, i, &rim); i++) {
        (void)snprintf(s->query, sizeof s->query, "piece %.17g,%.17g to %.17g,%.17g", rim.from.x,
                       rim.from.y, rim.to.x, rim.to.y);
        tiled += validate_piece(s, &rim);
    }
    s->query[0] = 0;
    require_near(s, tiled, area, 1e-5 * area);
    size_t count = 0;
    for (qv_point p; qv_source_triple_point(source, count, &p); count++) {
        (void)snprintf(s->query, sizeof s->query, "triple point %.17g,%.17g", p.x, p.y);
        validate_triple_point(s, p);
    }
    require(s, count == qv_source_count(source, QV_SOURCE_TRIPLE_POINTS));
}
