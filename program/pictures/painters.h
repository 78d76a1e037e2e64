/* The layers' functions. Each picks its pens and draws; see layers.h. */
#ifndef PROGRAM_PAINTERS_H
#define PROGRAM_PAINTERS_H

#include "pictures/layers.h"

/* paint_answers.c: the map, and what was asked and answered on it. */
void paint_ground(picture *art);
void paint_walls(picture *art);
void paint_view(picture *art);
void paint_windows(picture *art);
void paint_walks(picture *art);
void paint_marks(picture *art);

/* paint_index.c: the structures behind the answers. */
void paint_triangles(picture *art);
void paint_path_tree(picture *art);
void paint_path_map(picture *art);
void paint_cells(picture *art);
void paint_ocean(picture *art);

#endif
