/* What a set has besides what every search has: while it runs, and as a node. */
#ifndef SP_SET_STATE_H
#define SP_SET_STATE_H

#include "search/searches.h"

/* The `outer_failure` of a search that takes in all of its expression. What it shares with the task
 * around it (copy.h) is no argument, and a failure there is the search's own. */
enum { SP_HAS_NO_ARGUMENT = -2 };

typedef struct {
  sp_value node;    /* stands for its further values */
  sp_value family;  /* holds the branch in force while all of its copies are paused */
  sp_value waiting; /* its tasks that wait for something from outside (waiting.h) */
  bool is_errand;   /* it runs for a set beside it, and not for the task around it */
  bool reads_ahead; /* see read_ahead.h */
  bool has_stuck_task;
  bool has_value;         /* it has given one */
  uint32_t recent_values; /* those that it has given since reading ahead last failed to pay */
  int32_t outer_failure;  /* the innermost search outside whose failure it met, or -1 */
} sp_running_set;

/* The sets under way. */
typedef struct {
  sp_running_set *at; /* by depth, from 1 */
  uint32_t capacity;
  uint32_t trials; /* so many of the innermost searches are trials (trial.h), and are not here */
} sp_set_stack;

extern SP_PER_THREAD sp_set_stack sp_sets;

SP_INLINE sp_running_set *sp_current_set(void) { return &sp_sets.at[sp_view.depth]; }

/* The level of the task around the innermost set. */
SP_INLINE uint32_t sp_outer_leaf(void) { return sp_leaf_at(sp_view.depth - 1); }

/* The first field of a set's node tells what it is. The first three have not started, and hold
 * their expression. An errand (errands.h) is found only on a task's stack. */
#define SP_NEW_SET SP_SMALL(0)
#define SP_NEW_ALL_VALUES SP_SMALL(1)
#define SP_NEW_TREE SP_SMALL(2)
#define SP_PAUSED_SET SP_SMALL(3)
#define SP_ERRAND SP_SMALL(4)
#define SP_REMOTE_SET SP_SMALL(5)

/* The other fields of a paused set. If the task around it has forked since the pause, several tasks
 * may resume it, and each goes on with a new COPY (fingerprint.h). That shows in OWNER, the branch
 * under which it paused. All the copies share FAMILY. If all its tasks wait, AWAITED is what for.
 */
enum {
  SP_SET_QUEUE = 1,
  SP_SET_FAMILY,
  SP_SET_OWNER,
  SP_SET_COPY,
  SP_SET_WAITING,
  SP_SET_AWAITED,
  SP_SET_STEPS_LEFT,
  SP_SET_OUTER_FAILURE,
  SP_SET_RECENT_VALUES,
  SP_SET_FLAGS,
  SP_PAUSED_SET_SIZE
};
enum {
  SP_SET_AS_TREE = 1,
  SP_SET_READS_AHEAD = 2,
  SP_SET_HAS_STUCK_TASK = 4,
  SP_SET_OVERDUE = 8,
  SP_SET_HAS_VALUE = 16,
  SP_SET_RIPENESS = 32 /* a factor */
};

SP_INLINE bool sp_is_set_of_kind(sp_value node, sp_value kind) {
  return sp_has_symbol(node, SP_SYMBOL_SUBSEARCH) && sp_first(node) == kind;
}

#endif
