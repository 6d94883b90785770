#include "search/tasks.h"

#include "eval/calls.h"
#include "eval/variables.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/backtrack.h"
#include "search/blame.h"
#include "search/order.h"

/* A task that is not running. A *paused* one goes on in its branch. A *forked* one stands for the
 * alternatives from INDEX up to END of its SUBJECT, each in a branch of its own under BRANCH. SIDE
 * holds the threads, if there are any. */
enum { BRANCH, STACK, SIDE, VERTEX, PAUSED_SIZE };
enum { SUBJECT = PAUSED_SIZE, ALTERNATIVES, INDEX, END, FORKED_SIZE };

static sp_node *store_work(const sp_work *work, uint32_t size) {
  sp_value side = SP_NIL;
  if (work->threads != SP_NIL || work->sparks != SP_NIL) {
    side = sp_push(work->threads, sp_push(work->sparks, sp_bool(work->is_main)));
  }
  sp_node *task = sp_new_value(SP_SYMBOL_RECORD, size);
  task->field[BRANCH] = sp_view.fingerprints[sp_view.depth].branch;
  task->field[STACK] = work->stack;
  task->field[SIDE] = side;
  task->field[VERTEX] = SP_SMALL(sp_current_search()->vertex);
  return task;
}

static void load_work(sp_value task) {
  sp_search *search = sp_current_search();
  sp_value side = sp_get(task, SIDE);
  search->work = SP_NO_WORK;
  search->work.stack = sp_get(task, STACK);
  if (side != SP_NIL) {
    search->work.threads = sp_pop(&side);
    search->work.sparks = sp_pop(&side);
    search->work.is_main = side == SP_TRUE;
  }
  search->vertex = (uint32_t)sp_small_of(sp_get(task, VERTEX));
  search->running = true;
}

static void stop_running(void) {
  sp_search *search = sp_current_search();
  search->running = false;
  search->work = SP_NO_WORK;
}

sp_value sp_branch_of(sp_value task) { return sp_get(task, BRANCH); }

sp_value sp_pause_task(void) {
  sp_spill();
  sp_value task = (sp_value)store_work(&sp_current_search()->work, PAUSED_SIZE);
  stop_running();
  return task;
}

void sp_queue_running_task(void) {
  sp_search *search = sp_current_search();
  if (search->running) sp_queue_push(&search->queue, sp_pause_task());
}

/* Whether all tasks can see a stored frame, and find it again. The runtime's own frames, such as
 * that of a `catch`, never count: they must stay on the stack. */
static bool is_common_frame(sp_value frame) {
  if (sp_is_value(frame)) return true;
  const sp_node *node = sp_node_of(frame);
  uint32_t level = sp_level_of(node);
  return sp_symbol_of(node) == SP_SYMBOL_FORWARD ||
         (sp_is_continuation(sp_info_of(node)) &&
          (level <= sp_view.trunk || level <= sp_view.root));
}

bool sp_is_paused(sp_value task) { return sp_size_of(sp_node_of(task)) == PAUSED_SIZE; }

intptr_t sp_order_of_task(sp_value task) {
  if (sp_is_paused(task)) return 0;
  return sp_order_of_fork(sp_get(task, SUBJECT), sp_get(task, ALTERNATIVES));
}

static bool is_plainly_paused(sp_value task) {
  return sp_is_paused(task) && sp_get(task, SIDE) == SP_NIL;
}

bool sp_is_overtaken(sp_value task) {
  sp_value stack = sp_get(task, STACK);
  if (!is_plainly_paused(task) || stack == SP_NIL || sp_first(stack) == SP_UNIT) return false;
  return sp_is_value(sp_first(stack)) || sp_has_symbol(sp_first(stack), SP_SYMBOL_FORWARD);
}

void sp_forget_common_frames(sp_value task) {
  if (!is_plainly_paused(task)) return;
  sp_value stack = sp_get(task, STACK);
  while (stack != SP_NIL && sp_rest(stack) != SP_NIL && is_common_frame(sp_first(stack))) {
    stack = sp_rest(stack);
  }
  sp_set(task, STACK, stack);
}

void sp_drop_task(void) {
  if (sp_has_choice_points()) {
    sp_backtrack(&sp_current_search()->work);
    return;
  }
  stop_running();
  if (sp_current_search()->as_tree) {
    sp_spill();
  } else {
    sp_undo_trail(sp_choices.entries);
    sp_prune_branch();
  }
}

static sp_value store_fork(const sp_work *work, sp_value subject, sp_value alternatives,
                           size_t index, size_t end) {
  SP_PART(FORKS);
  sp_node *task = store_work(work, FORKED_SIZE);
  task->field[SUBJECT] = subject;
  task->field[ALTERNATIVES] = alternatives;
  task->field[INDEX] = SP_SMALL(index);
  task->field[END] = SP_SMALL(end);
  sp_retain_branch();
  return (sp_value)task;
}

static void note_length(const sp_queue *queue) {
  if (queue->length >= sp_stats.longest_queue) sp_stats.longest_queue = queue->length + 1;
}

/* A turn that has left enough tasks waiting ends early. */
static void enqueue(sp_value task) {
  sp_queue *queue = &sp_current_search()->queue;
  sp_queue_push(queue, task);
  if (SP_UNLIKELY(queue->length >= queue->limit) && sp_options.strategy == SP_SEARCH_FAIR) {
    uint64_t deadline = sp_current_search()->deadline;
    if (deadline > sp_stats.steps) queue->turns.steps -= (int64_t)(deadline - sp_stats.steps);
    sp_set_deadline(sp_view.depth, 0);
  }
  note_length(queue);
}

/* Does for each choice point what a fork on the slow path would have done. */
void sp_spill(void) {
  const sp_trail_entry *done = sp_choices.entries;
  if (!sp_has_choice_points() && sp_choices.trail == done) return;
  sp_value log = SP_NIL;
  for (const sp_choice_point *point = sp_choices.points; point != sp_choices.top; point++) {
    sp_extend_log(log, done, point->trail);
    sp_note_fork(point->subject, point->alternatives, point->site);
    enqueue(
        store_fork(&point->work, point->subject, point->alternatives, point->index, point->end));
    sp_retain_branch();
    sp_grow_branch();
    done = point->trail;
    log = point->log;
    if (sp_view.depth == 0) sp_world.has_one_task = false;
  }
  sp_extend_log(log, done, sp_choices.trail);
  sp_choices.top = sp_choices.points;
  sp_choices.trail = sp_choices.entries;
}

static size_t at_most(size_t most, uint64_t limit, uint64_t used) {
  return limit <= used ? 0 : limit - used < most ? (size_t)(limit - used) : most;
}

/* A fork takes the slow path wherever that has more to do: where it would end the slice, be a new
 * record for `--stats`, or pass the limit of levels. */
void sp_limit_choice_points(void) {
  const sp_search *search = sp_current_search();
  sp_choices.keeps_every_fork =
      search->as_tree || sp_tasks.picture || sp_options.strategy == SP_SEARCH_BFS;
  size_t room = SP_MOST_CHOICE_POINTS, waiting = search->queue.length;
  if (sp_choices.keeps_every_fork || (sp_view.depth == 0 && sp_needs_savepoint())) room = 0;
  if (sp_program.observer && sp_program.observer->sees_every_failure) room = 0;
  if (sp_tasks.is_spreading && sp_view.depth == sp_tasks.base) room = 0;
  if (search->queue.turns.stops_at_fork) room = 0;
  if (sp_options.strategy == SP_SEARCH_FAIR) room = at_most(room, search->queue.limit, waiting + 1);
  if (sp_options.stats) room = at_most(room, sp_stats.longest_queue, waiting + 1);
  room = at_most(room, sp_first_level_of(sp_view.depth + 1),
                 sp_view.fingerprints[sp_view.depth].level + 1);
  sp_tasks.limit = sp_choices.points + room;
  /* A task with threads may have to let one of them run before it forks. */
  bool may_run_in_c = search->work.threads == SP_NIL && !sp_choices.need_nodes;
  sp_choices.limit = may_run_in_c ? sp_tasks.limit : sp_choices.points;
}

/* The running task has moved to the branch for that alternative. */
static void take_alternative(sp_value subject, sp_value alternatives, size_t index) {
  SP_PART(FORKS);
  if (SP_UNLIKELY(sp_tasks.picture)) sp_tasks.picture->alternative(subject, alternatives, index);
  sp_decide(&sp_current_search()->work, subject, alternatives, index);
}

size_t sp_count_tasks(uint32_t depth) {
  const sp_search *search = &sp_tasks.searches[depth];
  size_t points = depth == sp_view.depth ? (size_t)(sp_choices.top - sp_choices.points) : 0;
  return search->running + points + search->queue.length;
}

bool sp_is_last_task(void) {
  return sp_view.depth == 0 && !sp_has_choice_points() && sp_tasks.searches[0].queue.length == 0 &&
         !sp_has_parked_task() && !sp_tasks.is_spreading;
}

/* With no other task left, nothing need be kept to be undone. */
static void notice_if_alone(void) {
  if (!sp_is_last_task() || sp_world.has_savepoint) return;
  sp_make_trunk(sp_leaf_at(0));
  sp_world.has_one_task = true;
  sp_queue_start(&sp_tasks.searches[0].queue);
  sp_view.fingerprints[0].logged = 0;
}

size_t sp_resume_task(sp_value task) {
  sp_search *search = sp_current_search();
  sp_switch_cost cost = sp_switch_branch(sp_get(task, BRANCH));
  sp_tasks.swaps += cost.undone + cost.redone;
  load_work(task);
  if (sp_is_paused(task)) {
    if (!sp_owns_branch()) sp_grow_branch();
    notice_if_alone();
    return cost.redone;
  }
  sp_value subject = sp_get(task, SUBJECT), alternatives = sp_get(task, ALTERNATIVES);
  size_t index = (size_t)sp_small_of(sp_get(task, INDEX));
  size_t end = (size_t)sp_small_of(sp_get(task, END));
  if (index + 1 < end) enqueue(store_fork(&search->work, subject, alternatives, index + 1, end));
  /* A task that waited in an encapsulated search may have been copied with it. */
  if (alternatives == SP_EXCLUSIVE_CHOICE && !sp_owns_branch()) alternatives = sp_share(subject);
  if (alternatives == SP_LAST_ALTERNATIVE && !sp_owns_branch()) alternatives = SP_SHARED_LAST;
  if (search->as_tree || !sp_take_over_branch()) sp_grow_branch();
  notice_if_alone();
  take_alternative(subject, alternatives, index);
  return cost.redone;
}

static size_t start_fork(sp_value subject, sp_value alternatives) {
  sp_spill();
  sp_stats.forks++;
  if (sp_view.depth == 0 && sp_is_alone()) {
    if (sp_needs_savepoint()) sp_make_savepoint();
    else sp_stop_being_alone();
  }
  if (SP_UNLIKELY(sp_tasks.picture)) sp_tasks.picture->fork(subject);
  sp_note_fork(subject, alternatives, subject == sp_choices.narrowed ? sp_choices.narrowed_in : 0);
  return alternatives ? sp_count_alternatives(alternatives) : 2;
}

sp_value sp_pause_for_fork(sp_value subject, sp_value alternatives) {
  size_t count = start_fork(subject, alternatives);
  sp_value task = store_fork(&sp_current_search()->work, subject,
                             alternatives ? alternatives : sp_share(subject), 0, count);
  stop_running();
  return task;
}

void sp_fork_task(sp_value subject, sp_value alternatives) {
  sp_search *search = sp_current_search();
  if (sp_options.strategy == SP_SEARCH_BFS) {
    sp_queue_append(&search->queue, sp_pause_for_fork(subject, alternatives));
    return;
  }
  size_t count = start_fork(subject, alternatives);
  if (!alternatives) alternatives = sp_sharing_of(subject);
  sp_turns *turns = &search->queue.turns;
  if (!turns->has_lost_order && sp_order_of_fork(subject, alternatives))
    turns->stops_at_fork = false;
  if (turns->stops_at_fork) {
    sp_queue_append(&search->queue, store_fork(&search->work, subject, alternatives, 0, count));
    note_length(&search->queue);
    stop_running();
    return;
  }
  enqueue(store_fork(&search->work, subject, alternatives, 1, count));
  sp_retain_branch();
  sp_grow_branch();
  take_alternative(subject, alternatives, 0);
}

static sp_value with_range(sp_value task, sp_value index, sp_value end) {
  sp_node *part = sp_new_value(SP_SYMBOL_RECORD, FORKED_SIZE);
  memcpy(part->field, sp_node_of(task)->field, FORKED_SIZE * sizeof task);
  part->field[INDEX] = index;
  part->field[END] = end;
  return (sp_value)part;
}

bool sp_split_task(sp_value task, sp_value *first, sp_value *others) {
  if (sp_is_paused(task)) return false;
  sp_value second = SP_SMALL(sp_small_of(sp_get(task, INDEX)) + 1);
  if (second == sp_get(task, END)) return false;
  *first = with_range(task, sp_get(task, INDEX), second);
  *others = with_range(task, second, sp_get(task, END));
  return true;
}
