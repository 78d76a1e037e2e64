/* Sorts a wavefront's kept funnels into homotopy classes, as source.h lays them out. */
#ifndef QV_HOMOTOPY_H
#define QV_HOMOTOPY_H

#include "common/source/source.h"

/* `renamed` has each node's number in the frozen tree. `class_of` gets each kept wavelet's class.
 */
bool qv_sort_into_classes(qv_source *source, const qv_wavefront *wave, const qv_id *renamed,
                          qv_id *class_of);

/* The number that a kept wavelet's funnel has in the source. */
static inline qv_id qv_funnel_of_wavelet(const qv_source *source, const qv_wavelet *wavelet,
                                         qv_id homotopy) {
    return source->homotopy[homotopy].base + qv_triangle_of(wavelet->entry);
}

#endif
