/* The stages of qv_path_map_build, in order. Each but the first fills its part of source->path_map.
 */
#ifndef QV_PATH_MAP_STAGES_H
#define QV_PATH_MAP_STAGES_H

#include "paper/section2_path_map/path_map.h"

/* The sites before they are numbered, in the build's scratch memory; NULL if there is none left.
 * They are indexed by corner, with the source after the last, and `parent` is such an index. It is
 * QV_NONE for the source, for a corner at the source, and for one that no walk leads to. */
qv_site *qv_choose_sites(qv_build *build, const qv_source *source);

/* Numbers those sites and lists their children. Releases the scratch memory. */
bool qv_order_sites(qv_build *build, qv_source *source, qv_site *by_corner);

/* Lists the pieces of the rim, and notes which sites are roots. */
bool qv_trace_rim(qv_build *build, qv_source *source);

#endif
