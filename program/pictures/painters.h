/* The layers' functions. Each picks its pens and draws; see layers.h. */
#ifndef PROGRAM_PAINTERS_H
#define PROGRAM_PAINTERS_H

#include "pictures/layers.h"

/* paint_map.c */
void paint_ground(picture *drawing);
void paint_walls(picture *drawing);

/* paint_marks.c */
void paint_marks(picture *drawing);

/* paint_answers.c */
void paint_view(picture *drawing);
void paint_windows(picture *drawing);
void paint_walks(picture *drawing);

/* paint_stops.c */
void paint_stops(picture *drawing);

/* paint_nearest.c */
void paint_nearest(picture *drawing);

/* paint_index.c: the structures behind the answers. */
void paint_triangles(picture *drawing);
void paint_path_tree(picture *drawing);
void paint_path_map(picture *drawing);
void paint_cells(picture *drawing);
void paint_ocean(picture *drawing);

#endif
