/* One depth-first walk sums up what lies below each node, and on the way back either copies the
 * node or marks it. The nodes of a cycle all reach the same, and so are settled together: they are
 * found as in Tarjan's algorithm for strongly connected components. */
#include "sets/copy.h"

#include "eval/variables.h"
#include "search/searches.h"
#include "search/slots.h"
#include "sets/literals.h"
#include "sets/stamps.h"

#define VISITED_HEAD SP_HEAD(SP_SYMBOL_MOVED, 1)

/* A constant term (terms.h) gets one of these once its functions have been looked at. */
#define HARMLESS_CONSTANT (SP_MARK_STAMPED | SP_LEVEL_CONSTANT)
#define HAZARDOUS_CONSTANT SP_MARK_LEVEL

/* The facts of a summary that no stamp keeps. */
enum { NOT_CONSTANT = 1 << SP_FACT_BITS, IN_CYCLE = 2 * NOT_CONSTANT, MUST_COPY = 2 * IN_CYCLE };
enum { UNEVALUATED = SP_HOLDS_PENDING | NOT_CONSTANT };

/* A stamp costs a node its level or mark, so only one in so many gets it. */
enum { NODES_PER_STAMP = 16 };

/* Until the walk ends, a visited node's first field is the number of its visit. */
typedef struct {
  sp_node *node;
  sp_value first, result; /* the node's own first field; its copy or itself, once it is settled */
  uint32_t head;
  uint32_t parent;    /* the visit that led here */
  uint32_t unsettled; /* the latest earlier visit that was not settled when this one began */
  uint32_t earliest;  /* the first unsettled visit that this one leads back to */
  sp_summary summary;
  uint16_t next_field;
  uint8_t unmarked;   /* the nodes that a later walk would visit from here, as far as it matters */
  bool is_in_closure; /* its fields are not normalised with the root */
} visit;

enum { FEW_VISITS = SP_SIZED(64, 4) };

typedef struct {
  uint32_t depth, level;
  uint32_t deepest_shared; /* links and calls of a higher level are not shared */
  visit *visits;           /* number 0 stands for the holder of the root */
  uint32_t count, capacity;
  uint32_t unsettled; /* the latest visit that is not settled */
} copier;

sp_value sp_new_escaped_set(void) {
  return sp_new_raise(
      sp_new_error(SP_SYMBOL_USER_ERROR, "a function took a half-evaluated set out of a search"));
}

/* ---- The way down ---- */

/* Out of a search, no call is shared for being harmless, so hazards are not looked for. */
SP_INLINE bool goes_out(const copier *job) { return job->depth > 0; }

SP_INLINE void add(sp_summary *summary, uint32_t facts, uint32_t level) {
  summary->facts |= facts;
  if (level > summary->level && level > sp_view.trunk) summary->level = level;
}

SP_INLINE void count_unmarked(visit *holder, unsigned more) {
  unsigned unmarked = holder->unmarked + more;
  holder->unmarked = (uint8_t)(unmarked < NODES_PER_STAMP ? unmarked : NODES_PER_STAMP);
}

/* From which level down all tasks see a link or a call as this one does. */
SP_INLINE uint32_t level_of_state(const sp_node *node) {
  return SP_UNLIKELY(node->mark & SP_MARK_PINNED) ? sp_leaf_for(node) : sp_level_of(node);
}

/* `sp_follow`, which also notes the links on the way. */
SP_INLINE sp_value follow(sp_value value, sp_summary *summary) {
  sp_value target = sp_follow(value);
  if (value != target && sp_has_symbol(target, SP_SYMBOL_LOOP)) return target;
  for (; value != target; value = sp_first(value)) {
    const sp_node *node = sp_node_of(value);
    if (sp_symbol_of(node) == SP_SYMBOL_LINK) add(summary, 0, level_of_state(node));
    if (sp_symbol_of(node) == SP_SYMBOL_MATCHED) summary->facts |= MUST_COPY;
  }
  return target;
}

/* A started set cannot be copied: its own nodes have levels that fit its depth and no other. */
static bool is_escaping_set(const sp_node *node) {
  return sp_is_started_search(node) && sp_depth_of(sp_level_of(node)) >= sp_view.depth;
}

/* These two add to the holder's summary what a node holds, if that can be told without a visit. */

SP_INLINE bool sum_up_call(const copier *job, const sp_node *node, visit *holder) {
  if (sp_symbol_of(node) == SP_SYMBOL_LOOP || is_escaping_set(node)) {
    holder->summary.facts |= MUST_COPY;
  } else if (sp_depth_of(sp_level_of(node)) < job->depth || sp_is_started_search(node)) {
    add(&holder->summary, UNEVALUATED | SP_HOLDS_UNKNOWN | SP_HOLDS_HAZARD, level_of_state(node));
  } else {
    return false;
  }
  return true;
}

SP_INLINE bool sum_up_value(const copier *job, const sp_node *node, visit *holder) {
  if (!sp_size_of(node) || sp_symbol_of(node) == SP_SYMBOL_REFERENCE) return true;
  uint32_t state = node->mark & SP_MARK_STATE;
  if (sp_level_of(node) >= SP_LEVEL_CONSTANT) {
    if (state == HAZARDOUS_CONSTANT) holder->summary.facts |= SP_HOLDS_HAZARD;
    return goes_out(job) || state != SP_LEVEL_CONSTANT;
  }
  sp_summary stamp;
  if (!(state & SP_MARK_STAMPED) || !sp_read_stamp(node, &stamp)) return false;
  /* A value that goes out has just been normalised, and deserves a better mark than it has. */
  uint32_t unfit = !goes_out(job) ? SP_HOLDS_UNKNOWN : holder->is_in_closure ? 0 : SP_HOLDS_PENDING;
  if (stamp.facts & unfit || stamp.level > job->deepest_shared) return false;
  add(&holder->summary, stamp.facts | NOT_CONSTANT, stamp.level);
  /* This walk has come back to a table, whose top then deserves a stamp of its own. */
  count_unmarked(holder, NODES_PER_STAMP / 2);
  return true;
}

/* What a node is by itself. */
SP_INLINE sp_summary own_summary(const sp_node *node, const sp_info *info) {
  sp_summary summary = {info->hazards ? SP_HOLDS_HAZARD : 0, 0};
  if (!sp_is_value((sp_value)node)) add(&summary, UNEVALUATED, level_of_state(node));
  if (SP_LIKELY(info->kind != SP_KIND_RUNTIME)) return summary;
  switch (sp_symbol_of(node)) {
  case SP_SYMBOL_APPLY:
  case SP_SYMBOL_NORMALISE:
  case SP_SYMBOL_RAISE: break;
  case SP_SYMBOL_FAILURE:
    add(&summary, 0, sp_first_level_of(sp_depth_of((uint32_t)sp_small_of(node->field[0]) >> 1)));
    break;
  default:
    /* Every call of an observed program holds a record (calls.h). */
    if (sp_symbol_of(node) != SP_SYMBOL_RECORD || !sp_program.observer) summary.facts |= MUST_COPY;
  }
  return summary;
}

__attribute__((noinline)) static void make_room(copier *job) {
  bool is_on_stack = job->capacity == FEW_VISITS;
  job->capacity *= 2;
  visit *visits = sp_realloc(is_on_stack ? NULL : job->visits, job->capacity * sizeof *visits);
  job->visits = is_on_stack ? memcpy(visits, job->visits, FEW_VISITS * sizeof *visits) : visits;
}

SP_INLINE uint32_t start_visit(copier *job, sp_node *node, uint32_t parent) {
  if (SP_UNLIKELY(job->count == job->capacity)) make_room(job);
  const sp_info *info = sp_info_of(node);
  uint32_t number = job->count++;
  job->visits[number] = (visit){
      .node = node,
      .first = node->field[0],
      .head = node->head,
      .parent = parent,
      .unsettled = job->unsettled,
      .earliest = number,
      .summary = own_summary(node, info),
      .unmarked = 1,
      .is_in_closure = job->visits[parent].is_in_closure || info->kind != SP_KIND_CONSTRUCTOR,
  };
  /* A choice may count on being the only holder of a call that is its alternative (node.h). */
  if (!(node->head & 1) && job->visits[parent].head >> SP_HEAD_SYMBOL_SHIFT == SP_SYMBOL_CHOICE) {
    job->visits[number].summary.facts |= MUST_COPY;
  }
  node->head = VISITED_HEAD;
  node->field[0] = number;
  return job->unsettled = number;
}

SP_INLINE void take_in(visit *holder, const visit *held) {
  add(&holder->summary, held->summary.facts, held->summary.level);
  count_unmarked(holder, held->unmarked);
  if (held->result) return;
  holder->summary.facts |= IN_CYCLE;
  if (held->earliest < holder->earliest) holder->earliest = held->earliest;
}

/* Looks at a field of the visit with that number. Returns the visit with which to go on. */
SP_INLINE uint32_t look_at(copier *job, sp_value field, uint32_t number) {
  visit *holder = &job->visits[number];
  sp_value value = follow(field, &holder->summary);
  sp_node *node = sp_node_of(value);
  if (!sp_is_node(value) || node->mark == SP_MARK_STATIC) {
    if (!goes_out(job) && sp_literal_has_hazard(value)) holder->summary.facts |= SP_HOLDS_HAZARD;
  } else if (node->head == VISITED_HEAD) {
    take_in(holder, &job->visits[node->field[0]]);
  } else if (!(node->head & 1 ? sum_up_value(job, node, holder) : sum_up_call(job, node, holder))) {
    return start_visit(job, node, number);
  }
  return number;
}

/* ---- The way back ---- */

/* What takes a field's place in a copy. */
SP_INLINE sp_value result_for(const copier *job, sp_value value) {
  value = sp_follow(value);
  if (!sp_is_node(value)) return value;
  const sp_node *node = sp_node_of(value);
  if (node->head == VISITED_HEAD) return job->visits[node->field[0]].result;
  return is_escaping_set(node) ? sp_new_escaped_set() : value;
}

/* The copy has the original's fields for now. */
SP_INLINE sp_value new_copy(const copier *job, const visit *it) {
  it->node->head = it->head;
  sp_node *copy = sp_node_of(sp_copy_node(it->node, it->head & 1 ? 0 : job->level));
  it->node->head = VISITED_HEAD;
  copy->field[0] = it->first;
  if (sp_is_free((sp_value)copy)) sp_write_id(copy->field + SP_FREE_ID, 0);
  if (sp_symbol_of(copy) == SP_SYMBOL_FAILURE) sp_set_failure_level(copy, job->level);
  return (sp_value)copy;
}

/* Notes in a shared value node what it holds. Returns whether later walks will stop there. */
SP_INLINE bool mark(const copier *job, const visit *it) {
  sp_node *node = it->node;
  uint32_t facts = it->summary.facts, level = it->summary.level;
  if (!(facts & NOT_CONSTANT) && !level) {
    uint32_t state = facts & SP_HOLDS_HAZARD ? HAZARDOUS_CONSTANT : HARMLESS_CONSTANT;
    node->mark = (node->mark & ~SP_MARK_STATE) | (goes_out(job) ? SP_LEVEL_CONSTANT : state);
    return true;
  }
  /* A normal form that is still pending has a variable, and keeps its mark for unification. */
  bool has_variable = goes_out(job) && !it->is_in_closure && facts & SP_HOLDS_PENDING;
  if (it->unmarked >= NODES_PER_STAMP && !has_variable) {
    if (goes_out(job)) facts |= SP_HOLDS_UNKNOWN;
    if (sp_stamp(node, (sp_summary){facts & ~(uint32_t)NOT_CONSTANT, level})) return true;
  }
  /* It may now be seen from further out than where it was made. */
  uint32_t own = node->mark & SP_MARK_STATE;
  if (own > level && own < SP_LEVEL_NORMAL) node->mark -= own - level;
  return false;
}

SP_INLINE bool must_copy(const copier *job, const visit *first) {
  uint32_t facts = first->summary.facts, level = first->summary.level;
  if (facts & MUST_COPY || level > job->deepest_shared) return true;
  /* Unsafe IO can smuggle a node out of a branch. */
  if (level && level > sp_leaf_at(sp_depth_of(level))) return true;
  if (!(facts & SP_HOLDS_HAZARD)) return false;
  for (uint32_t at = job->unsettled; at != first->unsettled; at = job->visits[at].unsettled) {
    if (!(job->visits[at].head & 1)) return true;
  }
  return false;
}

/* Settles a visit, with the later ones of its cycle if it is in one. */
SP_INLINE void settle(copier *job, visit *first) {
  sp_summary *summary = &first->summary;
  if (SP_UNLIKELY(summary->facts & IN_CYCLE)) {
    summary->facts = (summary->facts & ~(uint32_t)IN_CYCLE) | UNEVALUATED;
  } else if (summary->facts & SP_HOLDS_PENDING && first->head & 1 &&
             sp_symbols[first->head >> SP_HEAD_SYMBOL_SHIFT].kind != SP_KIND_CONSTRUCTOR) {
    summary->facts &= ~(uint32_t)SP_HOLDS_PENDING; /* a function value is a normal form */
  }
  bool is_copied = must_copy(job, first);
  if (is_copied) summary->facts |= MUST_COPY;
  uint32_t last = job->unsettled, end = job->unsettled = first->unsettled;
  for (uint32_t at = last; at != end; at = job->visits[at].unsettled) {
    visit *it = &job->visits[at];
    it->summary = *summary;
    it->unmarked = first->unmarked;
    it->result = is_copied ? new_copy(job, it) : (sp_value)it->node;
    if (!is_copied && it->head & 1 && mark(job, it)) it->unmarked = 0;
  }
  for (uint32_t at = last; is_copied && at != end; at = job->visits[at].unsettled) {
    sp_node *copy = sp_node_of(job->visits[at].result);
    for (uint32_t index = 0, size = sp_size_of(copy); index < size; index++) {
      copy->field[index] = result_for(job, copy->field[index]);
    }
  }
}

sp_value sp_copy_graph(sp_value value, uint32_t depth, uint32_t level) {
  enum { STEPS_PER_NODE = 4 };
  if (!sp_is_node(value)) return value;
  uint32_t root = sp_first_level_of(depth ? depth : sp_depth_of(level));
  visit few[FEW_VISITS];
  few[0] = (visit){.first = value, .head = SP_HEAD(0, 1)};
  copier job = {depth, level, root ? root - 1 : level, few, 1, FEW_VISITS, 0};
  for (uint32_t number = 0;;) {
    visit *it = &job.visits[number];
    if (it->next_field < (it->head >> SP_HEAD_SIZE_SHIFT & SP_MAX_FIELDS)) {
      uint32_t index = it->next_field++;
      number = look_at(&job, index ? it->node->field[index] : it->first, number);
      continue;
    }
    if (!number) break;
    if (it->earliest == number) settle(&job, it);
    take_in(&job.visits[number = it->parent], it);
  }
  value = result_for(&job, value);
  for (const visit *it = job.visits + 1; it < job.visits + job.count; it++) {
    it->node->head = it->head;
    it->node->field[0] = it->first;
  }
  sp_poll_charge(STEPS_PER_NODE * (uint64_t)(job.count - 1));
  if (job.visits != few) sp_free(job.visits);
  return value;
}

/* What one task has evaluated may look unevaluated to the next. */
void sp_keep(sp_slot *slot, sp_value value) {
  bool needs_no_copy = sp_is_constant_term(value) || (sp_is_alone() && sp_view.depth == 0);
  sp_fill_slot(slot, needs_no_copy ? sp_follow(value) : sp_copy_graph(value, 0, sp_view.trunk));
}
