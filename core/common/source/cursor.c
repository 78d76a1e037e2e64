#include "common/source/cursor.h"

qv_id qv_next_slice(qv_slice_cursor *cursor) {
    const qv_convoys *convoys = cursor->convoys;

    while (cursor->waiting_count > 0 || cursor->next < cursor->end) {
        qv_id pack = cursor->waiting_count > 0 ? cursor->waiting[--cursor->waiting_count]
                                               : convoys->pack[cursor->next++];
        while (qv_is_pair(pack)) {
            const qv_pair *pair = qv_pair_of(convoys, pack);
            if (qv_wedge_misses(&pair->wedge, cursor->a, cursor->b)) break;

            QV_ASSERT(cursor->waiting_count < QV_TALLEST_PACK);
            cursor->waiting[cursor->waiting_count++] = pair->half[QV_RIGHT];
            pack = pair->half[QV_LEFT];
        }
        if (!qv_is_pair(pack)) return pack;
    }
    return QV_NONE;
}
