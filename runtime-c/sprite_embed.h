/* Running a compiled goal from a C program, the *host*. Write the goal's C with `sprite-cc
 * --embed`, or compile it with -DSP_EMBED; both leave out its `main`.
 *
 *   sp_start(0, NULL);
 *   sp_give(sp_from_int(8));
 *   for (sp_value value; sp_next(&value) == SP_VALUE;) printf("%d\n", (int)sp_to_int(value));
 *   sp_stop();
 *
 * Values are made and read with the functions of sprite_external.h. A process has one search; if
 * the runtime and the program are compiled with -DSP_THREADS, each thread has one. A call that is out
 * of turn, or that would take another thread's search, fails with a message. */
#ifndef SP_EMBED_H
#define SP_EMBED_H

#include "sprite_external.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SP_VALUE,  /* a value of the goal; if the goal is an action, its result */
  SP_END,    /* there are no more */
  SP_ERROR,  /* an error that nothing caught, or a lack of memory; there are no more values */
  SP_PAUSED, /* only from `sp_next_within`: the steps are used up */
} sp_status;

/* Stops any search. Later ones keep their heap in this block, which must last until the next call
 * of this; or with NULL in the system's memory, as at first. */
void sp_set_heap(void *start, size_t bytes);

/* Prepares the goal for evaluation, from its beginning. The arguments are as for `main`, with the
 * runtime's options among them, and must last until `sp_stop`. Returns false if the options are
 * bad, or memory is short. */
bool sp_start(int argc, char **argv);

/* Passes the goal its next argument, after `sp_start` and before the search. Returns false at any
 * other time, and if there was no memory for the value. */
bool sp_give(sp_value argument);

/* Searches until it has the next value, which is valid until the next call. */
sp_status sp_next(sp_value *value);

/* The same for about so many steps at most. A step is a call or a round of a loop. After SP_PAUSED,
 * the next call of either goes on with the search. */
sp_status sp_next_within(size_t steps, sp_value *value);

/* Why `sp_start` failed, or what the error was. */
const char *sp_error_message(void);

/* Whether a task was given up because it waited for a variable that nothing binds. */
bool sp_suspended(void);

/* Whether a value, or a field of one, is an unbound variable, which nothing else can read. */
bool sp_is_variable(sp_value value);

/* A value as a program prints it, for the caller to free. If memory runs out, this is NULL, and the
 * search has ended. */
char *sp_show(sp_value value);

/* Frees the heap and closes the goal's files. Returns false if some output could not be written. */
bool sp_stop(void);

/* All of the above as a command: what a generated `main` calls. Returns the exit status. */
int sp_main(int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
