/* Values as Curry text. */
#ifndef SP_PRINT_H
#define SP_PRINT_H

#include "graph/node.h"
#include "os/text.h"

/* Adds the value as the running task sees it, with no needless parentheses. Variables are named
 * `_a`, `_b`, ... in the order in which they appear. Nothing is evaluated: a function node is shown
 * by its name and arguments, down to a small depth. */
void sp_print_value(sp_text *text, sp_value value);

/* The same for a result of the goal: a negative number on its own is bracketed, as PAKCS has it. */
void sp_print_result(sp_text *text, sp_value value);

/* At most a hundred or two bytes, whatever its size. What is not evaluated is `_`. */
void sp_print_abridged(sp_text *text, sp_value value);

typedef struct {
  const char *name;
  const sp_value *arguments;
  size_t count;
  sp_text text;
} sp_shown_call;

/* Adds to each its text, with the arguments abridged and without dictionaries. A variable has one
 * name in all of them. */
void sp_print_calls(sp_shown_call *calls, size_t count);

#endif
