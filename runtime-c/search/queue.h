/* The work queue.
 *
 * Within a time slice the search goes depth first through one *group* of tasks, which costs what
 * backtracking costs. When the slice ends, the group's oldest task leaves to found a group of its
 * own and both join the back of a line. Every task thus becomes the oldest of its group in the end,
 * and every group has its turn.
 *
 * A branch that dives for ever and leaves a task at each level would fill the memory with them in a
 * few slices. So a slice also ends when the queue has grown by a *reach*. Each time that happens
 * the reach moves on along 1, 2, 1, 4, 1, 2, 1, 8, ..., which spends as much on every scale (Luby,
 * Sinclair and Zuckerman, 1993). An endless tree is thus searched nearly breadth first, while in a
 * finite one the reach soon comes to a size that is enough, and stays there.
 *
 * Groups of one task stand in a line of their own, served every other slice, so that a long
 * computation is not drowned by an endless search that keeps splitting.
 *
 * The queue is made of immutable lists: copying the struct copies the queue. */
#ifndef SP_QUEUE_H
#define SP_QUEUE_H

#include "graph/heap.h"

/* Both ends of a sequence, each list starting from its end. */
typedef struct {
  sp_value newest, oldest;
} sp_deque;

typedef struct {
  sp_deque group;
  sp_deque line[2]; /* of groups: those that split, and those that did not */
  size_t length;    /* in tasks */
  size_t limit;     /* the length at which the slice ends */
  size_t dives;     /* how many slices have ended at that limit */
  size_t leavers;   /* how many tasks leave the group when the next one does */
  unsigned turn;    /* the line served last */
} sp_queue;

void sp_queue_start(sp_queue *queue);

/* Adds a task that is to run next. */
SP_INLINE void sp_queue_push(sp_queue *queue, sp_value task) {
  queue->group.newest = sp_push(task, queue->group.newest);
  queue->length++;
}

/* Adds a task that is to run after those already there, in a queue that is never rotated. */
void sp_queue_append(sp_queue *queue, sp_value task);

void sp_queue_refill(sp_queue *queue);

/* The queue must not be empty. */
SP_INLINE sp_value sp_queue_pop(sp_queue *queue) {
  if (SP_UNLIKELY(queue->group.newest == SP_NIL)) sp_queue_refill(queue);
  queue->length--;
  return sp_pop(&queue->group.newest);
}

/* Makes up for a task switch that had to redo so many log entries: the slice gets a longer reach,
 * and more tasks leave the group at its end. */
void sp_queue_pay_for_switch(sp_queue *queue, size_t swapped);

/* Ends the current group's time slice. */
void sp_queue_rotate(sp_queue *queue);

/* A queue as one node, and back. */
sp_value sp_queue_pack(const sp_queue *queue);
void sp_queue_unpack(sp_queue *queue, sp_value packed);

void sp_queue_visit(sp_queue *queue, void (*visit)(sp_value *));

#endif
