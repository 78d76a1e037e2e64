/* The functions of PROJ that are used here, loaded on demand. */
#ifndef QVF_PROJ_API_H
#define QVF_PROJ_API_H

#include <geodesic.h>
#include <proj.h>

#include "base/library.h"
#include "base/report.h"

#define QVF_PROJ_FUNCTIONS(F)                                                                      \
    F(geod_direct)                                                                                 \
    F(geod_gendirect)                                                                              \
    F(geod_init)                                                                                   \
    F(geod_inverse)                                                                                \
    F(proj_as_wkt)                                                                                 \
    F(proj_context_create)                                                                         \
    F(proj_context_destroy)                                                                        \
    F(proj_context_get_database_path)                                                              \
    F(proj_context_set_enable_network)                                                             \
    F(proj_create)                                                                                 \
    F(proj_create_crs_to_crs_from_pj)                                                              \
    F(proj_crs_get_coordinate_system)                                                              \
    F(proj_crs_get_geodetic_crs)                                                                   \
    F(proj_crs_get_sub_crs)                                                                        \
    F(proj_cs_get_axis_info)                                                                       \
    F(proj_destroy)                                                                                \
    F(proj_ellipsoid_get_parameters)                                                               \
    F(proj_get_ellipsoid)                                                                          \
    F(proj_get_id_auth_name)                                                                       \
    F(proj_get_id_code)                                                                            \
    F(proj_get_name)                                                                               \
    F(proj_get_source_crs)                                                                         \
    F(proj_get_type)                                                                               \
    F(proj_is_equivalent_to_with_ctx)                                                              \
    F(proj_log_func)                                                                               \
    F(proj_normalize_for_visualization)                                                            \
    F(proj_trans)

typedef struct qvf_proj {
    QVF_PROJ_FUNCTIONS(QVF_FUNCTION_POINTER)
} qvf_proj;

/* That is enough for the geodesic routines, which may be called from any thread. */
bool qvf_proj_load(qvf_proj *proj, qvf_report *report);

/* What the other functions need: a context, which serves one thread, is silent, and stays off the
 * network. Zeroed, it is closed. */
typedef struct qvf_proj_session {
    qvf_proj api;
    PJ_CONTEXT *context;
} qvf_proj_session;

bool qvf_proj_open(qvf_proj_session *session, qvf_report *report);
void qvf_proj_close(qvf_proj_session *session);

#endif
