#include "gdal/feature.h"
#include "read/rings.h"

/* In degrees of arc. A chord then lies within 4e-5 of the radius from its arc. */
static const double ARC_STEP = 1;

typedef struct reader {
    const qvf_gdal *gdal;
    qv_shapes *raw;
    qvf_report *report;
} reader;

static bool add_line(const reader *r, OGRGeometryH line, qv_ring_kind kind) {
    if (!qvf_begin_ring_at(r->raw, kind, 0)) return false;
    for (int i = 0, count = r->gdal->OGR_G_GetPointCount(line); i < count; i++) {
        qv_point point = {r->gdal->OGR_G_GetX(line, i), r->gdal->OGR_G_GetY(line, i)};
        if (!isfinite(point.x) || !isfinite(point.y))
            return QVF_FAIL(r->report, 0, "vertex %d of ring %zu is not two finite numbers", i + 1,
                            qv_last_ring(r->raw)->number);
        if (!qvf_add_read_point(r->raw, point, r->report)) return false;
    }
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than GDAL lets collections nest */
static bool add_geometry(const reader *r, OGRGeometryH geometry) {
    const qvf_gdal *gdal = r->gdal;
    if (gdal->OGR_G_IsEmpty(geometry)) return true;
    OGRwkbGeometryType type = gdal->OGR_GT_Flatten(gdal->OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint || type == wkbLineString) return add_line(r, geometry, QV_RING_WALL);

    bool polygon = type == wkbPolygon || type == wkbTriangle;
    for (int i = 0, count = gdal->OGR_G_GetGeometryCount(geometry); i < count; i++) {
        OGRGeometryH part = gdal->OGR_G_GetGeometryRef(geometry, i);
        bool done = polygon ? add_line(r, part, i == 0 ? QV_RING_OUTER : QV_RING_HOLE)
                            : add_geometry(r, part);
        if (!done) return false;
    }
    return true;
}

bool qvf_add_gdal_geometry(const qvf_gdal *gdal, OGRFeatureH feature, qv_shapes *raw,
                           qvf_report *report) {
    reader r = {gdal, raw, report};
    OGRGeometryH geometry = gdal->OGR_F_GetGeometryRef(feature);
    if (!geometry) return true;
    if (!gdal->OGR_G_HasCurveGeometry(geometry, false)) return add_geometry(&r, geometry);

    OGRGeometryH linear = gdal->OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    if (!linear) return QVF_FAIL(report, 0, "GDAL cannot turn its curves into lines");
    bool done = add_geometry(&r, linear);
    gdal->OGR_G_DestroyGeometry(linear);
    return done;
}

static bool add_field(const qvf_gdal *gdal, OGRFeatureH feature, int index,
                      qvf_properties *properties) {
    OGRFieldDefnH field = gdal->OGR_F_GetFieldDefnRef(feature, index);
    const char *name = gdal->OGR_Fld_GetNameRef(field);
    if (!gdal->OGR_F_IsFieldSetAndNotNull(feature, index))
        return qvf_add_property(properties, name, NULL, false);

    OGRFieldType type = gdal->OGR_Fld_GetType(field);
    if (type == OFTReal) {
        /* GDAL's own text has only 15 digits. */
        double value = gdal->OGR_F_GetFieldAsDouble(feature, index);
        if (!isfinite(value)) return qvf_add_property(properties, name, NULL, false);
        return qvf_add_property(properties, name, qvf_say_number(value).text, false);
    }
    return qvf_add_property(properties, name, gdal->OGR_F_GetFieldAsString(feature, index),
                            type != OFTInteger && type != OFTInteger64);
}

bool qvf_add_gdal_properties(const qvf_gdal *gdal, OGRLayerH layer, OGRFeatureH feature,
                             qvf_properties *properties) {
    /* The key of a database's table is no field to GDAL, but it is a column to the user. */
    const char *key = gdal->OGR_L_GetFIDColumn(layer);
    if (*key && gdal->OGR_F_GetFieldIndex(feature, key) < 0) {
        char number[QV_NUMBER_SIZE];
        (void)snprintf(number, sizeof number, "%lld", (long long)gdal->OGR_F_GetFID(feature));
        if (!qvf_add_property(properties, key, number, false)) return false;
    }

    for (int i = 0, count = gdal->OGR_F_GetFieldCount(feature); i < count; i++)
        if (!add_field(gdal, feature, i, properties)) return false;
    return true;
}
