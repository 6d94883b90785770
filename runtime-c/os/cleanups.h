/* For a module of the library that keeps memory of its own between calls. */
#ifndef SP_CLEANUPS_H
#define SP_CLEANUPS_H

typedef struct sp_cleanup {
  void (*run)(void);
  struct sp_cleanup *next;
} sp_cleanup;

/* Has the function called once, when the goal is stopped. `place` starts as zeros. */
void sp_at_stop(sp_cleanup *place, void (*run)(void));

void sp_run_cleanups(void);

#endif
