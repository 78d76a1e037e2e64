#include "gdal/api.h"

#include <pthread.h>
#include <string.h>

bool qvf_gdal_load(qvf_gdal *gdal) {
    static const char *const files[] = {QVF_GDAL_FILES, NULL};
    static const char *const names[] = {QVF_GDAL_FUNCTIONS(QVF_FUNCTION_NAME) NULL};
    if (!qvf_load_library(files, names, gdal)) return false;

    /* GDAL has one list of drivers for the process, and two threads must not fill it at once. */
    static pthread_mutex_t registering = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&registering);
    qvf_gdal_hush(gdal);
    if (!gdal->GDALGetDriverByName("GTiff")) gdal->GDALAllRegister();
    qvf_gdal_unhush(gdal);
    pthread_mutex_unlock(&registering);
    return true;
}

void qvf_gdal_hush(const qvf_gdal *gdal) {
    gdal->CPLPushErrorHandler(gdal->CPLQuietErrorHandler);
    gdal->CPLErrorReset();
}

void qvf_gdal_unhush(const qvf_gdal *gdal) {
    gdal->CPLPopErrorHandler();
}

bool qvf_gdal_check(const qvf_gdal *gdal, const char *action, qvf_report *report) {
    if (gdal->CPLGetLastErrorType() < CE_Failure) return true;
    const char *words = gdal->CPLGetLastErrorMsg();
    size_t length = strlen(words);
    while (length > 0 && strchr(". \n", words[length - 1])) length--;
    return QVF_FAIL(report, 0, "GDAL cannot %s: %.*s", action, (int)length, words);
}
