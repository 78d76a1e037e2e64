/* A new map from an old one, with obstacles added and taken away.
 *
 * An edited map remembers every edge as it was drawn, a stroke: those of the base, which is the map
 * before its first edit, and those of each obstacle. Where strokes cross they are cut into pieces.
 * Every piece is a wall of the triangulation, even one that is buried in an obstacle, and a count
 * of windings tells which triangles are free.
 *
 *          +-------+                The base's stroke is in three pieces, and is bent where the
 *          | crate |    free        crossings o were rounded. Take the crate away, and the stroke
 *     -----o-------o------->        is drawn afresh between its own ends, which never move. So no
 *     #####|#######|########        rounding builds up, however long a game runs.
 *     #####+-------+########
 *
 *     edit.c       takes the caller's obstacles, and makes their strokes
 *     redraw.c     cuts the strokes near the change into pieces again
 *     remesh.c     copies the old triangles, and changes those round the vertices that come and go
 *     counts.c     tells which triangles are free
 *     history.c    keeps the strokes in the new map, and reads them back
 *
 * The geometry is thus local. But a map is flat arrays that it shares with no other, and its
 * indexes are made anew, so an edit still takes O(n) time: a good half of that of a build. */
#ifndef QV_EDIT_H
#define QV_EDIT_H

#include "builders/builder.h"

/* An obstacle's owner number is its index, plus one. */
enum {
    QV_BASE_OWNER = 0
};

typedef struct qv_stroke_piece {
    qv_id from, to; /* vertices */
    qv_id owner;
    bool is_thin;       /* otherwise the base's free space, or the obstacle, is on its left */
    bool starts_stroke; /* the rest of that stroke's pieces follow, from end to end */
} qv_stroke_piece;

typedef struct qv_history {
    qv_stroke_piece *piece; /* by owner; an obstacle's in the order of its rings */
    qv_id *first_piece;     /* by owner, and one more */
    uint64_t *handle;       /* by obstacle */
    qv_id piece_count, obstacle_count;
} qv_history;

/* ---- A change under way ---- */

typedef enum qv_stroke_state {
    QV_STROKE_FAR,     /* from the change: it keeps its pieces */
    QV_STROKE_NEAR,    /* to a redrawn one, which must not cross its pieces */
    QV_STROKE_REDRAWN, /* or new */
    QV_STROKE_REMOVED
} qv_stroke_state;

typedef struct qv_stroke {
    qv_point a, b;
    qv_id first_piece, piece_count; /* in the old map; a new stroke has none */
    qv_id owner;                    /* as in the old map, and on from there */
    bool is_thin;
    uint8_t state; /* a qv_stroke_state */
} qv_stroke;

typedef struct qv_owner {
    uint64_t handle;
    bool is_removed;
    qv_id renumbered;
} qv_owner;

typedef struct qv_change {
    qv_builder *builder;
    const qv_map *old;
    const qv_stroke_piece *old_pieces;
    QV_ARRAY(qv_owner) owners;
    QV_ARRAY(qv_stroke) strokes; /* by owner */
    size_t old_stroke_count;
    double weld; /* things that miss each other by less are joined */

    /* What redraw.c finds. A vertex has its old number, or else the old count and its index here.
     */
    QV_ARRAY(qv_stroke_piece) pieces;
    QV_ARRAY(qv_point) new_points;
    QV_ARRAY(qv_id) lost_steiner_points; /* whose walls have gone or are bent */
} qv_change;

/* edit.c. Removals come before additions. Adding frees the obstacle, which is valid, and is grown
 * by the radius if that is not 0. Applying builds the builder's map. */
bool qv_change_start(qv_change *change, qv_builder *builder, const qv_map *old);
bool qv_change_add(qv_change *change, uint64_t handle, qv_layout *obstacle, double radius);
bool qv_change_apply(qv_change *change);

/* redraw.c: fills the change's pieces. */
bool qv_redraw_strokes(qv_change *change);

/* remesh.c: a mesh with a wall for every piece, in which segment i is piece i. The pieces get the
 * new vertices' numbers. `is_fresh` tells that so much has changed that it was made from scratch.
 */
bool qv_remesh(qv_change *change, qv_outline *outline, qv_mesh *mesh, bool *is_fresh);

/* counts.c: sets the mesh's `free`. Fails if no triangle is. */
bool qv_label_by_counts(const qv_change *change, qv_mesh *mesh);

/* history.c. The strokes of any map, edited or not. */
bool qv_recall_strokes(qv_change *change);
bool qv_keep_history(const qv_change *change, qv_map *map);

/* Each fills an empty layout with valid polygons and tidy walls, from an edited map. */
bool qv_add_history_base(const qv_map *map, qv_layout *space, qv_job *job);
bool qv_add_history_obstacle(const qv_map *map, qv_id index, qv_layout *obstacle, qv_job *job);

#endif
