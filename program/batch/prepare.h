/* --pairs: whether the batch pays for preparing the map.
 *
 * That depends on how many pairs there are, and as much on how far apart their ends lie: a thousand
 * steps across a room of a huge map do not pay for it. So a few of the first pairs are answered
 * without, and their work is counted. Counts, unlike times, give the same choice on every run. */
#ifndef PROGRAM_PREPARE_H
#define PROGRAM_PREPARE_H

#include "scene/scene.h"

/* Builds the router, prepared or not, and what else the pairs need. */
bool build_for_pairs(scene *run, target_reader *reader);

/* Whether build_for_pairs will want a preview of the file. */
bool pairs_need_preview(const options *given);

#endif
