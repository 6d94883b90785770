#include "search/queue.h"

/* The first turn goes far, so that the values of a modest search come in depth-first order. */
enum { FIRST_LIMIT = 1024 };

/* A group of several tasks is `Just` a record of these. */
enum { LEFT, RIGHT, SIZE, STALLED, GROUP_SIZE };

#define EMPTY ((sp_deque){SP_NIL, SP_NIL})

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

sp_value sp_pop_left(sp_deque *deque) {
  if (SP_UNLIKELY(deque->left == SP_NIL)) balance(&deque->left, &deque->right);
  return sp_pop(&deque->left);
}

void sp_queue_start(sp_queue *queue) {
  memset(queue, 0, sizeof *queue);
  queue->group = queue->behind = queue->ahead = queue->runners = EMPTY;
  queue->leftmost = SP_NIL;
  queue->limit = FIRST_LIMIT;
}

sp_value sp_put_down_group(sp_queue *queue) {
  size_t size = sp_group_size(queue);
  sp_deque tasks = queue->group;
  queue->others = queue->length;
  queue->group = EMPTY;
  if (size <= 1) return size ? sp_first(tasks.left != SP_NIL ? tasks.left : tasks.right) : SP_NIL;
  sp_node *group = sp_new_value(SP_SYMBOL_RECORD, GROUP_SIZE);
  int64_t stalled = queue->turns.stalled;
  group->field[LEFT] = tasks.left;
  group->field[RIGHT] = tasks.right;
  group->field[SIZE] = SP_SMALL(size);
  group->field[STALLED] = SP_SMALL(stalled < SP_SMALL_MAX ? stalled : SP_SMALL_MAX);
  return sp_new_value1(SP_SYMBOL_JUST, (sp_value)group);
}

size_t sp_size_of_group(sp_value group) {
  if (!sp_has_symbol(group, SP_SYMBOL_JUST)) return group != SP_NIL;
  return (size_t)sp_small_of(sp_get(sp_first(group), SIZE));
}

void sp_take_up_group(sp_queue *queue, sp_value group) {
  queue->turns.stalled = 0;
  size_t size = sp_size_of_group(group);
  queue->others -= size;
  if (size == 1) sp_push_left(&queue->group, group);
  if (size <= 1) return;
  group = sp_first(group);
  queue->group = (sp_deque){sp_get(group, LEFT), sp_get(group, RIGHT)};
  queue->turns.stalled = sp_small_of(sp_get(group, STALLED));
}

void sp_take_up_leftmost(sp_queue *queue) {
  sp_value group = queue->leftmost;
  queue->leftmost = SP_NIL;
  while (group == SP_NIL) {
    group = sp_pop_left(sp_deque_is_empty(&queue->behind) ? &queue->ahead : &queue->behind);
    if (sp_is_small(group)) group = sp_remove_runner(queue, group);
  }
  sp_take_up_group(queue, group);
}

sp_value sp_oldest_task(sp_queue *queue) {
  if (queue->group.right == SP_NIL) balance(&queue->group.right, &queue->group.left);
  return sp_first(queue->group.right);
}

sp_value sp_split_off_oldest(sp_queue *queue) {
  sp_oldest_task(queue);
  queue->others++;
  return sp_pop(&queue->group.right);
}

void sp_add_runner(sp_queue *queue, int64_t number, int64_t slices, sp_value group) {
  sp_value label = sp_new_value2(SP_SYMBOL_PAIR, SP_SMALL(number), SP_SMALL(slices));
  sp_push_right(&queue->runners, sp_new_value2(SP_SYMBOL_PAIR, label, group));
}

static sp_value number_of(sp_value runner) { return sp_first(sp_first(runner)); }

void sp_take_up_next_runner(sp_queue *queue) {
  sp_value runner = sp_pop_left(&queue->runners);
  queue->turns.runner = sp_small_of(number_of(runner));
  queue->turns.runner_slices = sp_small_of(sp_get(sp_first(runner), 1));
  sp_take_up_group(queue, sp_get(runner, 1));
}

sp_value sp_find_runner(const sp_queue *queue, sp_value number, int64_t *looked_at) {
  for (int end = 0; end < 2; end++) {
    sp_value list = end ? queue->runners.right : queue->runners.left;
    for (; list != SP_NIL; list = sp_rest(list), ++*looked_at) {
      if (number_of(sp_first(list)) == number) return sp_get(sp_first(list), 1);
    }
  }
  return SP_NIL;
}

sp_value sp_remove_runner(sp_queue *queue, sp_value number) {
  sp_value found = SP_NIL;
  sp_deque kept = EMPTY;
  while (!sp_deque_is_empty(&queue->runners)) {
    sp_value runner = sp_pop_left(&queue->runners);
    if (number_of(runner) == number) found = sp_get(runner, 1);
    else sp_push_right(&kept, runner);
  }
  queue->runners = kept;
  return found;
}

/* A set is packed for each of its values, and most sets never get past their first turn. So the
 * fields from SHORT_SIZE on are left out while they are empty. */
enum { LENGTH = RIGHT + 1, LIMIT, LEAST, SHORT_SIZE };
enum { OTHERS = SHORT_SIZE, TURNS, LEFTMOST, BEHIND, AHEAD = BEHIND + 2, RUNNERS = AHEAD + 2 };
enum { FULL_SIZE = RUNNERS + 2 };

/* The numbers of the turns are the limbs of a big integer, which the collector does not read. */
static sp_value pack_turns(const sp_turns *turns) {
  enum { LIMBS = sizeof *turns / sizeof(sp_limb) + 1 };
  sp_big *big = (sp_big *)sp_allocate(SP_BIG_WORDS(LIMBS));
  sp_set_header((sp_node *)big, SP_BIG_HEAD, 0);
  big->length = LIMBS;
  big->negative = false;
  memcpy(big->limb, turns, sizeof *turns);
  big->limb[LIMBS - 1] = 1;
  return (sp_value)big;
}

static void store_deque(sp_node *node, int field, sp_deque deque) {
  node->field[field] = deque.left;
  node->field[field + 1] = deque.right;
}

static sp_deque load_deque(sp_value node, int field) {
  return (sp_deque){sp_get(node, field), sp_get(node, field + 1)};
}

sp_value sp_queue_pack(const sp_queue *queue) {
  bool is_short = queue->turns.kind == SP_FIRST_TURN && !queue->turns.steps && !queue->others;
  sp_value turns = is_short ? SP_NIL : pack_turns(&queue->turns);
  sp_node *packed = sp_new_value(SP_SYMBOL_RECORD, is_short ? SHORT_SIZE : FULL_SIZE);
  store_deque(packed, LEFT, queue->group);
  packed->field[LENGTH] = SP_SMALL(queue->length);
  packed->field[LIMIT] = SP_SMALL(queue->limit);
  packed->field[LEAST] = SP_SMALL(queue->least);
  if (is_short) return (sp_value)packed;
  packed->field[OTHERS] = SP_SMALL(queue->others);
  packed->field[TURNS] = turns;
  packed->field[LEFTMOST] = queue->leftmost;
  store_deque(packed, BEHIND, queue->behind);
  store_deque(packed, AHEAD, queue->ahead);
  store_deque(packed, RUNNERS, queue->runners);
  return (sp_value)packed;
}

void sp_queue_unpack(sp_queue *queue, sp_value packed) {
  queue->group = load_deque(packed, LEFT);
  queue->length = (size_t)sp_small_of(sp_get(packed, LENGTH));
  queue->limit = (size_t)sp_small_of(sp_get(packed, LIMIT));
  queue->least = (size_t)sp_small_of(sp_get(packed, LEAST));
  if (sp_size_of(sp_node_of(packed)) == SHORT_SIZE) return;
  queue->others = (size_t)sp_small_of(sp_get(packed, OTHERS));
  memcpy(&queue->turns, sp_big_of(sp_get(packed, TURNS))->limb, sizeof queue->turns);
  queue->leftmost = sp_get(packed, LEFTMOST);
  queue->behind = load_deque(packed, BEHIND);
  queue->ahead = load_deque(packed, AHEAD);
  queue->runners = load_deque(packed, RUNNERS);
}

void sp_queue_visit(sp_queue *queue, void (*visit)(sp_value *)) {
  sp_deque *deques[] = {&queue->group, &queue->behind, &queue->ahead, &queue->runners};
  for (size_t index = 0; index < sizeof deques / sizeof *deques; index++) {
    visit(&deques[index]->left);
    visit(&deques[index]->right);
  }
  visit(&queue->leftmost);
}
