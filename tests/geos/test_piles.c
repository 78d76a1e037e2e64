/* Seeded piles of obstacles, built at once and by edits, against the overlay of GEOS.
 * QUICKVIS_TEST_ROUNDS=25 makes it 10,000 piles. */
#include "support/piles.h"
#include "support/scene.h"

#include <geos_c.h>

enum {
    PILES = 400,
    PLACES = 12 /* tried on each side of the door */
};

static const double AREA_ERROR = 1e-9;

static GEOSGeometry *geos_line(const qv_ring *ring) {
    bool closed = ring->kind != QV_RING_WALL;
    unsigned count = (unsigned)ring->count;
    GEOSCoordSequence *points = GEOSCoordSeq_create(count + closed, 2);
    for (unsigned i = 0; i < count + closed; i++)
        GEOSCoordSeq_setXY(points, i, ring->points[i % count].x, ring->points[i % count].y);
    return closed ? GEOSGeom_createLinearRing(points) : GEOSGeom_createLineString(points);
}

/* Of the outer ring that comes first, and the holes that follow it. */
static GEOSGeometry *geos_polygon(const qv_ring *rings, size_t count) {
    GEOSGeometry **holes = allocate(count, sizeof(GEOSGeometry *));
    unsigned hole_count = 0;
    for (size_t r = 1; r < count && rings[r].kind == QV_RING_HOLE; r++)
        holes[hole_count++] = geos_line(&rings[r]);

    GEOSGeometry *polygon = GEOSGeom_createPolygon(geos_line(rings), holes, hole_count);
    free(holes);
    return polygon;
}

/* An overlay leaves lines where slivers collapse, and the next would refuse the mixture. */
static GEOSGeometry *polygons_of(const GEOSGeometry *mixed) {
    int count = GEOSGetNumGeometries(mixed);
    GEOSGeometry **parts = allocate((size_t)count + 1, sizeof(GEOSGeometry *));
    unsigned kept = 0;
    for (int i = 0; i < count; i++) {
        const GEOSGeometry *part = GEOSGetGeometryN(mixed, i);
        if (GEOSGeomTypeId(part) == GEOS_POLYGON) parts[kept++] = GEOSGeom_clone(part);
    }

    GEOSGeometry *polygons = GEOSGeom_createCollection(GEOS_MULTIPOLYGON, parts, kept);
    free(parts);
    return polygons;
}

/* GEOS gets the pile before it is turned, which has the same area. Turned, seed 8837 makes
 * GEOS 3.11 wrong by an area of 4. */
static double area_by_geos(uint64_t seed, const bool *present) {
    pile upright = draw_upright_pile(seed);
    const pile *p = &upright;
    GEOSGeometry *space = geos_polygon(p->room.rings, p->room.ring_count);
    for (size_t i = 0; i < p->count; i++) {
        qv_obstacle obstacle = pile_obstacle(p, i);
        if (!present[i] || obstacle.rings->kind == QV_RING_WALL) continue;

        GEOSGeometry *solid = geos_polygon(obstacle.rings, obstacle.count);
        GEOSGeometry *rest = GEOSDifference(space, solid);
        assert_non_null(rest);
        GEOSGeom_destroy(solid);
        GEOSGeom_destroy(space);
        space = polygons_of(rest);
        GEOSGeom_destroy(rest);
    }

    double area;
    assert_int_equal(GEOSArea(space, &area), 1);
    GEOSGeom_destroy(space);
    pile_free(&upright);
    return area;
}

static void expect_built(uint64_t seed, qv_status status, const qv_error *error) {
    if (status != QV_OK) fail_msg("pile %llu: %s", (unsigned long long)seed, error->message);
}

static void expect_area(uint64_t seed, const qv_map *map, double wanted) {
    if (fabs(qv_map_area(map) - wanted) <= AREA_ERROR) return;
    fail_msg("pile %llu: an area of %.17g, not %.17g", (unsigned long long)seed, qv_map_area(map),
             wanted);
}

static void expect_door_shut(uint64_t seed, const pile *p, const qv_map *map, qv_workspace *work) {
    dice random = {seed};
    qv_router *router;
    assert_int_equal(qv_router_create(map, NULL, &router, NULL), QV_OK);
    for (int i = 0; i < PLACES * PLACES; i++) {
        qv_point west = pile_place(p, &random, false), east = pile_place(p, &random, true);
        qv_walk walk;
        if (qv_router_path(router, work, west, east, &walk) == QV_OK)
            fail_msg("pile %llu: a walk passes the door", (unsigned long long)seed);
    }
    qv_router_destroy(router);
}

/* GEOS must call each polygon valid, and the strict builder must make the same map of them all. */
static void expect_valid_rings(uint64_t seed, const qv_map *map, qv_workspace *work) {
    const qv_ring *rings;
    size_t count;
    assert_int_equal(qv_map_rings(map, work, &rings, &count), QV_OK);
    for (size_t r = 0; r < count; r++) {
        if (rings[r].kind != QV_RING_OUTER) continue;
        GEOSGeometry *polygon = geos_polygon(rings + r, count - r);
        if (GEOSisValid(polygon) != 1) fail_msg("pile %llu: invalid", (unsigned long long)seed);
        GEOSGeom_destroy(polygon);
    }

    qv_map *copy;
    qv_error error;
    expect_built(seed, qv_map_create(rings, count, NULL, &copy, &error), &error);
    expect_area(seed, copy, qv_map_area(map));
    assert_int_equal(qv_map_count(copy, QV_MAP_PARTS), qv_map_count(map, QV_MAP_PARTS));
    assert_int_equal(qv_map_count(copy, QV_MAP_HOLES), qv_map_count(map, QV_MAP_HOLES));
    qv_map_destroy(copy);
}

static uint64_t pile_count(void) {
    return PILES * (uint64_t)test_rounds();
}

static void piles_have_the_area_that_geos_finds_and_a_shut_door(void **state) {
    for (uint64_t seed = 0; seed < pile_count(); seed++) {
        pile p = draw_pile(seed);
        qv_map *map;
        qv_error error;
        qv_status status = qv_map_from_shapes(p.room.rings, p.room.ring_count, p.obstacles.rings,
                                              p.obstacles.ring_count, NULL, &map, &error);
        expect_built(seed, status, &error);

        bool all[PILE_MAX];
        memset(all, true, sizeof all);
        expect_area(seed, map, area_by_geos(seed, all));
        expect_door_shut(seed, &p, map, *state);
        expect_valid_rings(seed, map, *state);
        qv_map_destroy(map);
        pile_free(&p);
    }
}

/* Adds those of the chosen obstacles that are absent, and removes the others. */
static void toggle(uint64_t seed, const pile *p, const bool *chosen, bool *present, qv_map **map) {
    qv_obstacle added[PILE_MAX];
    uint64_t removed[PILE_MAX];
    size_t added_count = 0, removed_count = 0;
    for (size_t i = 0; i < p->count; i++) {
        if (!chosen[i]) continue;
        if (present[i])
            removed[removed_count++] = i;
        else
            added[added_count++] = pile_obstacle(p, i);
        present[i] = !present[i];
    }

    qv_map *old = *map;
    qv_error error;
    qv_status status =
        qv_map_edit(old, added, added_count, removed, removed_count, NULL, map, &error);
    expect_built(seed, status, &error);
    qv_map_destroy(old);
}

static void so_do_piles_that_come_and_go_and_they_leave_no_trace(void **state) {
    const int single_edits = 8;
    for (uint64_t seed = 0; seed < pile_count(); seed++) {
        pile p = draw_pile(seed);
        dice random = {seed};
        qv_map *map;
        assert_int_equal(qv_map_create(p.room.rings, p.room.ring_count, NULL, &map, NULL), QV_OK);
        size_t room_vertices = qv_map_count(map, QV_MAP_VERTICES);

        bool present[PILE_MAX] = {0}, chosen[PILE_MAX] = {0};
        for (size_t i = 1; i < p.count; i++) chosen[i] = roll(&random, 4) > 0;
        toggle(seed, &p, chosen, present, &map);
        for (int edit = 0; edit < single_edits; edit++) {
            memset(chosen, false, sizeof chosen);
            chosen[edit == single_edits / 2 ? 0 : 1 + roll(&random, (int)p.count - 1)] = true;
            toggle(seed, &p, chosen, present, &map);
        }
        expect_area(seed, map, area_by_geos(seed, present));
        expect_door_shut(seed, &p, map, *state);
        expect_valid_rings(seed, map, *state);

        memcpy(chosen, present, sizeof chosen);
        toggle(seed, &p, chosen, present, &map);
        expect_area(seed, map, area_by_geos(seed, present));
        assert_int_equal(qv_map_count(map, QV_MAP_VERTICES), room_vertices);
        qv_map_destroy(map);
        pile_free(&p);
    }
}

static int open_geos(void **state) {
    initGEOS(NULL, NULL);
    return qv_workspace_create(NULL, (qv_workspace **)state) != QV_OK;
}

static int close_geos(void **state) {
    qv_workspace_destroy(*state);
    finishGEOS();
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(piles_have_the_area_that_geos_finds_and_a_shut_door),
        cmocka_unit_test(so_do_piles_that_come_and_go_and_they_leave_no_trace),
    };
    return cmocka_run_group_tests(tests, open_geos, close_geos);
}
