/* Pairs the regions that share a bisector into cells. O(n log n).
 *
 * The two sides of a bisector were traced apart, so nothing links them. The partner of a region is
 * found by looking across: the rival's path to a point of the bisector has a rank, and that rank
 * lies in the partner. Two regions make a cell only if each finds the other. A region that is left
 * without its partner is a cell of its own, and a segment that enters it is answered from the
 * funnels instead, and counted. */
#include "common/base/invariant.h"
#include "paper/section3_decomposition/stages.h"

/* The region that holds the rival's path to a point of a piece. */
static qv_id region_across(const qv_source *source, const qv_rim_piece *piece, qv_point point) {
    QV_ASSERT(piece->rival != QV_NONE);
    return qv_region_of(source->decomposition, qv_rank_of(source, piece->rival, point));
}

/* The region across a bisector, or QV_NONE if its pieces disagree. A piece whose middle is within
 * the rim's error of its ends could see the wrong region, and counts only if all are like that. */
static qv_id find_partner(const qv_source *source, const qv_region_record *region) {
    qv_id partner = QV_NONE;
    bool is_sure = false;

    for (size_t i = 0; i < qv_region_piece_count(region); i++) {
        const qv_rim_piece *piece = qv_region_piece(source->path_map, region, i);
        qv_point middle = qv_piece_middle(source->path_map, piece);
        qv_admit(&middle);
        qv_id across = region_across(source, piece, middle);

        double half_width = qv_distance(piece->from, piece->to) / 2;
        bool is_wide = half_width > qv_piece_error(source, piece, middle);
        if (!is_sure) {
            partner = across;
            is_sure = is_wide;
        } else if (is_wide && across != partner) {
            return QV_NONE;
        }
    }
    return partner;
}

void qv_pair_regions(qv_source *source) {
    qv_decomposition *decomposition = source->decomposition;
    qv_region_record *region = decomposition->region;

    for (qv_id id = 0; id < decomposition->region_count; id++) {
        bool has_bisector = region[id].kind == QV_REGION_BISECTOR;
        region[id].partner = has_bisector ? find_partner(source, &region[id]) : id;
    }

    for (qv_id id = 0; id < decomposition->region_count; id++) {
        qv_id partner = region[id].partner;
        bool is_mutual = partner != QV_NONE && region[partner].partner == id;
        if (!is_mutual) region[id].partner = QV_NONE;

        if (is_mutual && partner < id)
            region[id].cell = region[partner].cell;
        else
            region[id].cell = decomposition->cell_count++;
    }
}
