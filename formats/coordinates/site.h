/* Where a map is: its coordinate system, and its box in that. This decides how the map is taken,
 * and how every other file of a run is brought to it. docs/coordinates.md has the rules. */
#ifndef QVF_SITE_H
#define QVF_SITE_H

#include "coordinates/converter.h"

/* What a file says of its coordinates. Zeroed, it is planar and says nothing. */
typedef struct qvf_claim {
    char *crs;           /* for qvf_identify, or NULL */
    bool may_be_degrees; /* with no crs, as GeoJSON: it is lon/lat if its range allows */
    bool is_hint;        /* as an SRID or a key "lon": it counts only beside a map on Earth */
    bool of_targets;     /* not of a map or obstacles */
} qvf_claim;

/* Records a crs. A file that is read as a whole may name only one. */
bool qvf_claim_crs(qvf_claim *claim, const char *crs, size_t line, qvf_report *report);

typedef struct qvf_site {
    qvf_system system;
    qv_box box;
    qv_coordinates override;
    char *claimed; /* the map's crs as its file has it, even if that was overruled */
} qvf_site;

/* Settles the system, and says how. The site is to be freed even after a failure. */
bool qvf_site_init(qvf_site *site, const qvf_claim *claim, qv_box box, qv_coordinates override,
                   qvf_report *report);
void qvf_site_free(qvf_site *site);

static inline bool qvf_is_on_earth(const qvf_system *system) {
    return system->kind == QVF_GEOGRAPHIC || system->kind == QVF_PROJECTED;
}

/* Finds how to bring another file, with points in this box, to the site, and says so. The converter
 * is NULL if they are to stay as they are. */
bool qvf_site_admit(const qvf_site *site, const qvf_claim *claim, qv_box box,
                    qv_converter **converter, qvf_report *report);

/* How far converted edges may stray, in metres. */
double qvf_site_stray(const qvf_site *site);

#endif
