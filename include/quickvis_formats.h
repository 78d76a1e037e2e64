/* quickvis_formats: maps and targets as users have them.
 *
 * A plan is a map file, read, repaired and, if it is in longitude and latitude, projected to
 * metres. It hands out rings that are ready for qv_map_create. Shapes and features are targets,
 * ready for qv_reach_shape. Text and numbers are what all readers share.
 *
 * "The files' coordinates" are the map's: every other file is converted to its coordinate system.
 * "The plane" is where the rings lie: the same, unless the map is in longitude and latitude. PROJ
 * and GDAL are loaded when a file first needs them. They stay loaded, and GDAL's drivers stay
 * registered.
 *
 * Nothing here prints, exits, keeps global state or depends on the locale. Functions that take a
 * const object may be called from many threads at once; other objects serve one thread at a time.
 * Like quickvis.h, the interface only grows. docs/formats.md describes each format, and
 * docs/coordinates.md the rules for coordinates. */
#ifndef QUICKVIS_FORMATS_H
#define QUICKVIS_FORMATS_H

#include <stdio.h>

#include "quickvis.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Past these limits, and QV_VERTICES_MAX, a file is refused with QV_TOO_LARGE. */
#define QV_PIXELS_MAX 1000000000 /* cells of a grid or an image */
#define QV_NESTING_MAX 64        /* brackets within brackets in WKT, GeoJSON and YAML */
#define QV_TEXT_MAX 2000000000   /* bytes in a GeoJSON feature, or in another map file */

/* Why a call failed. QV_BAD_MAP stands for any bad data, and for a file that cannot be read or
 * written. Every function that takes a fault accepts NULL. */
typedef struct qv_fault {
    qv_status status;
    char message[1024]; /* "FILE, line N: cause; way out", with no full stop or line end */
} qv_fault;

/* ---- Plans ----------------------------------------------------------------------------------- */

typedef struct qv_plan qv_plan;

typedef enum qv_coordinates {
    QV_COORDINATES_AUTO, /* lon/lat for GeoJSON, unless its crs or its range shows otherwise */
    QV_COORDINATES_PLANAR,
    QV_COORDINATES_LONLAT
} qv_coordinates;

/* Start from QV_PLAN_OPTIONS_INIT. NULL in place of options means the same. */
typedef struct qv_plan_options {
    size_t size;       /* sizeof(qv_plan_options) as the caller was compiled */
    const char *minus; /* obstacles and thin walls to take out, or what a raster blocks; or NULL */
    const char *sight; /* a file with the map that sight passes through, or NULL */
    double radius;     /* how far the walker keeps from obstacles; in metres for lon/lat */
    qv_coordinates coordinates;
    bool obstacles; /* the map and the sight map hold obstacles, and the plane around is free */
    /* Things drawn separately that miss each other by less than this are joined; in metres for
     * lon/lat. 0 joins nothing, and a negative number means 1e-12 of the largest coordinate. */
    double weld;
    const char *const *layers; /* the layers of the map's file to read; with none, its only one */
    size_t layer_count;
    const char *where;   /* an SQL condition on the map's features, or NULL */
    size_t memory_limit; /* in bytes; 0 for qv_default_memory_limit() */
    qv_progress_fn *progress;
    void *progress_context;
} qv_plan_options;

#define QV_PLAN_OPTIONS_INIT                                                                       \
    {sizeof(qv_plan_options),                                                                      \
     NULL,                                                                                         \
     NULL,                                                                                         \
     0,                                                                                            \
     QV_COORDINATES_AUTO,                                                                          \
     false,                                                                                        \
     -1,                                                                                           \
     NULL,                                                                                         \
     0,                                                                                            \
     NULL,                                                                                         \
     0,                                                                                            \
     NULL,                                                                                         \
     NULL}

/* Reads a map in any format, told by its content. The other files are converted to the map's
 * coordinate system. It ends in QV_TOO_LARGE past `memory_limit`, and in QV_CANCELLED if `progress`
 * returns false. */
QV_API qv_status qv_plan_read(const char *path, const qv_plan_options *options, qv_plan **plan,
                              qv_fault *fault);
QV_API void qv_plan_destroy(qv_plan *plan);

typedef enum qv_layer {
    QV_LAYER_MAP,  /* the map, less `minus` */
    QV_LAYER_WALK, /* that, shrunk by between 1 and 1.005 times `radius` */
    QV_LAYER_SIGHT /* the sight map */
} qv_layer;

/* A layer's rings, which belong to the plan. A layer that was not asked for is QV_LAYER_MAP again,
 * and gives the same pointer. So: walk in QV_LAYER_WALK, and if QV_LAYER_SIGHT is another pointer,
 * pass its map as qv_options.sight. */
QV_API const qv_ring *qv_plan_rings(const qv_plan *plan, qv_layer layer, size_t *count);

/* A plan of obstacles has a rectangular frame round them. It changes no walk whose source and
 * target are covered: at first, the obstacles and some room around them. This covers a box of the
 * plane as well. Returns true if the frame had to move, in all layers: maps made from the rings
 * are then out of date. On other plans it does nothing and returns false. */
QV_API bool qv_plan_cover(qv_plan *plan, qv_point low, qv_point high);

/* Whether the point needs no qv_plan_cover. Always true of a plan without a frame. */
QV_API bool qv_plan_covers(const qv_plan *plan, qv_point point);

/* "WKT", "GeoJSON", "Polyanya mesh", "Moving AI grid", "ROS map", "table of WKT", or GDAL's name
 * for a format, such as "ESRI Shapefile". */
QV_API const char *qv_plan_format(const qv_plan *plan);

typedef enum qv_note_kind {
    QV_NOTE_READING, /* how a file was understood */
    QV_NOTE_REPAIR,  /* what was changed */
    QV_NOTE_WARNING  /* why answers may be off */
} qv_note_kind;

/* A note for the user, worded like a fault, or NULL past the last one. `kind` may be NULL. */
QV_API const char *qv_plan_note(const qv_plan *plan, size_t index, qv_note_kind *kind);

/* Whether the projection, the user's or ours, is worse in this box of the plane than the notes say.
 * If so, fills `warning` with words that give the figure. Call it once, with a box round all
 * sources and targets: among obstacles they may lie far from the map. */
QV_API bool qv_plan_warning(const qv_plan *plan, qv_point low, qv_point high, qv_fault *warning);

QV_API bool qv_plan_is_lonlat(const qv_plan *plan);

/* The unit of lengths, in the singular: "metre", "cell", or PROJ's name for another, such as
 * "US survey foot". NULL if the file does not say. */
QV_API const char *qv_plan_unit(const qv_plan *plan);

/* From the files' coordinates to the plane of the rings, and back. Both return the point as it is
 * unless the plan is in lon/lat. What is no longitude and latitude projects to NaN. A vertex of
 * the file comes back exactly as it was written. Both ways, a point keeps its side of the map's
 * edges, and one on an edge stays in free space. */
QV_API qv_point qv_plan_project(const qv_plan *plan, qv_point point);
QV_API qv_point qv_plan_unproject(const qv_plan *plan, qv_point point);

/* A line of the plane, such as a walk, in the files' coordinates. Returns the number of points,
 * and writes as many as fit. In lon/lat it gains points, so that edges that are straight in degrees
 * follow it, and its longitudes run on past 180 where it crosses the antimeridian. A closed line
 * round a pole is closed along that pole. */
QV_API size_t qv_plan_unproject_line(const qv_plan *plan, const qv_point *line, size_t count,
                                     qv_point *points, size_t capacity);

/* The length of a line of the plane. In lon/lat it is measured on the ellipsoid, and is the length
 * to report for a walk: that in qv_walk is measured in the plane. */
QV_API double qv_plan_length(const qv_plan *plan, const qv_point *line, size_t count);

/* From a direction in the files to one in the plane, and back, at a point of the plane. Both are in
 * degrees counterclockwise: from east in lon/lat, and else from +x, where nothing changes. In
 * lon/lat the result is from 0 up to 360. */
QV_API double qv_plan_project_angle(const qv_plan *plan, qv_point at, double degrees);
QV_API double qv_plan_unproject_angle(const qv_plan *plan, qv_point at, double degrees);

/* The image of a ROS map, in greys, for a picture to be drawn over. */
typedef struct qv_image {
    size_t columns, rows;
    uint8_t *greys;      /* row by row from the top; 0 is black. free() releases them */
    qv_point origin;     /* the lower left corner, in the plane */
    qv_point across, up; /* from there to the lower right corner, and to the upper left */
} qv_image;

/* Reads the map's image anew, averaging squares of pixels so that no side is over `side_max`.
 * A map of another format gives QV_OK and no greys. */
QV_API qv_status qv_plan_image(const qv_plan *plan, size_t side_max, qv_image *image,
                               qv_fault *fault);

/* The JSON value of the "crs" member that GeoJSON in the files' coordinates should have, so that
 * it is not taken for lon/lat on WGS 84. NULL if it is that, or as good as that. */
QV_API const char *qv_plan_crs(const qv_plan *plan);

/* The files' coordinate system as the text of a .prj file, or NULL if the map has none. */
QV_API const char *qv_plan_prj(const qv_plan *plan);

typedef enum qv_syntax {
    QV_SYNTAX_WKT,
    QV_SYNTAX_GEOJSON
} qv_syntax;

/* Writes a layer's free space and thin walls, in the files' coordinates. */
QV_API qv_status qv_plan_write(const qv_plan *plan, qv_layer layer, qv_syntax syntax, FILE *file,
                               qv_fault *fault);

/* Square cells in the files' coordinates. */
typedef struct qv_grid {
    qv_point low; /* the corner with the least x and y */
    double cell;
    size_t columns, rows;
    const double *values; /* row by row from `low`; what is not finite is written as no data */
} qv_grid;

/* Writes a GeoTIFF with the plan's coordinate system, through GDAL. With NULL for both the grid
 * and the file, it only finds out whether GDAL is there. */
QV_API qv_status qv_plan_write_geotiff(const qv_plan *plan, const qv_grid *grid, FILE *file,
                                       qv_fault *fault);

/* Converts points from another coordinate system to the files' coordinates. */
typedef struct qv_converter qv_converter;

/* `crs` is a code, such as "EPSG:3067" or "OGC:CRS84", or WKT. Fails with QV_BAD_MAP if the map
 * has no system to convert to. The plan must outlive the converter. */
QV_API qv_status qv_converter_create(const qv_plan *plan, const char *crs, qv_converter **converter,
                                     qv_fault *fault);
QV_API void qv_converter_destroy(qv_converter *converter);

/* East comes first, whatever the system's own order. NaN if the point cannot be converted. */
QV_API qv_point qv_convert(qv_converter *converter, qv_point point);

/* ---- Text and numbers ------------------------------------------------------------------------ */

/* A stream of text, decoded as it is read. UTF-8, UTF-16 and UTF-32, with or without a byte-order
 * mark, and Windows-1252 all become UTF-8 with no mark and no NUL; CRLF and CR become LF. */
typedef struct qv_text qv_text;

/* The file stays the caller's, and must outlive the text. `name` is copied, for messages. */
QV_API qv_status qv_text_create(FILE *file, const char *name, qv_text **text, qv_fault *fault);
QV_API void qv_text_destroy(qv_text *text);

/* Fills the buffer as far as the text goes: `*length` is below `capacity` only at the end. */
QV_API qv_status qv_text_read(qv_text *text, char *buffer, size_t capacity, size_t *length,
                              qv_fault *fault);

/* Whether what comes next is a JSON object, or an array of them. Consumes nothing. */
QV_API bool qv_text_is_json(qv_text *text);

/* Whether a text that has not been read yet is for qv_features_create: JSON, or a format that GDAL
 * reads. Consumes nothing. GDAL opens the file anew, so the text's name must then be its path. */
QV_API bool qv_text_has_features(qv_text *text);

/* Reads the decimal number at the start of `text`, such as -1.5e3, correctly rounded. `point` is
 * the decimal mark, '.' or ','. Returns the bytes used, or 0 if there is no finite number. */
QV_API size_t qv_number_parse(const char *text, size_t length, char point, double *value);

#define QV_NUMBER_SIZE 32

/* Writes the fewest digits that read back as the same finite double, and a NUL. Returns the
 * length. */
QV_API size_t qv_number_format(double value, char text[QV_NUMBER_SIZE]);

/* ---- Targets --------------------------------------------------------------------------------- */

/* Room for one parsed geometry, to be used again and again by one thread. Geometries are taken
 * into the plane of `plan`, which must outlive the shape; with NULL they stay as written. One with
 * a crs or an SRID is converted, and in lon/lat long edges gain points. */
typedef struct qv_shape qv_shape;

QV_API qv_status qv_shape_create(const qv_plan *plan, qv_shape **shape);
QV_API void qv_shape_destroy(qv_shape *shape);

/* Parses one WKT or GeoJSON geometry, which need not end in a NUL. A point is a QV_RING_WALL of one
 * point, and an empty geometry has no rings. The rings belong to the shape, until its next use.
 * The fault gives the cause alone: the caller knows the file and the line. */
QV_API qv_status qv_shape_parse(qv_shape *shape, const char *text, size_t length,
                                const qv_ring **rings, size_t *count, qv_fault *fault);

/* The first point of the geometry last parsed, in the files' coordinates; NaN if it was empty. */
QV_API qv_point qv_shape_point(const qv_shape *shape);

/* Reads a GeoJSON FeatureCollection, a sequence or array of features, geometries or records such as
 * {"x": 1, "y": 2}, or a file that GDAL reads. It holds one feature in memory at a time. The text
 * and the plan must outlive it; the plan may be NULL, as above. */
typedef struct qv_features qv_features;

typedef struct qv_property {
    const char *name;
    const char *value; /* NULL for null */
    bool is_text;      /* otherwise the value is JSON: a number, true, false, an array or object */
} qv_property;

typedef struct qv_feature {
    const char *id; /* its "id", or else its property "id" in any letter case, as text; or NULL */
    size_t line;    /* where it starts, from 1; 0 in a file that GDAL reads */
    const qv_ring *rings;
    size_t count;                  /* 0 for a null or empty geometry */
    qv_point point;                /* its first, in the files' coordinates; NaN if it has none */
    const qv_property *properties; /* in the file's order */
    size_t property_count;
} qv_feature;

QV_API qv_status qv_features_create(qv_text *text, const qv_plan *plan, qv_features **features);
QV_API void qv_features_destroy(qv_features *features);

/* Sets `*feature` to the next one, valid until the next call, or to NULL at the end. */
QV_API qv_status qv_features_next(qv_features *features, const qv_feature **feature,
                                  qv_fault *fault);

/* As qv_plan_note, for the features read so far: that they were converted, for one. */
QV_API const char *qv_features_note(const qv_features *features, size_t index, qv_note_kind *kind);

#ifdef __cplusplus
}
#endif

#endif
