/* The picture that `--search-tree` draws of the outermost search, in Graphviz's language. */
#ifndef SP_SEARCH_TREE_H
#define SP_SEARCH_TREE_H

#include "graph/node.h"

/* Both return false if the file cannot be written. */
bool sp_drawing_start(const char *path);
bool sp_drawing_stop(void);

/* What becomes of the running task. */
void sp_draw_fork(sp_value subject);
void sp_draw_value(sp_value value);
void sp_draw_end(const char *how);

/* The running task is now one alternative of its fork. */
void sp_draw_alternative(sp_value subject, sp_value alternatives, size_t index);

#endif
