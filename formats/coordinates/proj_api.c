#include "coordinates/proj_api.h"

bool qvf_proj_load(qvf_proj *proj, qvf_report *report) {
    static const char *const files[] = {QVF_PROJ_FILES, NULL};
    static const char *const names[] = {QVF_PROJ_FUNCTIONS(QVF_FUNCTION_NAME) NULL};
    return qvf_load_library(files, names, proj) ||
           QVF_FAIL(report, 0,
                    "its coordinates need PROJ, and %s cannot be loaded; install it, or use "
                    "--planar if they are not degrees",
                    files[0]);
}

/* Setting the level of logging is not enough: some errors are printed whatever it is. */
static void keep_silent(void *context, int level, const char *message) {
    (void)context;
    (void)level;
    (void)message;
}

bool qvf_proj_open(qvf_proj_session *session, qvf_report *report) {
    if (!qvf_proj_load(&session->api, report)) return false;
    session->context = session->api.proj_context_create();
    if (!session->context) return false;

    session->api.proj_log_func(session->context, NULL, keep_silent);
    session->api.proj_context_set_enable_network(session->context, false);
    return true;
}

void qvf_proj_close(qvf_proj_session *session) {
    if (session->context) session->api.proj_context_destroy(session->context);
    session->context = NULL;
}
