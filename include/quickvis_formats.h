/* quickvis_formats: maps and targets as users have them.
 *
 * A plan is a map file, read, repaired and, if it is in longitude and latitude, projected to
 * metres. It hands out rings that are ready for qv_map_create. Shapes and features are targets,
 * ready for qv_reach_shape. Text and numbers are what all readers share.
 *
 * Nothing here prints, exits, keeps global state or depends on the locale. Functions that take a
 * const object may be called from many threads at once; other objects serve one thread at a time.
 * Like quickvis.h, the interface only grows. docs/formats.md describes each format. */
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
    const char *minus; /* a file of obstacles and thin walls to take out of the map, or NULL */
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
    {                                                                                              \
        sizeof(qv_plan_options), NULL, NULL, 0, QV_COORDINATES_AUTO, false, -1, NULL, 0, NULL, 0,  \
            NULL, NULL                                                                             \
    }

/* Reads a map in any format, told by its content. All files share the map's coordinates. */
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

/* "WKT", "GeoJSON", "Polyanya mesh", "Moving AI grid" or "ROS map". */
QV_API const char *qv_plan_format(const qv_plan *plan);

typedef enum qv_note_kind {
    QV_NOTE_READING, /* how a file was understood */
    QV_NOTE_REPAIR,  /* what was changed */
    QV_NOTE_WARNING  /* why answers may be off */
} qv_note_kind;

/* A note for the user, worded like a fault, or NULL past the last one. `kind` may be NULL. */
QV_API const char *qv_plan_note(const qv_plan *plan, size_t index, qv_note_kind *kind);

QV_API bool qv_plan_is_lonlat(const qv_plan *plan);

/* From the files' coordinates to the plane of the rings, and back. Both return the point as it is
 * unless the plan is in lon/lat. What is no longitude and latitude projects to NaN. A vertex of
 * the file comes back exactly as it was written. */
QV_API qv_point qv_plan_project(const qv_plan *plan, qv_point point);
QV_API qv_point qv_plan_unproject(const qv_plan *plan, qv_point point);

/* The JSON value of the "crs" member that GeoJSON in the files' coordinates should have, so that
 * it is not taken for lon/lat. NULL if it is lon/lat. */
QV_API const char *qv_plan_crs(const qv_plan *plan);

typedef enum qv_syntax {
    QV_SYNTAX_WKT,
    QV_SYNTAX_GEOJSON
} qv_syntax;

/* Writes a layer's free space and thin walls, in the files' coordinates. */
QV_API qv_status qv_plan_write(const qv_plan *plan, qv_layer layer, qv_syntax syntax, FILE *file,
                               qv_fault *fault);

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

/* Whether what comes next is a JSON object, and so for qv_features_create. Consumes nothing. */
QV_API bool qv_text_is_json(qv_text *text);

/* Reads the decimal number at the start of `text`, such as -1.5e3, correctly rounded. `point` is
 * the decimal mark, '.' or ','. Returns the bytes used, or 0 if there is no finite number. */
QV_API size_t qv_number_parse(const char *text, size_t length, char point, double *value);

#define QV_NUMBER_SIZE 32

/* Writes the fewest digits that read back as the same finite double, and a NUL. Returns the
 * length. */
QV_API size_t qv_number_format(double value, char text[QV_NUMBER_SIZE]);

/* ---- Targets --------------------------------------------------------------------------------- */

/* Room for one parsed geometry, to be used again and again by one thread. Geometries are projected
 * by `plan`, which must outlive the shape; with NULL they stay as written. */
typedef struct qv_shape qv_shape;

QV_API qv_status qv_shape_create(const qv_plan *plan, qv_shape **shape);
QV_API void qv_shape_destroy(qv_shape *shape);

/* Parses one WKT or GeoJSON geometry, which need not end in a NUL. A point is a QV_RING_WALL of one
 * point, and an empty geometry has no rings. The rings belong to the shape, until its next use.
 * The fault gives the cause alone: the caller knows the file and the line. */
QV_API qv_status qv_shape_parse(qv_shape *shape, const char *text, size_t length,
                                const qv_ring **rings, size_t *count, qv_fault *fault);

/* Reads a GeoJSON FeatureCollection, or a sequence of features or geometries, holding one feature
 * in memory at a time. The text and the plan must outlive it; the plan may be NULL, as above. */
typedef struct qv_features qv_features;

typedef struct qv_feature {
    const char *id; /* its "id", or else its property "id" in any letter case, as text; or NULL */
    size_t line;    /* where it starts, from 1 */
    const qv_ring *rings;
    size_t count; /* 0 for a null or empty geometry */
} qv_feature;

QV_API qv_status qv_features_create(qv_text *text, const qv_plan *plan, qv_features **features);
QV_API void qv_features_destroy(qv_features *features);

/* Sets `*feature` to the next one, valid until the next call, or to NULL at the end. */
QV_API qv_status qv_features_next(qv_features *features, const qv_feature **feature,
                                  qv_fault *fault);

#ifdef __cplusplus
}
#endif

#endif
