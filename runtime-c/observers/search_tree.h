/* The picture that `--search-tree` draws of the outermost search, in Graphviz's language. */
#ifndef SP_SEARCH_TREE_H
#define SP_SEARCH_TREE_H

#include "graph/node.h"

/* Both return false if the file cannot be written. */
bool sp_drawing_start(const char *path);
bool sp_drawing_stop(void);

#endif
