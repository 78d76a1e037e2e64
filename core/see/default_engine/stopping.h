/* Every reason for which a beam may stop or wait, or a window go unsearched, each with its proof.
 *
 * beam.h shows that a walk to a window comes in by an edge on the hidden side of the window's
 * strip. The ceiling is the length of the best walk so far. A beam that *ends* hands its two sides
 * over as candidates, and those are searched to their full length. So to end a beam, it is enough
 * to show that no walk under the ceiling comes in by an edge that the beam has yet to pass. A beam
 * that is *dropped* hands over nothing.
 *
 *         when                          the beam    assumes of the sensor
 *     1.  it meets a wall               ends        nothing
 *     2.  it has no prospect            ends        walks come from the hidden side
 *     3.  it is too far out of range    ends        nothing
 *     4.  all of it is too far away     is dropped  nothing
 *     5.  the rest of it is too far     ends        walks come from the hidden side
 *     6.  others promise more           waits       nothing
 *
 *         when                          the window
 *     7.  its bound is too high         is dropped  walks come from the hidden side
 *     8.  its start is out of reach     starts late walks come from the hidden side
 *     9.  the rest of it is hopeless    ends early  nothing
 *
 * Walks do come from the hidden side while the target is seen from all of the lit side. With a view
 * cone that still holds inside the cone. With a least range it does not, since a walk may then
 * start in the light.
 *
 * Reasons 1 to 3 are tested at each portal, 4 to 6 at checkpoints. Every bound is rounded down and
 * every ceiling up, so rounding can only make a beam go further than it need. */
#ifndef QV_STOPPING_H
#define QV_STOPPING_H

#include "common/source/segment.h"
#include "see/default_engine/beam.h"
#include "see/default_engine/prospect.h"

/* ---- At each portal -------------------------------------------------------------------------- */

/* 1. A wall. Sight goes no further, so there is no edge left to pass. A wall's prospects are
 * hopeless, so the next test serves for this too. */

/* 2. No prospect. Every window that the beam has or may yet find runs in one of the octants from
 * that of its right side to that of its left. The portal's prospect for an octant is at most the
 * inflow of any edge beside such a line from here on. So if each is at the ceiling or above, no
 * better walk comes in further on. */
QV_INLINE bool qv_has_prospect(const qv_beam_search *search, qv_octant_set octants,
                               qv_prospects beyond) {
    return qv_octants_below(beyond, search->prospect_ceiling) & octants;
}

/* 3. Too far out of range. If all of the portal is out of range, so is all that the beam lights
 * beyond it. A walk that comes into sight there must come back through the portal, which takes at
 * least the inflow of the beam's exit, and then cover the gap from the portal to the range. */
bool qv_is_too_far_out_of_range(const qv_query *query, qv_id exit);

/* ---- At checkpoints -------------------------------------------------------------------------- */

typedef enum qv_beam_fate {
    /* 4. All of it is too far away. Its straight distance from the source is at the ceiling or
     * above. Its two sides and all its later windows lie in it, so none holds a better walk.
     * Prospects know the obstacles but only a rough direction; this knows the direction exactly. */
    QV_BEAM_IS_DROPPED,

    /* 5. The rest of it is too far. The same holds of the part beyond its exit, so no better walk
     * ends there. One may still come in beyond the exit, and back through it to end on a side
     * before it. So both sides must take the inflow of the exit before they are handed over. */
    QV_BEAM_ENDS,

    /* 6. Others promise more. Waiting loses nothing: the beam is queued by its bound, and resumed
     * unless the ceiling has come down to that, which is reason 4. Short beams soon lower the
     * ceiling, so in the first round a long one goes on only if it heads for the source. Later it
     * goes on for as long as nothing in the queue has a lower bound. */
    QV_BEAM_WAITS,

    QV_BEAM_GOES_ON
} qv_beam_fate;

/* Sets `bound` to a lower bound on the walks that end in the beam. */
qv_beam_fate qv_judge_beam(const qv_beam_search *search, const qv_beam *beam, float *bound);

/* ---- For a window ---------------------------------------------------------------------------- */

/* 7. Its bound is too high. No walk that ends on a window is shorter than its inflow, nor than its
 * straight distance from the source. This is the greater of the two, or the inflow alone if that
 * already reaches the ceiling. */
float qv_bound_of_window(const qv_beam_search *search, qv_beam_side window);

/* 8. Its start is out of reach. A walk that ends on the window before a checkpoint's portal comes
 * in from the side before the portal, or back through it. The checkpoint has the inflow for the
 * one, and its exit that for the other. If both are at the ceiling or above, the search can start
 * at the portal. Returns the last such portal of a side of a beam, or QV_NONE. */
qv_id qv_latest_start_of_window(const qv_beam_search *search, const qv_beam *beam, int side);

/* 9. The rest of it is hopeless, from the start of this stretch on. Either all the rest is too far
 * from the source in a straight line, or no better walk gets to it: one that ends beyond a portal
 * comes in by that portal, which the inflow bounds, or from the side further on, which the prospect
 * bounds. */
bool qv_is_window_hopeless(const qv_segment_search *search, const qv_stretch *stretch);

#endif
