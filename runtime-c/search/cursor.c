#include "search/cursor.h"

#include "search/tasks.h"

int64_t sp_order_of_group(sp_queue *queue) {
  if (queue->turns.has_lost_order || !sp_group_size(queue)) return 0;
  return sp_order_of_task(sp_oldest_task(queue));
}

/* Moves the group's oldest task to the left end of a row. If the sweep's task switches are costly
 * it moves several, up to `count`: between two deep left recursions, one task for each switch would
 * take quadratic time. Returns how many it moved. */
static int64_t split_off_tasks(sp_queue *queue, int64_t count, sp_deque *row) {
  int64_t moved = 0;
  if (count > queue->turns.batch) count = queue->turns.batch + 1;
  for (; moved < count && sp_group_size(queue) > 1 && !sp_order_of_group(queue); moved++)
    sp_push_left(row, sp_split_off_oldest(queue));
  return moved;
}

void sp_pass_group(sp_queue *queue) {
  sp_deque oldest = {SP_NIL, SP_NIL};
  split_off_tasks(queue, INT64_MAX, &oldest);
  bool runs_long = sp_order_of_group(queue) ||
                   (sp_group_size(queue) == 1 && sp_is_paused(sp_oldest_task(queue)));
  sp_value group = sp_put_down_group(queue);
  if (runs_long) {
    int64_t number = ++queue->turns.last_runner & SP_SMALL_MAX;
    sp_add_runner(queue, number, 1, group);
    group = SP_SMALL(number);
  }
  sp_push_right(&queue->behind, group);
  while (oldest.left != SP_NIL) sp_push_right(&queue->behind, sp_pop(&oldest.left));
}

/* Only a task that has waited for a whole turn leaves the leftmost group. A long row of small
 * alternatives, as in `anyOf [1 ..]`, therefore stays in order and costs no task switch. */
static void start_pass(sp_queue *queue) {
  enum { SWAPS_PER_TASK = 16 };
  sp_turns *turns = &queue->turns;
  turns->batch = turns->pass_redone / (turns->pass_survivors + 1) / SWAPS_PER_TASK;
  turns->pass_redone = turns->pass_survivors = 0;
  turns->is_widening = (int64_t)queue->length > turns->pass_length;
  turns->pass_length = (int64_t)queue->length;
  queue->ahead = queue->behind;
  queue->behind = (sp_deque){SP_NIL, SP_NIL};
  if (turns->settled <= 0) return;
  sp_take_up_group(queue, queue->leftmost);
  turns->settled -= split_off_tasks(queue, turns->settled, &queue->ahead);
  queue->leftmost = sp_put_down_group(queue);
}

/* A long runner comes back into the row once it has forked. Returns nil if it stays, or has ended.
 */
static sp_value reclaim_runner(sp_queue *queue, sp_value number, int64_t *looked_at) {
  sp_value group = sp_find_runner(queue, number, looked_at);
  if (group == SP_NIL) return SP_NIL;
  sp_take_up_group(queue, group);
  bool stays = sp_group_size(queue) == 1 || sp_order_of_group(queue);
  sp_put_down_group(queue);
  if (!stays) return sp_remove_runner(queue, number);
  sp_push_right(&queue->behind, number);
  return SP_NIL;
}

bool sp_take_up_at_cursor(sp_queue *queue, int64_t *looked_at) {
  for (int passes = 0;;) {
    if (sp_deque_is_empty(&queue->ahead)) {
      if (passes++) return false;
      start_pass(queue);
      continue;
    }
    sp_value group = sp_pop_left(&queue->ahead);
    if (sp_is_small(group)) group = reclaim_runner(queue, group, looked_at);
    if (group == SP_NIL) continue;
    sp_take_up_group(queue, group);
    return true;
  }
}
