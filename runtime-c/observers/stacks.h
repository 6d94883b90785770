/* The tree of a profile's stacks, and the reports that are made from it. */
#ifndef SP_STACKS_H
#define SP_STACKS_H

#include "eval/calls.h"

typedef struct {
  double seconds;
  uint64_t calls, bytes, choices, failures;
} sp_costs;

typedef struct sp_stack {
  struct sp_function *function; /* NULL at the root */
  struct sp_stack *caller;
  struct sp_stack *older; /* all are in one list */
  struct sp_edge *callees;
  sp_costs own;
} sp_stack;

sp_stack *sp_root_stack(void);

/* Makes it if need be. */
sp_stack *sp_stack_of_call(const sp_site *site, sp_stack *caller);

/* To standard error. */
void sp_print_costs(void);

/* One line for each stack, with its microseconds. If that fails, the cause is in errno. */
bool sp_write_folded(const char *path);

void sp_forget_stacks(void);

#endif
