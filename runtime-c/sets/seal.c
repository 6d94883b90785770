#include "sets/seal.h"

#include "eval/branches.h"
#include "graph/symbols.h"
#include "graph/walk.h"
#include "sets/set_state.h"

static const char open_argument[] =
    "its arguments may hold a choice, a variable or a set from outside";
static const char effect[] = "it may use unsafe IO, a reference, or input that is not read yet";

enum { REMEMBERED = 256 };

typedef struct {
  sp_walk walk;
  size_t nodes_left;
  bool is_outside;              /* whether it is under a call that belongs further out */
  sp_vector outside;            /* those calls, until then */
  sp_value statics[REMEMBERED]; /* a static node cannot be marked, so some are remembered */
} inspection;

static const char *check_symbol(const inspection *job, uint32_t symbol) {
  unsigned hazards = symbol < sp_program.symbol_count ? sp_symbols[symbol].hazards : 0;
  if (hazards & SP_ACTS || symbol == SP_SYMBOL_REFERENCE) return effect;
  bool varies = hazards & SP_VARIES || symbol == SP_SYMBOL_CHOICE || symbol == SP_SYMBOL_FREE ||
                symbol == SP_SYMBOL_SUBSEARCH;
  return job->is_outside && varies ? open_argument : NULL;
}

static const char *look_at(inspection *job, sp_value value) {
  if (!sp_is_node(value))
    return sp_is_nullary(value) ? check_symbol(job, sp_value_symbol(value)) : NULL;
  sp_node *node = sp_node_of(value);
  if (!sp_size_of(node)) return NULL;
  bool is_outer = !sp_is_value(value) && sp_level_of(node) < sp_view.root;
  uint32_t symbol = sp_symbol_of(node), count = sp_size_of(node);
  if (symbol == SP_SYMBOL_FORWARD || (symbol == SP_SYMBOL_LINK && is_outer)) {
    count = 1;
  } else if (is_outer && !job->is_outside) {
    sp_vector_push(&job->outside, value);
    return NULL;
  }
  if (sp_is_set_of_kind(value, SP_REMOTE_SET)) return "it reads a set that workers are searching";
  const char *breach = check_symbol(job, symbol);
  if (!breach && symbol == SP_SYMBOL_RECORD) breach = check_symbol(job, sp_symbol_in_log(node));
  if (node->mark == SP_MARK_STATIC) {
    sp_value *remembered = &job->statics[value / sizeof value % REMEMBERED];
    if (*remembered == value) return breach;
    *remembered = value;
  } else {
    sp_walk_past(&job->walk, node);
  }
  for (uint32_t index = 0; index < count; index++)
    sp_vector_push(&job->walk.later, node->field[index]);
  return job->nodes_left-- ? breach : "it ended before copying its data would have paid";
}

static const char *look_at_all(inspection *job) {
  const char *breach = NULL;
  while (!breach && job->walk.later.length) breach = look_at(job, sp_vector_pop(&job->walk.later));
  sp_end_walk(&job->walk);
  return breach;
}

const char *sp_find_breach(size_t most) {
  const sp_search *search = sp_current_search();
  if (sp_view.depth > 0 && sp_current_set()->waiting != SP_NIL) return open_argument;
  inspection job = {.nodes_left = most};
  sp_walk_to(&job.walk, sp_queue_pack(&search->queue));
  const char *breach = look_at_all(&job);
  if (breach) {
    sp_vector_free(&job.outside);
    return breach;
  }
  return look_at_all(
      &(inspection){.walk.later = job.outside, .nodes_left = job.nodes_left, .is_outside = true});
}
