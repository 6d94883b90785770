/* Which of the program's static terms hold a function with hazards (symbols.h). A static node
 * cannot be marked, so the answers are kept in a table, and a large literal is walked only once. */
#ifndef SP_LITERALS_H
#define SP_LITERALS_H

#include "graph/node.h"

/* The value is a static node, or no node at all. */
bool sp_literal_has_hazard(sp_value literal);

#endif
