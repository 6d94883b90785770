#include "search/queue.h"

/* The first slice goes far, so that the values of a modest search come in depth-first order. */
enum { FIRST_REACH = 1024 };
enum { SWAPS_PER_REACH = 64, SWAPS_PER_LEAVER = 512 };

static const sp_deque empty = {SP_NIL, SP_NIL};

static bool is_empty(const sp_deque *deque) {
  return deque->newest == SP_NIL && deque->oldest == SP_NIL;
}

static sp_value reversed(sp_value list) {
  sp_value result = SP_NIL;
  while (list != SP_NIL) result = sp_push(sp_pop(&list), result);
  return result;
}

/* Fills the empty end `near` with half of `far`, which keeps the cost constant on average. */
static void balance(sp_value *near, sp_value *far) {
  size_t length = 0;
  for (sp_value list = *far; list != SP_NIL; list = sp_rest(list)) length++;
  sp_value kept = SP_NIL;
  for (size_t count = 0; count < length / 2; count++) kept = sp_push(sp_pop(far), kept);
  *near = reversed(*far);
  *far = reversed(kept);
}

static sp_value pop_oldest(sp_deque *deque) {
  if (deque->oldest == SP_NIL) balance(&deque->oldest, &deque->newest);
  return sp_pop(&deque->oldest);
}

static void join_line(sp_deque *line, sp_deque group) {
  line->newest = sp_push(sp_new_value2(SP_SYMBOL_PAIR, group.newest, group.oldest), line->newest);
}

void sp_queue_start(sp_queue *queue) {
  *queue = (sp_queue){empty, {empty, empty}, .limit = FIRST_REACH, .leavers = 1};
}

void sp_queue_append(sp_queue *queue, sp_value task) {
  join_line(&queue->line[0], (sp_deque){sp_push(task, SP_NIL), SP_NIL});
  queue->length++;
}

void sp_queue_refill(sp_queue *queue) {
  if (is_empty(&queue->group)) {
    if (!is_empty(&queue->line[!queue->turn])) queue->turn = !queue->turn;
    sp_value group = pop_oldest(&queue->line[queue->turn]);
    queue->group = (sp_deque){sp_get(group, 0), sp_get(group, 1)};
  }
  if (queue->group.newest == SP_NIL) balance(&queue->group.newest, &queue->group.oldest);
}

void sp_queue_pay_for_switch(sp_queue *queue, size_t swapped) {
  size_t limit = queue->length + swapped / SWAPS_PER_REACH;
  if (limit > queue->limit) queue->limit = limit;
  queue->leavers = 1 + swapped / SWAPS_PER_LEAVER;
}

void sp_queue_rotate(sp_queue *queue) {
  bool has_dived = queue->length >= queue->limit;
  size_t leavers = has_dived ? queue->leavers : 1, dives = queue->dives += has_dived;
  queue->limit = queue->length + (dives ? dives & -dives : FIRST_REACH);
  queue->leavers = 1;
  while (--leavers > 0 && !is_empty(&queue->group)) {
    join_line(&queue->line[0], (sp_deque){sp_push(pop_oldest(&queue->group), SP_NIL), SP_NIL});
  }
  if (is_empty(&queue->group)) return;
  sp_deque founded = {sp_push(pop_oldest(&queue->group), SP_NIL), SP_NIL};
  if (is_empty(&queue->group)) {
    join_line(&queue->line[1], founded);
  } else {
    join_line(&queue->line[0], founded);
    join_line(&queue->line[0], queue->group);
  }
  queue->group = empty;
}

enum { LISTS = 6, LENGTH = LISTS, LIMIT, DIVES, LEAVERS, TURN, PACKED_SIZE };

static sp_value *list_at(sp_queue *queue, int index) {
  sp_deque *deque = index < 2 ? &queue->group : &queue->line[index / 2 - 1];
  return index % 2 ? &deque->oldest : &deque->newest;
}

sp_value sp_queue_pack(const sp_queue *queue) {
  sp_queue copy = *queue;
  sp_node *packed = sp_new_value(SP_SYMBOL_RECORD, PACKED_SIZE);
  for (int index = 0; index < LISTS; index++) packed->field[index] = *list_at(&copy, index);
  packed->field[LENGTH] = SP_SMALL(queue->length);
  packed->field[LIMIT] = SP_SMALL(queue->limit);
  packed->field[DIVES] = SP_SMALL(queue->dives);
  packed->field[LEAVERS] = SP_SMALL(queue->leavers);
  packed->field[TURN] = SP_SMALL(queue->turn);
  return (sp_value)packed;
}

void sp_queue_unpack(sp_queue *queue, sp_value packed) {
  for (int index = 0; index < LISTS; index++) *list_at(queue, index) = sp_get(packed, index);
  queue->length = (size_t)sp_small_of(sp_get(packed, LENGTH));
  queue->limit = (size_t)sp_small_of(sp_get(packed, LIMIT));
  queue->dives = (size_t)sp_small_of(sp_get(packed, DIVES));
  queue->leavers = (size_t)sp_small_of(sp_get(packed, LEAVERS));
  queue->turn = (unsigned)sp_small_of(sp_get(packed, TURN));
}

void sp_queue_visit(sp_queue *queue, void (*visit)(sp_value *)) {
  for (int index = 0; index < LISTS; index++) visit(list_at(queue, index));
}
