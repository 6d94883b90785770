/* A worker: a process that does a part of one search, and sends what it finds to the first process.
 *
 * It *looks* up every few milliseconds. If a seat is free then, it spreads its tasks, forks, and
 * each side keeps half. So work moves without being sent, with the whole heap that it needs. A
 * worker that has run out of tasks ends, which frees its seat. */
#ifndef SP_WORKER_H
#define SP_WORKER_H

#include "workers/board.h"

/* The steps from one look to the next, at least. */
uint64_t sp_steps_between_looks(void);

/* Starts the first worker on the innermost search, which has no running task. Each worker's channel
 * comes to this process over the *lifeline*, which ends when all of them have. Returns that, or a
 * negative number if there is no worker. */
int sp_start_worker(sp_bench *bench);

#endif
