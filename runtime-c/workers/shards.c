#include "workers/shards.h"

#include "graph/symbols.h"
#include "os/options.h"
#include "search/scheduler.h"
#include "search/tasks.h"
#include "workers/spread.h"

enum { MOST_GROUPS = 32, WANTED_TASKS = 2048, MOST_TASKS = 1 << 17, SLICES_OF_ROUND = 4 };

const char sp_shard_of_action[] =
    "--shard cannot divide a goal that is an action, since each shard would perform it; "
    "make the search itself the goal";

const char *sp_check_shard(void) {
  if (!sp_options.shards) return NULL;
  if (sp_options.search_tree) return "--shard and --search-tree cannot be used together";
  if (sp_program.goal_kind == SP_GOAL_ACTION) return sp_shard_of_action;
  if (sp_program.goal_kind != SP_GOAL_READS) return NULL;
  return "--shard cannot divide a goal that may read input or keep state, since its shards would "
         "not all see the same";
}

/* As few as bring the group down to single shards in the fewest rounds. */
static uint32_t count_groups(uint32_t shards) {
  unsigned rounds = 1;
  for (uint64_t reached = MOST_GROUPS; reached < shards; reached *= MOST_GROUPS) rounds++;
  for (uint32_t groups = 2;; groups++) {
    uint64_t reached = 1;
    for (unsigned round = 0; round < rounds; round++) reached *= groups;
    if (reached >= shards) return groups;
  }
}

static void find_own_tasks(uint32_t shard, uint32_t shards) {
  uint64_t slice = sp_options.slice, steps = slice < UINT32_MAX ? SLICES_OF_ROUND * slice : slice;
  sp_hold_tasks();
  for (bool is_first = true; shards > 1; is_first = false) {
    size_t tasks = sp_spread((sp_spread_limits){WANTED_TASKS, MOST_TASKS, steps, is_first});
    uint32_t groups = tasks < 2 ? shards : count_groups(shards);
    if (tasks >= 2 && tasks < groups) groups = (uint32_t)tasks;
    uint32_t group = shard % groups;
    sp_deal(group, groups);
    if (shard != 0) sp_stuck = (sp_stuck_tasks){0}; /* the first of the group reports them */
    shards = (shards - group - 1) / groups + 1;
    shard /= groups;
  }
  sp_release_tasks();
}

/* The sizes of the stack and the heap decide where evaluation is interrupted, and so which tasks
 * there are at a given step. The rounds do without them: a shard may be run again with more room.
 */
void sp_start_shard(void) {
  sp_settings given = sp_options;
  if (given.shards > 1) {
    sp_options.stack = sp_options.nursery = sp_options.planned_heap = 0;
    sp_options.stats = false;
  }
  sp_scheduler_start();
  sp_tasks.performs = !given.shards;
  if (given.shards > 1) find_own_tasks(given.shard, given.shards);
  sp_options = given;
}
