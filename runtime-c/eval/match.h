/* What a lazy match must remember, so that a pattern which is not linear is unified strictly.
 *
 * A match binds each variable of the pattern to a MATCHED node around the unevaluated argument.
 * Parts of the argument can come back into the pattern in two ways:
 *
 *   (x, x)      the variable is *repeated*, and its MATCHED node tells so;
 *   (x, id x)   a call in the pattern evaluates the variable, which *exposes* its argument. Any
 *               free variable that the call returns may then be the argument's.
 *
 * A match is a node that holds what has been exposed. As with a variable, each task has its own
 * state of it. Evaluating the node ends the match. */
#ifndef SP_MATCH_H
#define SP_MATCH_H

#include "graph/node.h"

sp_value sp_new_match(void);

/* What to bind a variable of the pattern to. */
sp_value sp_new_matched(sp_value argument, sp_value match);

bool sp_is_repeated(sp_value pattern, sp_value match);

void sp_expose(sp_value argument, sp_value match);

/* Exposes the argument of each MATCHED node on a way through indirections, which must end. */
void sp_expose_along(sp_value indirection);

bool sp_is_exposed(sp_value variable, sp_value match);

/* Whether the variable is found among the first `most` evaluated nodes of the term. */
bool sp_holds_variable(sp_value term, sp_value variable, size_t most);

#endif
