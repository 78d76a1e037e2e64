/* A layer as WKT or GeoJSON. Outer rings run counterclockwise, and lon/lat is cut at the
 * antimeridian, as RFC 7946 asks. Either syntax reads back as the same map. */
#include <math.h>

#include "geometry/assemble.h"
#include "geometry/geos.h"
#include "geometry/side.h"
#include "plan/plan.h"

typedef struct punctuation {
    const char *open, *close, *between, *before_x, *before_y, *after_y;
} punctuation;

static const punctuation WKT = {"(", ")", ", ", "", " ", ""};
static const punctuation JSON = {"[", "]", ",", "[", ",", "]"};

static bool add_corners(qvf_shapes *shapes, const qv_point corners[4]) {
    bool done = qvf_begin_ring(shapes, QV_RING_OUTER);
    for (int i = 0; done && i < 4; i++) done = qvf_add_point(shapes, corners[i]);
    return done;
}

static bool copy_free_space(const qv_plan *plan, const qvf_layer *layer, qvf_shapes *polygons) {
    if (!qvf_add_shapes(polygons, &layer->polygons)) return false;
    if (!plan->obstacles) return true;
    qvf_turn_inside_out(polygons);
    bool sound; /* as the obstacles are */
    return add_corners(polygons, plan->frame) && qvf_try_regroup(polygons, &sound);
}

/* Appends what lies within the box, moved east by `shift`. */
static bool add_clipped(qvf_geos geos, const qvf_shapes *shapes, qvf_box box, double shift,
                        qvf_shapes *out) {
    qv_point corners[4];
    qvf_box_corners(box, corners);
    qvf_shapes outline = {0};
    GEOSGeometry *window =
        add_corners(&outline, corners) ? qvf_geos_polygon(geos, &outline, 0) : NULL;
    qvf_shapes_free(&outline);

    size_t first = out->points.count;
    bool done = window != NULL;
    for (size_t r = 0; done && r < shapes->rings.count; r = qvf_polygon_end(shapes, r)) {
        const qvf_ring *ring = &shapes->rings.items[r];
        bool wall = ring->kind == QV_RING_WALL;
        GEOSGeometry *whole = wall ? qvf_geos_line(geos, qvf_points(shapes, ring), ring->count)
                                   : qvf_geos_polygon(geos, shapes, r);
        GEOSGeometry *part = whole ? GEOSIntersection_r(geos.handle, whole, window) : NULL;
        qvf_geos_destroy(geos, whole);
        done =
            wall ? qvf_geos_take_lines(geos, part, out) : qvf_geos_take_polygons(geos, part, out);
    }
    qvf_geos_destroy(geos, window);
    for (size_t i = first; i < out->points.count; i++) out->points.items[i].x += shift;
    return done;
}

static bool to_degrees(const qvf_projection *projection, qvf_shapes *shapes, qvf_report *report) {
    double middle = remainder(projection->middle.x, 360);
    qvf_box box = qvf_empty_box();
    for (size_t i = 0; i < shapes->points.count; i++) {
        qv_point *point = &shapes->points.items[i];
        *point = qvf_unproject(projection, *point);
        point->x += 360 * round((middle - point->x) / 360);
        qvf_box_add(&box, *point);
    }
    if (box.low.x >= -180 && box.high.x <= 180) return true;

    qvf_geos geos = qvf_geos_open(report);
    qvf_shapes cut = {0};
    bool done = geos.handle != NULL;
    for (int east = -360; done && east <= 360; east += 360)
        done =
            add_clipped(geos, shapes, (qvf_box){{east - 180, -90}, {east + 180, 90}}, -east, &cut);
    if (done) qvf_replace(shapes, &cut);
    qvf_shapes_free(&cut);
    qvf_geos_close(geos);
    return done;
}

/* Errors stick to the file, and are looked for once at the end. */
static void put(FILE *file, const char *text) {
    (void)fputs(text, file);
}

static void put_ring(FILE *file, const punctuation *p, const qvf_shapes *shapes,
                     const qvf_ring *ring) {
    const qv_point *points = qvf_points(shapes, ring);
    bool closed = ring->kind != QV_RING_WALL;
    bool backwards =
        closed && (qvf_winding(points, ring->count) > 0) != (ring->kind == QV_RING_OUTER);
    for (size_t i = 0; i < ring->count + closed; i++) {
        qv_point point = points[(backwards ? ring->count - i : i) % ring->count];
        (void)fprintf(file, "%s%s%s%s%s%s", i ? p->between : p->open, p->before_x,
                      qvf_say_number(point.x).text, p->before_y, qvf_say_number(point.y).text,
                      p->after_y);
    }
    put(file, p->close);
}

/* The coordinates of a multipolygon, or of a multi-line. There is at least one ring. */
static void put_parts(FILE *file, const punctuation *p, const qvf_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        put(file, r ? p->between : p->open);
        if (ring->kind == QV_RING_OUTER) put(file, p->open);
        put_ring(file, p, shapes, ring);
        bool hole_follows = r + 1 < shapes->rings.count && ring[1].kind == QV_RING_HOLE;
        if (ring->kind != QV_RING_WALL && !hole_follows) put(file, p->close);
    }
    put(file, p->close);
}

static void put_wkt(FILE *file, const qvf_shapes *polygons, const qvf_shapes *walls) {
    put(file, walls->rings.count ? "GEOMETRYCOLLECTION (MULTIPOLYGON " : "MULTIPOLYGON ");
    put_parts(file, &WKT, polygons);
    if (walls->rings.count) {
        put(file, ", MULTILINESTRING ");
        put_parts(file, &WKT, walls);
        put(file, ")");
    }
    put(file, "\n");
}

static void put_feature(FILE *file, const char *kind, const char *type, const qvf_shapes *shapes) {
    (void)fprintf(file,
                  "\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"%s\"},"
                  "\"geometry\":{\"type\":\"%s\",\"coordinates\":",
                  kind, type);
    put_parts(file, &JSON, shapes);
    put(file, "}}");
}

static void put_geojson(FILE *file, const char *crs, const qvf_shapes *polygons,
                        const qvf_shapes *walls) {
    put(file, "{\"type\":\"FeatureCollection\",");
    if (crs) (void)fprintf(file, "\"crs\":%s,", crs);
    put(file, "\"features\":[");
    put_feature(file, "free space", "MultiPolygon", polygons);
    if (walls->rings.count) {
        put(file, ",");
        put_feature(file, "thin walls", "MultiLineString", walls);
    }
    put(file, "\n]}\n");
}

qv_status qv_plan_write(const qv_plan *plan, qv_layer layer, qv_syntax syntax, FILE *file,
                        qv_fault *fault) {
    if (!plan || !file || (unsigned)syntax > QV_SYNTAX_GEOJSON)
        return qvf_refuse(fault, "qv_plan_write was given NULL, or an unknown syntax");
    const qvf_layer *own = qvf_layer_of(plan, layer);
    qvf_report report = {0};
    qvf_shapes polygons = {0}, walls = {0};
    bool done = copy_free_space(plan, own, &polygons) && qvf_add_shapes(&walls, &own->walls) &&
                (!plan->lonlat || (to_degrees(&plan->projection, &polygons, &report) &&
                                   to_degrees(&plan->projection, &walls, &report)));
    if (done && syntax == QV_SYNTAX_WKT) put_wkt(file, &polygons, &walls);
    if (done && syntax == QV_SYNTAX_GEOJSON)
        put_geojson(file, qv_plan_crs(plan), &polygons, &walls);
    if (done && (fflush(file) != 0 || ferror(file)))
        done = qvf_fail_system(&report, "write", "the map");
    qvf_shapes_free(&polygons);
    qvf_shapes_free(&walls);
    return qvf_conclude(&report, done, fault);
}
