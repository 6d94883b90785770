/* Gives the Rust tests the runtime's inline functions. build.rs adds this to their archive. */
#include "branches.h"
#include "collector.h"
#include "constants.h"
#include "queue.h"
#include "symbols.h"

size_t test_queue_bytes(void) { return sizeof(sp_queue); }
size_t test_queue_length(const sp_queue *queue) { return queue->length; }
void test_queue_push(sp_queue *queue, sp_value task) { sp_queue_push(queue, task); }
void test_queue_append(sp_queue *queue, sp_value task) { sp_queue_append(queue, task); }
sp_value test_queue_pop(sp_queue *queue) { return sp_queue_pop(queue); }

void test_queue_pass_group(sp_queue *queue) {
  sp_push_right(&queue->behind, sp_put_down_group(queue));
}

void test_queue_pass_oldest(sp_queue *queue) {
  sp_push_right(&queue->behind, sp_split_off_oldest(queue));
}

sp_value test_new_call(void) { return sp_new_function2(SP_SYMBOL_APPLY, 0, SP_UNIT, SP_UNIT); }
sp_value test_follow(sp_value value) { return sp_follow(value); }
sp_value test_first_field(sp_value node) { return sp_first(node); }
sp_value *test_current_branch(void) { return &sp_view.fingerprints[sp_view.depth].branch; }
uint32_t test_depth_of(uint32_t level) { return sp_depth_of(level); }
uint32_t test_leaf(void) { return sp_view.leaf; }
uint32_t *test_level(void) { return &sp_view.level; }

void test_spill_trail(void) {
  sp_extend_log(SP_NIL, sp_choices.entries, sp_choices.trail);
  sp_choices.trail = sp_choices.entries;
}

static void sweep_nothing(bool (*survives)(sp_value *reference)) { (void)survives; }

void test_collect(void (*visit_roots)(void), bool flatten) {
  sp_collect(&(sp_collection){.visit_roots = visit_roots,
                              .visit_last_roots = sp_visit_constants,
                              .sweep = sweep_nothing,
                              .flatten = flatten});
}

/* What a generated program would define. */
const sp_program_info sp_program;
sp_value sp_overflow[SP_MAX_FIELDS];
