/* Telling the files that are for GDAL, without loading it. */
#ifndef QVF_FOREIGN_H
#define QVF_FOREIGN_H

#include "gdal/dataset.h"

/* What a text that has not been read yet is, or NULL if it is not for GDAL. */
const qvf_foreign *qvf_foreign_kind(qv_text *text);

/* The same for a path that is a folder, as ESRI's geodatabases are. */
const qvf_foreign *qvf_foreign_folder(const char *path);

#endif
