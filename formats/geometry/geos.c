#include "geometry/geos.h"

#include <stdlib.h>
#include <string.h>

static void on_error(const char *message, void *report) {
    if (strstr(message, "bad_alloc")) return;
    qvf_set_fault(report, QV_BAD_MAP, 0, "GEOS could not work on the geometry (%s); mend it there",
                  message);
}

qvf_geos qvf_geos_open(qvf_report *report) {
    qvf_geos geos = {GEOS_init_r(), report};
    if (geos.handle) GEOSContext_setErrorMessageHandler_r(geos.handle, on_error, report);
    return geos;
}

void qvf_geos_close(qvf_geos geos) {
    if (geos.handle) GEOS_finish_r(geos.handle);
}

void qvf_geos_destroy(qvf_geos geos, GEOSGeometry *geometry) {
    if (geometry) GEOSGeom_destroy_r(geos.handle, geometry);
}

static GEOSCoordSequence *sequence_of(qvf_geos geos, const qv_point *points, size_t count,
                                      bool closed) {
    unsigned size = (unsigned)count + closed;
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(geos.handle, size, 2);
    for (unsigned i = 0; sequence && i < size; i++) {
        qv_point point = points[i < count ? i : 0];
        GEOSCoordSeq_setXY_r(geos.handle, sequence, i, point.x, point.y);
    }
    return sequence;
}

GEOSGeometry *qvf_geos_line(qvf_geos geos, const qv_point *points, size_t count) {
    GEOSCoordSequence *sequence = sequence_of(geos, points, count, false);
    return sequence ? GEOSGeom_createLineString_r(geos.handle, sequence) : NULL;
}

typedef QVF_ARRAY(GEOSGeometry *) geometries;

/* On failure destroys this geometry and all the earlier ones. */
static bool gather(qvf_geos geos, geometries *list, GEOSGeometry *geometry) {
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    if (geometry && QVF_PUSH(*list, geometry)) return true;
    qvf_geos_destroy(geos, geometry);
    for (size_t i = 0; i < list->count; i++) qvf_geos_destroy(geos, list->items[i]);
    free(list->items);
    return false;
}

static GEOSGeometry *ring_of(qvf_geos geos, const qvf_shapes *shapes, size_t index) {
    const qvf_ring *ring = &shapes->rings.items[index];
    GEOSCoordSequence *sequence = sequence_of(geos, qvf_points(shapes, ring), ring->count, true);
    return sequence ? GEOSGeom_createLinearRing_r(geos.handle, sequence) : NULL;
}

GEOSGeometry *qvf_geos_polygon(qvf_geos geos, const qvf_shapes *shapes, size_t outer) {
    geometries rings = {0};
    if (!gather(geos, &rings, ring_of(geos, shapes, outer))) return NULL;
    for (size_t r = outer + 1, end = qvf_polygon_end(shapes, outer); r < end; r++)
        if (!gather(geos, &rings, ring_of(geos, shapes, r))) return NULL;
    GEOSGeometry *polygon = GEOSGeom_createPolygon_r(geos.handle, rings.items[0], rings.items + 1,
                                                     (unsigned)rings.count - 1);
    free(rings.items);
    return polygon;
}

GEOSGeometry *qvf_geos_polygons(qvf_geos geos, const qvf_shapes *shapes) {
    geometries parts = {0};
    for (size_t r = 0; r < shapes->rings.count; r = qvf_polygon_end(shapes, r))
        if (!gather(geos, &parts, qvf_geos_polygon(geos, shapes, r))) return NULL;
    GEOSGeometry *all = GEOSGeom_createCollection_r(geos.handle, GEOS_MULTIPOLYGON, parts.items,
                                                    (unsigned)parts.count);
    free(parts.items);
    return all;
}

static bool add_line(qvf_geos geos, const GEOSGeometry *line, qv_ring_kind kind,
                     qvf_shapes *shapes) {
    const GEOSCoordSequence *sequence = line ? GEOSGeom_getCoordSeq_r(geos.handle, line) : NULL;
    unsigned size;
    if (!sequence || !GEOSCoordSeq_getSize_r(geos.handle, sequence, &size) ||
        !qvf_begin_ring(shapes, kind))
        return false;
    for (unsigned i = kind != QV_RING_WALL; i < size; i++) { /* a ring ends as it starts */
        qv_point point;
        if (!GEOSCoordSeq_getXY_r(geos.handle, sequence, i, &point.x, &point.y) ||
            !qvf_add_made_point(shapes, point))
            return false;
    }
    if (!qvf_end_made_ring(shapes)) qvf_drop_last_ring(shapes);
    return true;
}

static bool add_polygon(qvf_geos geos, const GEOSGeometry *polygon, qvf_shapes *shapes) {
    size_t before = shapes->rings.count;
    bool done = add_line(geos, GEOSGetExteriorRing_r(geos.handle, polygon), QV_RING_OUTER, shapes);
    int holes = shapes->rings.count > before ? GEOSGetNumInteriorRings_r(geos.handle, polygon) : 0;
    for (int i = 0; done && i < holes; i++)
        done =
            add_line(geos, GEOSGetInteriorRingN_r(geos.handle, polygon, i), QV_RING_HOLE, shapes);
    return done;
}

/* What GEOS makes is one geometry, or one collection of plain ones. */
static bool take(qvf_geos geos, GEOSGeometry *geometry, int type, qvf_shapes *shapes) {
    bool done = geometry != NULL;
    for (int i = 0; done && i < GEOSGetNumGeometries_r(geos.handle, geometry); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(geos.handle, geometry, i);
        if (GEOSGeomTypeId_r(geos.handle, part) != type || GEOSisEmpty_r(geos.handle, part))
            continue;
        done = type == GEOS_POLYGON ? add_polygon(geos, part, shapes)
                                    : add_line(geos, part, QV_RING_WALL, shapes);
    }
    qvf_geos_destroy(geos, geometry);
    return done;
}

bool qvf_geos_take_polygons(qvf_geos geos, GEOSGeometry *geometry, qvf_shapes *shapes) {
    return take(geos, geometry, GEOS_POLYGON, shapes);
}

bool qvf_geos_take_lines(qvf_geos geos, GEOSGeometry *geometry, qvf_shapes *shapes) {
    return take(geos, geometry, GEOS_LINESTRING, shapes);
}
