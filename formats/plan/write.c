/* A layer as WKT or GeoJSON. Outer rings run counterclockwise, and lon/lat is cut at the
 * antimeridian, as RFC 7946 asks. Either syntax reads back as the same map. And a grid as
 * a GeoTIFF. */
#include <limits.h>

#include "builders/overlay/assemble.h"
#include "builders/shapes/sides.h"
#include "coordinates/cut.h"
#include "gdal/geotiff.h"
#include "plan/plan.h"

typedef struct punctuation {
    const char *open, *close, *between, *before_x, *before_y, *after_y;
} punctuation;

static const punctuation WKT = {"(", ")", ", ", "", " ", ""};
static const punctuation JSON = {"[", "]", ",", "[", ",", "]"};

static bool copy_free_space(const qv_plan *plan, const qvf_layer *layer, qv_shapes *polygons,
                            qv_job *job) {
    if (!qv_add_shapes(polygons, &layer->polygons)) return false;
    if (!plan->obstacles) return true;
    qv_turn_inside_out(polygons);
    bool sound; /* as the obstacles are */
    return qv_add_corners(polygons, plan->frame) && qv_try_regroup(polygons, &sound, job);
}

/* Errors stick to the file, and are looked for once at the end. */
static void put(FILE *file, const char *text) {
    (void)fputs(text, file);
}

static void put_ring(FILE *file, const punctuation *p, const qv_shapes *shapes,
                     const qv_ring_span *ring) {
    const qv_point *points = qv_points_of(shapes, ring);
    bool closed = ring->kind != QV_RING_WALL;
    bool backwards =
        closed && (qv_winding(points, ring->count) > 0) != (ring->kind == QV_RING_OUTER);
    for (size_t i = 0; i < ring->count + closed; i++) {
        qv_point point = points[(backwards ? ring->count - i : i) % ring->count];
        (void)fprintf(file, "%s%s%s%s%s%s", i ? p->between : p->open, p->before_x,
                      qvf_say_number(point.x).text, p->before_y, qvf_say_number(point.y).text,
                      p->after_y);
    }
    put(file, p->close);
}

/* The coordinates of a multipolygon, or of a multi-line. There is at least one ring. */
static void put_parts(FILE *file, const punctuation *p, const qv_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        put(file, r ? p->between : p->open);
        if (ring->kind == QV_RING_OUTER) put(file, p->open);
        put_ring(file, p, shapes, ring);
        bool hole_follows = r + 1 < shapes->rings.count && ring[1].kind == QV_RING_HOLE;
        if (ring->kind != QV_RING_WALL && !hole_follows) put(file, p->close);
    }
    put(file, p->close);
}

static void put_wkt(FILE *file, const qv_shapes *polygons, const qv_shapes *walls) {
    put(file, walls->rings.count ? "GEOMETRYCOLLECTION (MULTIPOLYGON " : "MULTIPOLYGON ");
    put_parts(file, &WKT, polygons);
    if (walls->rings.count) {
        put(file, ", MULTILINESTRING ");
        put_parts(file, &WKT, walls);
        put(file, ")");
    }
    put(file, "\n");
}

static void put_feature(FILE *file, const char *kind, const char *type, const qv_shapes *shapes) {
    (void)fprintf(file,
                  "\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"%s\"},"
                  "\"geometry\":{\"type\":\"%s\",\"coordinates\":",
                  kind, type);
    put_parts(file, &JSON, shapes);
    put(file, "}}");
}

static void put_geojson(FILE *file, const char *crs, const qv_shapes *polygons,
                        const qv_shapes *walls) {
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
    qv_shapes polygons = {0}, walls = {0};
    bool done = copy_free_space(plan, own, &polygons, &report.job) &&
                qv_add_shapes(&walls, &own->walls) &&
                (!plan->lonlat || (qvf_unproject_shapes(&plan->projection, &polygons, &report) &&
                                   qvf_unproject_shapes(&plan->projection, &walls, &report)));
    if (done && syntax == QV_SYNTAX_WKT) put_wkt(file, &polygons, &walls);
    if (done && syntax == QV_SYNTAX_GEOJSON)
        put_geojson(file, qv_plan_crs(plan), &polygons, &walls);
    if (done && (fflush(file) != 0 || ferror(file)))
        done = qvf_fail_system(&report, "write", "the map");
    qv_shapes_free(&polygons);
    qv_shapes_free(&walls);
    return qvf_conclude(&report, done, fault);
}

static bool is_sound(const qv_grid *grid) {
    return grid->values && grid->columns > 0 && grid->columns <= INT_MAX && grid->rows > 0 &&
           grid->rows <= INT_MAX && grid->cell > 0 && isfinite(grid->cell) &&
           isfinite(grid->low.x) && isfinite(grid->low.y);
}

qv_status qv_plan_write_geotiff(const qv_plan *plan, const qv_grid *grid, FILE *file,
                                qv_fault *fault) {
    if (!plan || (grid && !file) || (file && !grid))
        return qvf_refuse(fault, "qv_plan_write_geotiff was given NULL");
    if (grid && !is_sound(grid))
        return qvf_refuse(fault, "a grid needs values, a finite corner, and cells of some size");
    qvf_report report = {0};
    return qvf_conclude(&report, qvf_write_geotiff(grid, &plan->site.system, file, &report), fault);
}
