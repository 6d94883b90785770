/* Running a compiled goal from a C program. Compile the generated file with -DSP_EMBED, which
 * leaves out its `main`.
 *
 *   sp_start(0, NULL);
 *   for (sp_value value; sp_next(&value) == SP_VALUE;) printf("%d\n", (int)sp_to_int(value));
 *   sp_stop();
 *
 * Values are read with the functions of sprite_external.h. There is one runtime in a process, for
 * one thread at a time. Running out of memory ends the process. */
#ifndef SP_EMBED_H
#define SP_EMBED_H

#include "sprite_external.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SP_VALUE, /* a value of the goal; if the goal is an action, its result */
  SP_END,   /* there are no more */
  SP_ERROR, /* an error that nothing caught; there are no more values */
} sp_status;

/* Prepares the goal for evaluation, from its beginning. The arguments are as for `main`, with the
 * runtime's options among them, and must last until `sp_stop`. Returns false if the options are
 * bad. */
bool sp_start(int argc, char **argv);

/* Searches until it has the next value, which is valid until the next call. */
sp_status sp_next(sp_value *value);

/* Why `sp_start` failed, or what the error was. */
const char *sp_error_message(void);

/* Whether a task was given up because it waited for a variable that nothing binds. */
bool sp_suspended(void);

/* Whether a value, or a field of one, is an unbound variable, which nothing else can read. */
bool sp_is_variable(sp_value value);

/* A value as a program prints it, for the caller to free. */
char *sp_show(sp_value value);

/* Frees the heap and closes the goal's files. Returns false if some output could not be written. */
bool sp_stop(void);

/* All of the above as a command: what a generated `main` calls. Returns the exit status. */
int sp_main(int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
