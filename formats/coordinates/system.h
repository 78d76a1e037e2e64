/* A coordinate system, known by what PROJ says of it. */
#ifndef QVF_SYSTEM_H
#define QVF_SYSTEM_H

#include "base/report.h"
#include "builders/shapes/shapes.h"
#include "coordinates/proj_api.h"

/* Longitude and latitude on WGS 84. It is known without PROJ's database. */
#define QVF_WGS84 "OGC:CRS84"

/* GDAL, and so QGIS, reads this as a plane that is nowhere on Earth. */
#define QVF_LOCAL_PLANE "LOCAL_CS[\"planar\",UNIT[\"metre\",1]]"

typedef enum qvf_system_kind {
    QVF_LOCAL, /* a plane that is nowhere on Earth, or no system at all */
    QVF_GEOGRAPHIC,
    QVF_PROJECTED,
    QVF_UNKNOWN /* to PROJ */
} qvf_system_kind;

/* Zeroed, it is no system. Of a compound system, only the horizontal part counts. */
typedef struct qvf_system {
    qvf_system_kind kind;
    char *definition;                   /* for PROJ */
    char *prj;                          /* in the WKT of ESRI, if that can express it */
    char name[128], code[64], unit[64]; /* each may be empty */
    double unit_size;                   /* in metres, or in degrees if it is geographic */
    double radius, flattening;
} qvf_system;

/* `text` is a code in any spelling, WKT, PROJJSON or a PROJ string. Fails if PROJ or its database
 * is missing. The system is to be freed even then. */
bool qvf_identify(const char *text, qvf_system *system, qvf_report *report);
void qvf_system_free(qvf_system *system);

/* The horizontal part of a system, for the caller to destroy. NULL if PROJ does not know it. */
PJ *qvf_create_crs(const qvf_proj_session *session, const char *definition);

/* Fails with the way out if PROJ has no database. */
bool qvf_check_database(const qvf_proj_session *session, qvf_report *report);

/* The greatest fraction by which a projected system misstates a length in the box, of a few that
 * are tried. Negative if it understates it. */
bool qvf_scale_error(const qvf_system *system, qv_box box, double *error, qvf_report *report);

#endif
