#include "geometry/overlay.h"

#include <stdlib.h>

#include "geometry/assemble.h"

/* One polygon, in a forest whose trees are the groups that meet. */
typedef struct member {
    size_t outer, size;
    qvf_box box;
    GEOSGeometry *geometry; /* made when first needed */
    struct member *leader;
    struct member *next; /* in the list that starts at the leader */
} member;

typedef struct grouping {
    qvf_geos geos;
    const qvf_shapes *polygons;
    QVF_ARRAY(member) members;
    qvf_index index;
} grouping;

static bool add_polygon(qvf_shapes *out, const qvf_shapes *from, size_t outer) {
    qvf_shapes polygon = qvf_slice(from, outer, qvf_polygon_end(from, outer));
    return qvf_add_shapes(out, &polygon);
}

static bool enlist(grouping *g) {
    const qvf_ring *rings = g->polygons->rings.items;
    for (size_t r = 0; r < g->polygons->rings.count;) {
        member m = {.outer = r, .box = qvf_empty_box()};
        qvf_shapes outer = qvf_slice(g->polygons, r, r + 1);
        qvf_box_add_shapes(&m.box, &outer);
        for (size_t end = qvf_polygon_end(g->polygons, r); r < end; r++) m.size += rings[r].count;
        if (!QVF_PUSH(g->members, m)) return false;
    }
    for (size_t i = 0; i < g->members.count; i++) {
        member *m = &g->members.items[i];
        m->leader = m;
        if (!qvf_index_add(&g->index, m->box.low, m->box.high, m)) return false;
    }
    return true;
}

static member *leader_of(member *m) {
    while (m->leader != m) m = m->leader = m->leader->leader;
    return m;
}

static GEOSGeometry *geometry_of(grouping *g, member *m) {
    if (!m->geometry) m->geometry = qvf_geos_polygon(g->geos, g->polygons, m->outer);
    return m->geometry;
}

/* Each pair is tested from its larger polygon, whose index then serves all its neighbours. */
static bool join_neighbours(grouping *g, member *m) {
    if (!qvf_index_query(&g->index, m->box.low, m->box.high)) return false;
    const GEOSPreparedGeometry *prepared = NULL;
    int meets = 0; /* 2 is how GEOS fails */
    for (size_t i = 0; i < g->index.found.count && meets != 2; i++) {
        member *other = g->index.found.items[i];
        if (other->size > m->size || (other->size == m->size && other > m) ||
            leader_of(other) == leader_of(m))
            continue;
        if (!prepared && geometry_of(g, m)) prepared = GEOSPrepare_r(g->geos.handle, m->geometry);
        meets = prepared && geometry_of(g, other)
                    ? GEOSPreparedIntersects_r(g->geos.handle, prepared, other->geometry)
                    : 2;
        if (meets == 1) leader_of(m)->leader = leader_of(other);
    }
    if (prepared) GEOSPreparedGeom_destroy_r(g->geos.handle, prepared);
    return meets != 2;
}

static bool find_groups(grouping *g) {
    bool done = enlist(g);
    for (size_t i = 0; done && i < g->members.count; i++)
        done = join_neighbours(g, &g->members.items[i]);
    for (size_t i = 0; i < g->members.count; i++) {
        member *m = &g->members.items[i];
        qvf_geos_destroy(g->geos, m->geometry);
        member *leader = done ? leader_of(m) : m;
        if (leader == m) continue;
        m->next = leader->next;
        leader->next = m;
    }
    return done;
}

static bool add_union(qvf_geos geos, const qvf_shapes *polygons, qvf_shapes *out) {
    GEOSGeometry *all = qvf_geos_polygons(geos, polygons);
    GEOSGeometry *united = all ? GEOSUnaryUnion_r(geos.handle, all) : NULL;
    qvf_geos_destroy(geos, all);
    return qvf_geos_take_polygons(geos, united, out);
}

static bool add_group(grouping *g, const member *leader, qvf_shapes *out) {
    if (!leader->next) return add_polygon(out, g->polygons, leader->outer);
    qvf_shapes group = {0};
    bool done = true;
    for (const member *m = leader; m && done; m = m->next)
        done = add_polygon(&group, g->polygons, m->outer);
    done = done && add_union(g->geos, &group, out);
    qvf_shapes_free(&group);
    return done;
}

/* GEOS rounds its crossings and tests them inexactly, so its last word is checked too. */
static bool confirm(qvf_geos geos, qvf_shapes *polygons) {
    qvf_survey survey;
    bool done = qvf_sweep(polygons, &survey) &&
                (survey.flaw == QVF_SOUND
                     ? qvf_regroup(polygons, &survey)
                     : QVF_FAIL(geos.report, 0,
                                "edges near %s are too close together to be merged; round the "
                                "coordinates there",
                                qvf_say_point(survey.where).text));
    qvf_survey_free(&survey);
    return done;
}

bool qvf_unite(qvf_geos geos, qvf_shapes *polygons) {
    grouping g = {.geos = geos, .polygons = polygons, .index = {.geos = geos}};
    bool done = find_groups(&g), sound = true;
    qvf_index_free(&g.index);

    qvf_shapes united = {0};
    for (size_t i = 0; done && i < g.members.count; i++) {
        const member *m = &g.members.items[i];
        if (m->leader == m) done = add_group(&g, m, &united);
    }
    free(g.members.items);
    done = done && qvf_try_regroup(&united, &sound);
    if (done && !sound) { /* a rounded crossing reached into another group */
        qvf_shapes_free(&united);
        done = add_union(geos, polygons, &united) && confirm(geos, &united);
    }
    if (done) qvf_replace(polygons, &united);
    qvf_shapes_free(&united);
    return done;
}

static bool add_difference(qvf_geos geos, const GEOSGeometry *area, const qvf_shapes *obstacles,
                           qvf_shapes *out) {
    GEOSGeometry *taken = qvf_geos_polygons(geos, obstacles);
    GEOSGeometry *left = taken ? GEOSDifference_r(geos.handle, area, taken) : NULL;
    qvf_geos_destroy(geos, taken);
    return qvf_geos_take_polygons(geos, left, out);
}

/* Obstacles clear of the area's boundary go straight to `out`, as holes. */
static bool sort_obstacles(qvf_geos geos, const GEOSGeometry *area, const qvf_shapes *obstacles,
                           qvf_shapes *out, qvf_shapes *others) {
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(geos.handle, area);
    if (!prepared) return false;
    bool done = true;
    for (size_t r = 0; done && r < obstacles->rings.count; r = qvf_polygon_end(obstacles, r)) {
        GEOSGeometry *obstacle = qvf_geos_polygon(geos, obstacles, r);
        int clear = obstacle ? GEOSPreparedContainsProperly_r(geos.handle, prepared, obstacle) : 2;
        qvf_geos_destroy(geos, obstacle);
        done = clear != 2 && add_polygon(clear ? out : others, obstacles, r);
    }
    GEOSPreparedGeom_destroy_r(geos.handle, prepared);
    qvf_turn_inside_out(out);
    return done;
}

bool qvf_subtract(qvf_geos geos, qvf_shapes *area, const qvf_shapes *obstacles) {
    if (!area->rings.count || !obstacles->rings.count) return true;
    GEOSGeometry *whole = qvf_geos_polygons(geos, area);
    qvf_shapes left = {0}, others = {0};
    bool sound = true;
    bool done = whole && sort_obstacles(geos, whole, obstacles, &left, &others) &&
                (others.rings.count ? add_difference(geos, whole, &others, &left)
                                    : qvf_add_shapes(&left, area)) &&
                qvf_try_regroup(&left, &sound);
    if (done && !sound) { /* a rounded crossing moved the boundary onto one that was clear of it */
        qvf_shapes_free(&left);
        done = add_difference(geos, whole, obstacles, &left) && confirm(geos, &left);
    }
    if (done) qvf_replace(area, &left);
    qvf_geos_destroy(geos, whole);
    qvf_shapes_free(&left);
    qvf_shapes_free(&others);
    return done;
}
