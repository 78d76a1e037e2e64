#include "plain.h"

int winding(const qv_point *ring, size_t count, qv_point p) {
    int turns = 0;
    for (size_t i = 0; i < count; i++) {
        qv_point a = ring[i], b = ring[(i + 1) % count];
        if (a.y <= p.y && b.y > p.y && turn_at(a, b, p) > 0) turns++;
        if (a.y > p.y && b.y <= p.y && turn_at(a, b, p) < 0) turns--;
    }
    return turns;
}

polyline polyline_of(const qv_source *source, qv_walk walk) {
    polyline line = {NULL, qv_walk_points(source, &walk, NULL, 0)};
    line.points = allocate(line.count, sizeof *line.points);
    qv_walk_points(source, &walk, line.points, line.count);
    return line;
}

qv_tree_node node_at(const qv_source *source, size_t index) {
    qv_tree_node node;
    assert_true(qv_source_node(source, index, &node));
    return node;
}

qv_region region_at(const qv_source *source, size_t index) {
    qv_region region;
    assert_true(qv_source_region(source, index, &region));
    return region;
}

qv_rim rim_at(const qv_source *source, size_t index, size_t rim_count) {
    qv_rim rim;
    assert_true(qv_source_rim(source, index < rim_count ? index : index - rim_count, &rim));
    return rim;
}

size_t count_rim(const qv_source *source) {
    size_t count = 0;
    for (qv_rim rim; qv_source_rim(source, count, &rim);) count++;
    return count;
}

int cut_crossings(const qv_source *source, size_t region, const qv_point ends[2], double *where) {
    qv_region cut = region_at(source, region);
    qv_point below = cut.end;
    int crossings = 0;
    for (size_t id = cut.root; id != QV_NO_INDEX;) {
        qv_tree_node node = node_at(source, id);
        if (segments_cross(ends[0], ends[1], node.at, below)) {
            *where = crossing_fraction(ends[0], ends[1], node.at, below);
            crossings++;
        }
        below = node.at;
        id = node.parent;
    }
    return crossings;
}

/* A sector spans at most a half turn. Along a ray from the root, a rival only ever gains. */
static bool sector_holds(const qv_source *source, qv_rim rim, qv_point p) {
    qv_tree_node root = node_at(source, rim.root);
    if (turn_at(root.at, rim.from, p) <= 0 || turn_at(root.at, rim.to, p) >= 0) return false;
    if (rim.rival == QV_NO_INDEX) return turn_at(rim.from, rim.to, p) > 0;
    qv_tree_node rival = node_at(source, rim.rival);
    return root.length + distance(root.at, p) < rival.length + distance(rival.at, p);
}

int sectors_holding(const qv_source *source, qv_point p, size_t *region) {
    size_t rim_count = count_rim(source);
    int found = 0;
    qv_region each;
    for (size_t r = 0; qv_source_region(source, r, &each); r++) {
        for (size_t i = each.rim_begin; i < each.rim_end; i++) {
            if (!sector_holds(source, rim_at(source, i, rim_count), p)) continue;
            *region = r;
            found++;
        }
    }
    return found;
}

size_t inlet_holding(const qv_source *source, qv_point p, qv_inlet *inlet) {
    for (size_t i = 0; qv_source_inlet(source, i, inlet); i++)
        if (winding(inlet->points, inlet->count, p)) return i;
    return QV_NO_INDEX;
}
