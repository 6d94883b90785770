#include "os/placement.h"

#include <stdlib.h>

#include "os/os.h"

/* The variables with a rank and the number of ranks: Open MPI's, MPICH's, and those of `srun`.
 * SLURM_NTASKS would not do, since a batch script has it though it runs only once. */
static const char *const launchers[][2] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                           {"PMI_RANK", "PMI_SIZE"},
                                           {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};

/* Negative if the variable holds no number. */
static int64_t number_in(const char *variable) {
  const char *text = sp_os_get_variable(variable);
  if (!text || *text < '0' || *text > '9') return -1;
  char *end;
  unsigned long long number = strtoull(text, &end, 10);
  return *end || number > INT32_MAX ? -1 : (int64_t)number;
}

/* Returns false for an array such as 1,2,7, in which an index does not tell a place. */
static bool find_in_array(int64_t *place, int64_t *count) {
  int64_t index = number_in("SLURM_ARRAY_TASK_ID"), step = number_in("SLURM_ARRAY_TASK_STEP");
  int64_t first = number_in("SLURM_ARRAY_TASK_MIN"), last = number_in("SLURM_ARRAY_TASK_MAX");
  if (step < 1) step = 1;
  *place = (index - first) / step;
  *count = number_in("SLURM_ARRAY_TASK_COUNT");
  return first >= 0 && first <= index && index <= last && (index - first) % step == 0 &&
         (last - first) / step + 1 == *count;
}

const char *sp_find_placement(uint32_t *place, uint32_t *count) {
  int64_t job = 0, jobs = 1, rank = 0, ranks = 1;
  bool is_in_array = sp_os_get_variable("SLURM_ARRAY_TASK_ID"), is_launched = false;
  if (is_in_array && !find_in_array(&job, &jobs)) {
    return "--shard auto needs a Slurm array without gaps, such as 1-100; give --shard I/N";
  }
  for (size_t i = 0; i < sizeof launchers / sizeof *launchers && !is_launched; i++) {
    if (!(is_launched = sp_os_get_variable(launchers[i][1]))) continue;
    rank = number_in(launchers[i][0]);
    ranks = number_in(launchers[i][1]);
  }
  if (!is_in_array && !is_launched) {
    return "--shard auto found no Slurm array, srun or mpirun around it; give --shard I/N";
  }
  if (rank < 0 || rank >= ranks || jobs * ranks > UINT32_MAX) {
    return "--shard auto found a rank that does not fit the number of ranks; give --shard I/N";
  }
  *place = (uint32_t)(job * ranks + rank);
  *count = (uint32_t)(jobs * ranks);
  return NULL;
}
