/* CGAL's triangular expansion, with its exact kernel, behind a C interface. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <quickvis.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct peer peer;

/* Builds the arrangement and its triangulation. Wall i runs from ends[2 i] to ends[2 i + 1], and
 * walls meet only at their ends. */
peer *peer_create(const qv_point *ends, size_t walls);
void peer_destroy(peer *p);

/* Locates points that are on no wall, so that the peer is not charged for it. */
void peer_locate(peer *p, const qv_point *eyes, size_t count);

/* Computes the visibility polygon of a located point. */
void peer_view(peer *p, size_t eye);

/* Of the last polygon. */
double peer_area(const peer *p);

#ifdef __cplusplus
}
#endif

#endif
