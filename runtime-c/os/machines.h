/* A *machine* is one copy of every variable that is declared SP_PER_THREAD. A program has one. A
 * library has one for each open search, in either of two ways.
 *
 * By default the variables are plain globals, so code is as fast as in a program, and machines take
 * turns in them (machine_turns.c). With -DSP_THREADS they are thread-local, and each machine is a
 * thread (machine_threads.c). */
#ifndef SP_MACHINES_H
#define SP_MACHINES_H

#include <stdbool.h>

#include "os/target.h"

#ifdef SP_LIBRARY

typedef struct sp_machine sp_machine;

/* Returns whether the machine is needed again. */
typedef bool sp_machine_work(void *data);

/* Its variables have their first values. NULL if the system has no room for it. */
sp_machine *sp_new_machine(void);

/* Does the work with the machine's variables, and then frees the machine unless it is needed again.
 * Any thread may call this, even from within other work, but only one at a time for one machine. */
bool sp_work_on(sp_machine *machine, sp_machine_work *work, void *data);

/* An array among the variables that needs no first values, and is in use only below `top`. */
typedef struct {
  const void *start, *top, *end;
} sp_stack_use;

enum { SP_LARGE_STACKS = 2 };

/* Work may end with this, so that less is copied. The stacks are always the same ones, in the order
 * of their addresses. */
void sp_note_stacks(const sp_stack_use stacks[SP_LARGE_STACKS]);

/* Gives up the calling thread's turn, if it has one; and takes that again. */
sp_machine *sp_step_aside(void);
void sp_come_back(sp_machine *machine);

/* Comes after each `SP_WAITING`, on the machine that has waited. */
extern SP_PER_THREAD void (*sp_after_waiting)(void);

#endif

/* Runs a statement that may wait for long, and lets other machines have their turns meanwhile. The
 * statement must use no variable of the machine, and must not jump out. */
#ifdef SP_LIBRARY
#define SP_WAITING(...)                       \
  do {                                        \
    sp_machine *sp_waiting = sp_step_aside(); \
    __VA_ARGS__;                              \
    sp_come_back(sp_waiting);                 \
    if (sp_after_waiting) sp_after_waiting(); \
  } while (0)
#else
#define SP_WAITING(...) __VA_ARGS__
#endif

#endif
