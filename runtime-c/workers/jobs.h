/* `--jobs N`: when a search is handed to a crew of workers, and how its values come back.
 *
 * The first process runs the program as ever, and looks up every few milliseconds. A search that it
 * has seen with several tasks for a while is *ripe*. The outermost that is ripe and sealed (seal.h)
 * is handed over whole. So a short search, or one that is read only a little, costs no process. */
#ifndef SP_JOBS_H
#define SP_JOBS_H

#include "search/scheduler.h"

void sp_jobs_start(void);

/* As `sp_run`, but it finds no demand, and pauses only at the step `until`. With any such step but
 * UINT64_MAX it also pauses when it has waited a little for workers. */
sp_finding sp_run_jobs(sp_value *result, uint64_t until);

/* Ends all workers, and adds their counts to the statistics. */
void sp_jobs_stop(void);

/* The lines of `--stats` that tell what was divided, and what was not. */
void sp_print_division(void);

#endif
