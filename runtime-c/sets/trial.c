#include "sets/trial.h"

#include "eval/apply.h"
#include "eval/normalise.h"
#include "search/backtrack.h"
#include "sets/set_state.h"

/* Trials go on while they have saved more steps than they have lost, and otherwise only now and
 * then. Functions share the accounts by their symbols. */
enum { ACCOUNTS = 16, SAVED = 32, LOST = 8, EARNED_BY_WAITING = 1, MOST_CREDIT = 1 << 20 };

static SP_PER_THREAD int32_t credits[ACCOUNTS];

void sp_forget_trials(void) { memset(credits, 0, sizeof credits); }

/* What is put back when a trial ends. */
typedef struct {
  uint32_t level, root;
  sp_choice_point *bottom, *limit, *limit_of_tasks;
  sp_trail_entry *trail;
} surroundings;

/* An effect must not be done twice, and an observer must see the search. The arrays of searches
 * cannot grow while code runs. Other threads may have checks to run before a set. */
SP_INLINE bool may_start(void) {
  uint32_t depth = sp_view.depth + 1;
  return sp_program.goal_kind < SP_GOAL_WRITES && !sp_program.observer &&
         sp_choices.trials < SP_TRIALS_END &&
         sp_view.level >= sp_view.root && depth < sp_view.capacity && depth < sp_tasks.capacity &&
         depth < SP_DEPTHS && sp_current_search()->work.threads == SP_NIL;
}

SP_INLINE surroundings enter(void) {
  surroundings outer = {sp_view.level,    sp_view.root,   sp_choices.bottom,
                        sp_choices.limit, sp_tasks.limit, sp_choices.trail};
  sp_fingerprint *path = &sp_view.fingerprints[sp_view.depth];
  path->leaf = sp_view.leaf;
  sp_view.level = sp_view.leaf = sp_view.root = sp_first_level_of(++sp_view.depth);
  /* It has no branch in the heap, and so none that a stamp could be of. */
  path[1].branch = path->branch;
  path[1].level = sp_view.root;
  path[1].floor = 0;
  path[1].points = sp_choices.bottom = sp_choices.top;
  sp_current_search()->work = SP_NO_WORK;
  bool may_fork = !sp_choices.keeps_every_fork && !sp_choices.need_nodes;
  sp_choices.limit = sp_tasks.limit = sp_choices.points + (may_fork ? SP_MOST_CHOICE_POINTS : 0);
  sp_sets.trials++;
  return outer;
}

/* Its links need not be undone: nothing outside can see those nodes. */
SP_INLINE void leave(surroundings outer) {
  sp_sets.trials--;
  sp_choices.top = sp_choices.bottom;
  sp_choices.bottom = outer.bottom;
  sp_choices.limit = outer.limit;
  sp_tasks.limit = outer.limit_of_tasks;
  sp_choices.trail = outer.trail;
  sp_view.leaf = sp_view.fingerprints[--sp_view.depth].leaf;
  sp_view.root = outer.root;
  sp_view.level = outer.level;
}

/* A normal term without the links in it. Returns 0 unless it is data, and small or constant. */
static sp_value take_out(sp_value term, unsigned *room) {
  term = sp_follow(term);
  if (sp_is_constant_term(term)) return term;
  uint32_t size = sp_is_value(term) ? sp_constructor_size(term) : 0;
  if (!size || !*room) return 0;
  --*room;
  sp_node *copy = sp_new_value(sp_value_symbol(term), size);
  for (uint32_t index = 0; index < size; index++) copy->field[index] = SP_UNIT;
  for (uint32_t index = 0; index < size; index++) {
    sp_value field = take_out(sp_get(term, index), room);
    if (!field) return 0;
    copy->field[index] = field;
  }
  return (sp_value)copy;
}

/* Goes on after the call has been interrupted, for as long as that is by its own forks. */
__attribute__((noinline)) static sp_value search_on(bool has_value) {
  if (!has_value) sp_save_node(sp_new_normalisation(sp_view.level, sp_interruption.pending));
  sp_work *work = &sp_current_search()->work;
  sp_value value;
  bool has_stopped = sp_run_frames(work, sp_poll.top, &value, true);
  if (!has_stopped || work->threads != SP_NIL) sp_interruption.reason = SP_POLLED;
  return work->threads == SP_NIL ? value : 0;
}

SP_INLINE sp_value run(sp_value function, sp_value argument, sp_wanted wanted) {
  enum { MOST_COPIED = 256 };
  sp_value root = sp_apply(function, 1, argument, 0, 0);
  sp_value value = root && !sp_is_constant_term(root) ? sp_normalise(root, false) : root;
  if (!value && !sp_given_up()) value = search_on(root);
  if (!value) {
    const sp_interrupt *state = &sp_interruption;
    return state->reason == SP_FAILED && state->failure_level >= sp_view.root ? SP_NIL : 0;
  }
  if (wanted == SP_WANTS_ALL && sp_has_choice_points()) return 0;
  if (wanted == SP_WANTS_ANY) return sp_push(SP_UNIT, SP_NIL);
  if (!sp_is_constant_term(value)) {
    sp_survey(value, 0);
    value = take_out(value, &(unsigned){MOST_COPIED});
  }
  return value ? sp_push(value, SP_NIL) : 0;
}

sp_value sp_try_set(sp_value function, sp_value argument, sp_wanted wanted) {
  if (!sp_is_value(function) || !may_start()) return 0;
  int32_t *credit = &credits[sp_value_symbol(function) % ACCOUNTS];
  if (*credit < 0) {
    *credit += EARNED_BY_WAITING;
    return 0;
  }
  uint64_t start = sp_poll_steps();
  surroundings outer = enter();
  sp_value values = run(function, argument, wanted);
  sp_clear_interruption();
  leave(outer);
  if (values) {
    sp_depend(sp_view.leaf);
    if (*credit < MOST_CREDIT) *credit += SAVED;
  } else {
    if (sp_choices.trials == SP_TRIALS_GO_ON) sp_choices.trials = SP_TRIAL_WAS_DROPPED;
    uint64_t lost = LOST + sp_poll_steps() - start;
    *credit -= lost < MOST_CREDIT ? (int32_t)lost : MOST_CREDIT;
  }
  return values;
}
