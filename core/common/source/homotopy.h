/* Sorts a wavefront's kept funnels into homotopy classes, as source.h lays them out. */
#ifndef QV_HOMOTOPY_H
#define QV_HOMOTOPY_H

#include "common/source/source.h"

/* `renamed` has each node's number in the frozen tree. */
bool qv_sort_into_classes(qv_source *source, const qv_wavefront *wave, const qv_id *renamed);

#endif
