/* The work queue of one search: its waiting tasks, in the order of a depth-first search.
 *
 * The tasks stand in a row of *groups*. A group is a stack of tasks, such as backtracking leaves,
 * or just one task. A cursor goes along the row from left to right, again and again:
 *
 *            leftmost     behind the cursor     ahead of it
 *          [ a b c d ]    [e] [f g] (1) [h]  ^  [i] (2) [j k]        long runners: 1 [x], 2 [y]
 *
 * One group at a time is taken up to run. A group that works long without a fork stands in a line
 * of *long runners*, and a number keeps its place in the row. turns.h says who runs when.
 *
 * All of it is immutable lists, so copying the struct copies the queue. */
#ifndef SP_QUEUE_H
#define SP_QUEUE_H

#include "graph/heap.h"

/* Both ends of a sequence, each as a list that starts from its end. */
typedef struct {
  sp_value left, right;
} sp_deque;

SP_INLINE bool sp_deque_is_empty(const sp_deque *deque) {
  return deque->left == SP_NIL && deque->right == SP_NIL;
}
SP_INLINE void sp_push_left(sp_deque *deque, sp_value item) {
  deque->left = sp_push(item, deque->left);
}
SP_INLINE void sp_push_right(sp_deque *deque, sp_value item) {
  deque->right = sp_push(item, deque->right);
}
sp_value sp_pop_left(sp_deque *deque);

typedef enum { SP_FIRST_TURN, SP_LEFTMOST, SP_SWEEP, SP_DIVE, SP_LONG_RUN } sp_turn_kind;

/* What turns.c remembers. It is all zero until the first turn has ended. */
typedef struct {
  /* The turn under way. */
  int64_t kind;                                  /* an `sp_turn_kind` */
  int64_t steps;                                 /* that it lasts, up to the search's deadline */
  int64_t first_length, first_heap, first_forks; /* as they were at its start */
  int64_t redone;                                /* the log entries that its task switches redid */
  int64_t first_path;                            /* the entries on its path after one slice, or 0 */
  int64_t runner, runner_slices;                 /* the long runner that has it, and its length */
  int64_t stops_at_fork, has_run_dry;
  int64_t order, has_moved_on; /* the ordered search that its group starts with (order.h) */
  int64_t stalled;             /* for how long that search has made no choice */

  /* The leftmost group, as its last turn left it. */
  int64_t settled; /* its tasks that have waited long enough to leave */
  int64_t path;    /* the log entries on its path */
  int64_t weight;  /* its memory, in tasks */
  int64_t is_comb; /* it has forked, and left no task waiting for long */
  int64_t dry_at;  /* the age at which it last had no task left */

  /* The whole search. */
  int64_t age;                                      /* its steps so far */
  int64_t sweep_credit, dive_credit, runner_credit; /* in steps; a debt is negative */
  int64_t room, spent_allowance;                    /* in tasks */
  int64_t round_length;                             /* the length at the start of this round */
  int64_t pass_length, is_widening; /* the length at the start of this pass, and whether it rose */
  int64_t pass_redone, pass_survivors; /* its sweep's log entries, and turns that left a task */
  int64_t batch;                       /* the further tasks that leave a group with its oldest */
  int64_t base_heap, rests;            /* kilobytes after the first turn; see `rest_if_heavy` */
  int64_t last_runner, has_lost_order;
} sp_turns;

typedef struct {
  sp_deque group; /* the one that is taken up; its newest task is on the left */
  size_t length;  /* all tasks */
  size_t others;  /* those outside that group */
  size_t limit;   /* the length at which the turn ends */
  size_t least;   /* the least length during this turn */

  /* The rest is empty until the first turn has ended. */
  sp_value leftmost; /* while another group is taken up; or nil */
  sp_deque behind, ahead;
  sp_deque runners; /* each is ((number, slices of its next turn), group) */
  sp_turns turns;
} sp_queue;

void sp_queue_start(sp_queue *queue);

SP_INLINE size_t sp_group_size(const sp_queue *queue) { return queue->length - queue->others; }

/* Adds a task that is to run next. */
SP_INLINE void sp_queue_push(sp_queue *queue, sp_value task) {
  sp_push_left(&queue->group, task);
  queue->length++;
}

/* Adds a task as a group of its own, just behind the cursor. */
SP_INLINE void sp_queue_append(sp_queue *queue, sp_value task) {
  sp_push_right(&queue->behind, task);
  queue->length++, queue->others++;
}

/* Takes up the leftmost group, in place of an empty one. The queue must not be empty. */
void sp_take_up_leftmost(sp_queue *queue);

/* Takes the newest task of the group, or else the leftmost task. The queue must not be empty. */
SP_INLINE sp_value sp_queue_pop(sp_queue *queue) {
  if (SP_UNLIKELY(!sp_group_size(queue))) sp_take_up_leftmost(queue);
  if (--queue->length < queue->least) queue->least = queue->length;
  return sp_pop_left(&queue->group);
}

/* The group that is taken up, as a value that can stand in the row, and back. An empty one is nil.
 */
sp_value sp_put_down_group(sp_queue *queue);
void sp_take_up_group(sp_queue *queue, sp_value group);

/* The oldest task of the group, which must not be empty. The second makes it leave the group. */
sp_value sp_oldest_task(sp_queue *queue);
sp_value sp_split_off_oldest(sp_queue *queue);

/* Puts a group at the end of the line of long runners. The second takes up the one at its head. */
void sp_add_runner(sp_queue *queue, int64_t number, int64_t slices, sp_value group);
void sp_take_up_next_runner(sp_queue *queue);

/* The long runner with that number, or nil if it has ended. The second takes it out of the line. */
sp_value sp_find_runner(const sp_queue *queue, sp_value number, int64_t *looked_at);
sp_value sp_remove_runner(sp_queue *queue, sp_value number);

/* Of a group that has been put down. */
size_t sp_size_of_group(sp_value group);

/* A queue as one node, and back into one that has just been started. */
sp_value sp_queue_pack(const sp_queue *queue);
void sp_queue_unpack(sp_queue *queue, sp_value packed);

void sp_queue_visit(sp_queue *queue, void (*visit)(sp_value *));

#endif
