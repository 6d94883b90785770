/* Which of the processes that a cluster's scheduler has started this one is. */
#ifndef SP_PLACEMENT_H
#define SP_PLACEMENT_H

#include <stdint.h>

/* Counts from 0. The ranks of an MPI job, or the tasks of `srun`, may be inside each job of a Slurm
 * array. Returns NULL, or what is wrong. */
const char *sp_find_placement(uint32_t *place, uint32_t *count);

#endif
