#include "eval/unify.h"

#include "eval/match.h"
#include "eval/normalise.h"
#include "eval/variables.h"
#include "graph/vector.h"

/* The equation that is being solved. `later` is the next one, as a record of the same shape, or
 * nil. The mode is one of:
 *
 *   STRICT    as for `=:=`;
 *   NORMAL    the same, with a variable on the left, and on the right a term being normalised;
 *   a match   as for `=:<=`: the node of the match that the equation belongs to (match.h). */
typedef struct {
  sp_value left, right, mode, later;
} equations;

#define STRICT SP_FALSE
#define NORMAL SP_TRUE

typedef enum {
  SOLVED,
  CHANGED, /* the equation is to be looked at again */
  STOPPED, /* by a failure or an interruption */
  ALIKE,   /* both sides have the same constructor, and their fields are still to be unified */
} progress;

static sp_value store(sp_node *node, const equations *state) {
  node->field[0] = state->left;
  node->field[1] = state->right;
  node->field[2] = state->mode;
  node->field[3] = state->later;
  return (sp_value)node;
}

static equations load(sp_value node) {
  return (equations){sp_get(node, 0), sp_get(node, 1), sp_get(node, 2), sp_get(node, 3)};
}

static sp_value new_unification(uint32_t level, equations state) {
  return store(sp_new_function(SP_SYMBOL_UNIFY, 4, level), &state);
}

sp_value sp_new_equation(uint32_t level, sp_value left, sp_value right) {
  return new_unification(level, (equations){left, right, STRICT, SP_NIL});
}

#define IN_MATCH "Prelude.=:<="

SP_INLINE progress fail_in(const char *primitive) {
  sp_fail_here(primitive);
  return STOPPED;
}

SP_INLINE progress fail(void) { return fail_in(SP_IN_UNIFY); }

/* The failure holds only while the variable is unbound. */
static progress fail_on_occurrence(sp_value variable) {
  sp_step_free(sp_node_of(variable));
  return fail();
}

static progress bind(sp_value variable, sp_value value) {
  if (SP_UNLIKELY(!sp_is_plain_variable(sp_node_of(variable))))
    return sp_bind_or_stop(variable, value, SP_IN_UNIFY) ? SOLVED : STOPPED;
  sp_bind_plainly(sp_node_of(variable), value);
  return SOLVED;
}

/* ---- Equations that need no evaluation ---- */

/* `sp_follow`, but it stops at a MATCHED node and on a long chain. */
SP_INLINE sp_value follow_bindings(sp_value value) {
  for (int hops = 0; sp_is_node(value) && hops < 16; hops++) {
    const sp_node *node = sp_node_of(value);
    if (node->head >= SP_HEAD(SP_SYMBOL_MATCHED, 0)) break;
    if (node->head >= SP_HEAD(SP_SYMBOL_LINK, 0)) sp_depend(sp_level_of(node));
    value = node->field[0];
  }
  return value;
}

/* These functions return CHANGED when they meet something that needs the general case. That starts
 * again from the top of both terms, which is harmless: the equations solved so far still hold. */

__attribute__((noinline)) static progress survey_and_bind(sp_value variable, sp_value term) {
  if (!sp_is_plain_variable(sp_node_of(variable))) return CHANGED;
  sp_verdict verdict = sp_is_marked(term, SP_LEVEL_GROUND) ? SP_NORMAL : sp_survey(term, variable);
  if (SP_UNLIKELY(verdict == SP_UNSURE)) return CHANGED;
  if (SP_UNLIKELY(verdict == SP_HOLDS_VARIABLE)) return fail_on_occurrence(variable);
  sp_bind_plainly(sp_node_of(variable), term);
  return SOLVED;
}

SP_INLINE progress bind_at_once(sp_value variable, sp_value term) {
  bool is_bound =
      sp_is_marked(term, SP_LEVEL_GROUND) && sp_bind_quickly(sp_node_of(variable), term);
  return SP_LIKELY(is_bound) ? SOLVED : survey_and_bind(variable, term);
}

SP_INLINE progress alias_at_once(sp_node *left, sp_node *right) {
  sp_node *bound = sp_level_of(left) >= sp_level_of(right) ? left : right;
  sp_node *other = bound == left ? right : left;
  if (SP_UNLIKELY(left == right || !sp_is_plain_variable(other))) return CHANGED;
  sp_hold((sp_value)other);
  if (SP_LIKELY(sp_bind_quickly(bound, (sp_value)other))) return SOLVED;
  return survey_and_bind((sp_value)bound, (sp_value)other);
}

/* Stands for the head of a value that is no node. */
enum { ATOM = 1 };

/* Follows a side's bindings, and returns the head of what it comes to. */
SP_INLINE uint32_t head_behind(sp_value *side) {
  if (!sp_is_node(*side)) return ATOM;
  if (sp_node_of(*side)->head < SP_HEAD(SP_SYMBOL_MATCHED, 0)) {
    *side = follow_bindings(*side);
    if (!sp_is_node(*side)) return ATOM;
  }
  return sp_node_of(*side)->head;
}

/* Solves all but an equation between two nodes of one constructor, for which it returns ALIKE. */
SP_INLINE progress solve_roots(sp_value *left, sp_value *right) {
  uint32_t one = head_behind(left);
  if (one == SP_FREE_HEAD) {
    uint32_t other = head_behind(right);
    if (other & 1) return bind_at_once(*left, *right);
    return other == SP_FREE_HEAD ? alias_at_once(sp_node_of(*left), sp_node_of(*right)) : CHANGED;
  }
  if (SP_UNLIKELY(!(one & 1))) return CHANGED;
  uint32_t other = head_behind(right);
  if (one != other) {
    if (other == SP_FREE_HEAD) return bind_at_once(*right, *left);
    return other & 1 ? fail() : CHANGED;
  }
  if (one == ATOM) return *left == *right ? SOLVED : fail();
  if (SP_UNLIKELY(*left == *right) && sp_is_marked(*left, SP_LEVEL_NORMAL)) return SOLVED;
  return sp_constructor_size(*left) ? ALIKE : CHANGED;
}

/* The fields that are left of two nodes. */
typedef struct {
  const sp_value *left, *right, *end;
} fields;

SP_INLINE fields fields_of(sp_value left, sp_value right) {
  const sp_node *node = sp_node_of(left);
  return (fields){node->field, sp_node_of(right)->field, node->field + sp_size_of(node)};
}

/* The general case comes back here for each field, so a low limit on the depth keeps it linear. */
__attribute__((noinline)) static progress solve_fields_at_once(sp_value left, sp_value right) {
  enum { DEEPEST = 8 };
  fields stack[DEEPEST], *top = stack, next = fields_of(left, right);
  for (;;) {
    sp_value one = *next.left++, other = *next.right++;
    progress made = solve_roots(&one, &other);
    if (made == ALIKE) {
      if (SP_UNLIKELY(top == stack + DEEPEST) || SP_POLL_STEP()) return CHANGED;
      if (next.left != next.end) *top++ = next;
      next = fields_of(one, other);
    } else if (made != SOLVED) {
      return made;
    } else if (next.left == next.end) {
      if (top == stack) return SOLVED;
      next = *--top;
    }
  }
}

SP_INLINE progress solve_at_once(sp_value left, sp_value right) {
  progress made = solve_roots(&left, &right);
  return made == ALIKE ? solve_fields_at_once(left, right) : made;
}

/* ---- Refuting an equation ---- */

/* What a field is to `sp_fields_clash`: a value, a variable that takes any value, or neither. */
enum { ANYTHING = 0, UNKNOWN = 4 };

SP_INLINE sp_value glance_at(sp_value field) {
  for (int hops = 4; sp_is_node(field); field = sp_first(field)) {
    const sp_node *node = sp_node_of(field);
    if (node->head == SP_FREE_HEAD) {
      bool is_plain = sp_level_of(node) >= sp_view.root && node->field[SP_FREE_NOTES] == SP_NIL;
      return is_plain ? ANYTHING : UNKNOWN;
    }
    if (node->head & 1) break;
    if (node->head >= SP_HEAD(SP_SYMBOL_MATCHED, 0) || --hops == 0) return UNKNOWN;
  }
  return field;
}

/* Stops at the first pair of fields whose equation could do more than hold or fail. Links are
 * followed without being noted, which only an evaluation that depends on the leaf may do. */
__attribute__((noinline)) bool sp_fields_clash(const sp_node *left, const sp_node *right) {
  if (sp_view.level != sp_view.leaf) return false;
  for (uint32_t index = 0, size = sp_size_of(left); index < size; index++) {
    sp_value one = glance_at(left->field[index]);
    if (one == UNKNOWN) break;
    sp_value other = glance_at(right->field[index]);
    if (other == UNKNOWN) break;
    if (one == ANYTHING || other == ANYTHING) {
      if ((one | other) && !sp_is_marked(one | other, SP_LEVEL_GROUND)) break;
    } else if (sp_is_node(one | other)) {
      return sp_node_of(one)->head != sp_node_of(other)->head;
    } else if (one != other) {
      return true;
    }
  }
  return false;
}

/* ---- The general case ---- */

__attribute__((noinline)) static progress solve_field(sp_value left, sp_value right) {
  return solve_at_once(left, right);
}

/* Both sides are values. */
SP_INLINE progress decompose(equations *state, const char *primitive) {
  sp_value left = state->left, right = state->right;
  uint32_t size = sp_constructor_size(left);
  if (!size) return sp_same_atom(left, right) ? SOLVED : fail_in(primitive);
  if (!sp_is_node(right) || sp_node_of(left)->head != sp_node_of(right)->head)
    return fail_in(primitive);
  uint32_t first = 0;
  for (; first + 1 < size && state->mode == STRICT; first++) {
    progress made = solve_field(sp_get(left, first), sp_get(right, first));
    if (made == STOPPED) return made;
    if (made == CHANGED) break;
  }
  while (--size > first) {
    equations field = {sp_get(left, size), sp_get(right, size), state->mode, state->later};
    state->later = store(sp_new_value(SP_SYMBOL_RECORD, 4), &field);
  }
  state->left = sp_get(left, first);
  state->right = sp_get(right, first);
  return CHANGED;
}

/* Takes time in proportion to the shorter list. */
static bool is_much_longer(sp_value list, sp_value other) {
  for (int margin = 16; list != SP_NIL; list = sp_rest(list)) {
    if (other != SP_NIL) other = sp_rest(other);
    else if (margin-- == 0) return true;
  }
  return false;
}

/* Whether to bind `left` to `right`, and not the reverse. A set's variable is bound to one from
 * outside, which keeps it inside the set. Otherwise the binding should run no hook and wake few. */
static bool binds_left(sp_value left, sp_value right) {
  sp_notes one = sp_notes_of(left), other = sp_notes_of(right);
  if (sp_owner_of_node(left) == sp_owner_of_node(right)) {
    if ((one.attributes == SP_NIL) != (other.attributes == SP_NIL)) return one.attributes == SP_NIL;
    if (is_much_longer(one.waiters, other.waiters)) return false;
    if (is_much_longer(other.waiters, one.waiters)) return true;
  }
  return sp_level_of(sp_node_of(left)) >= sp_level_of(sp_node_of(right));
}

/* Unifies two variables. If the one to be bound excludes a literal, and the other is a set's
 * argument, the task outside must first fork on whether the argument is that literal. */
static progress alias(sp_value left, sp_value right) {
  if (left == right) return SOLVED;
  sp_value bound = binds_left(left, right) ? left : right, other = bound == left ? right : left;
  if (SP_UNLIKELY(sp_is_outside(other)) && !sp_is_outside(bound)) {
    sp_value literal = sp_excluded_only_by(bound, other);
    if (literal) return sp_narrow_like(other, literal) ? CHANGED : STOPPED;
  }
  sp_hold(other);
  return bind(bound, other);
}

/* Binds a variable to a normal term, unless it occurs there. The verdict is the survey's. The
 * caller has noted already that a failure holds only while the variable is unbound. */
SP_INLINE progress bind_unless_it_occurs(sp_value variable, sp_value term, sp_verdict verdict) {
  bool occurs = verdict == SP_UNSURE ? sp_occurs(variable, term) : verdict == SP_HOLDS_VARIABLE;
  return occurs ? fail() : bind(variable, term);
}

static progress bind_strictly(equations *state, sp_value variable, sp_value term) {
  state->left = variable;
  state->right = term;
  if (SP_UNLIKELY(sp_is_outside(variable)))
    return sp_narrow_like(variable, term) ? CHANGED : STOPPED;
  sp_verdict verdict = sp_survey(term, variable);
  if (verdict != SP_UNSURE) return bind_unless_it_occurs(variable, term, verdict);
  state->mode = NORMAL;
  if (sp_normalise_for(variable, term)) return CHANGED;
  state->right = sp_interruption.pending;
  return STOPPED;
}

static progress solve_strictly(equations *state) {
  sp_value left = sp_evaluate_quickly(state->left);
  if (!left) return STOPPED;
  sp_value right = sp_evaluate_quickly(state->right);
  if (!right) return STOPPED;
  if (!sp_is_value(left) && !sp_is_free(left)) return CHANGED; /* bound by evaluating the right */
  if (state->mode == NORMAL && left == sp_follow(state->left) && !sp_is_value(left) &&
      !sp_is_outside(left)) {
    return bind_unless_it_occurs(left, right, sp_survey(right, left));
  }
  state->mode = STRICT;
  if (sp_is_value(left) && sp_is_value(right)) {
    state->left = left;
    state->right = right;
    return decompose(state, SP_IN_UNIFY);
  }
  if (sp_is_value(right)) return bind_strictly(state, left, right);
  return sp_is_value(left) ? bind_strictly(state, right, left) : alias(left, right);
}

/* Whether a pattern's variable must see the value of its argument, and cannot be bound lazily. */
static bool is_constrained(sp_value variable) {
  sp_notes notes = sp_notes_of(variable);
  return sp_is_outside(variable) || notes.excluded != SP_NIL || notes.attributes != SP_NIL;
}

static progress become_strict(equations *state, sp_value pattern) {
  state->left = pattern;
  state->mode = STRICT;
  return CHANGED;
}

static progress bind_lazily(equations *state, sp_value variable) {
  if (is_constrained(variable)) {
    sp_expose(state->right, state->mode);
    return become_strict(state, variable);
  }
  if (sp_is_exposed(variable, state->mode)) return become_strict(state, variable);
  /* Past the bindings of other matches, which nothing else shortens. */
  sp_value argument = sp_follow(state->right);
  if (argument == variable) return SOLVED;
  if (!sp_has_symbol(argument, SP_SYMBOL_LOOP)) sp_expose_along(state->right);
  return bind(variable, sp_new_matched(argument, state->mode));
}

/* One look in 2^k may take 2^k nodes. The count is scrambled by the golden ratio, or a loop that
 * narrows two variables in turn could give all the long looks to the same one. */
static size_t length_of_next_look(void) {
  uint32_t scrambled = (uint32_t)++sp_logic.matched_variables * UINT32_C(0x9e3779b9);
  return (size_t)1 << __builtin_clz(scrambled | 1);
}

/* Narrows a variable in a match's argument to the pattern's constructor. If the pattern holds that
 * variable, this would go on for ever, and the match fails instead. Looking through the whole
 * pattern each time would be quadratic, so most looks are short. A set's argument gets a whole one,
 * since each narrowing of it can be seen from outside. */
static sp_value narrow_argument(sp_value variable, sp_value pattern) {
  size_t most = sp_is_outside(variable) ? SIZE_MAX : length_of_next_look();
  if (sp_holds_variable(pattern, variable, most)) return sp_fail_in(IN_MATCH);
  return sp_narrow_like(variable, pattern);
}

static progress solve_lazily(equations *state) {
  sp_value pattern = follow_bindings(state->left);
  if (sp_is_indirection(pattern) && sp_is_repeated(pattern, state->mode)) {
    return become_strict(state, sp_follow(pattern));
  }
  if (!sp_is_value(pattern)) pattern = sp_enter(state->left);
  if (!pattern) return STOPPED;
  if (!sp_is_value(pattern)) return bind_lazily(state, pattern);
  sp_value argument = sp_evaluate_quickly(state->right);
  if (argument && !sp_is_value(argument)) argument = narrow_argument(argument, pattern);
  if (!argument) return STOPPED;
  state->left = pattern;
  state->right = argument;
  return decompose(state, IN_MATCH);
}

__attribute__((noinline)) static sp_value solve(equations state) {
  for (;;) {
    progress made = sp_is_node(state.mode) ? solve_lazily(&state) : solve_strictly(&state);
    if (made == STOPPED) break;
    if (made == SOLVED) {
      if (state.later == SP_NIL) return SP_TRUE;
      state = load(state.later);
    }
    if (SP_POLL_STEP()) break;
  }
  if (sp_given_up()) return SP_INTERRUPTED;
  sp_save_node(new_unification(sp_view.level, state));
  /* `sp_split_unification` must be able to find it. */
  if (sp_interruption.unlisted) sp_list_after_gap();
  return SP_INTERRUPTED;
}

bool sp_split_unification(sp_value node, uint32_t level, sp_value *first, sp_value *others) {
  SP_PART(LOGIC);
  equations state = load(node);
  sp_value term = state.mode == NORMAL ? sp_term_being_normalised(state.right) : 0;
  if (term && sp_is_value(sp_follow(state.left))) {
    *first = state.right;
    *others = new_unification(level, (equations){state.left, term, STRICT, state.later});
    return true;
  }
  if (state.later == SP_NIL) {
    *first = term ? state.left : 0;
    return false;
  }
  *others = new_unification(level, load(state.later));
  state.later = SP_NIL;
  *first = new_unification(level, state);
  return true;
}

__attribute__((noinline)) static sp_value unify_in_general(sp_value left, sp_value right) {
  return solve((equations){left, right, STRICT, SP_NIL});
}

SP_INLINE sp_value conclude(progress made, sp_value left, sp_value right) {
  if (SP_UNLIKELY(made == CHANGED)) return unify_in_general(left, right);
  return made == SOLVED ? SP_TRUE : SP_INTERRUPTED;
}

__attribute__((noinline)) static sp_value unify(sp_value left, sp_value right) {
  return conclude(solve_at_once(left, right), left, right);
}

/* The two commonest kinds of equation have entries that need few registers. */

__attribute__((noinline)) static sp_value unify_fields(sp_value left, sp_value right) {
  return conclude(solve_fields_at_once(left, right), left, right);
}

__attribute__((noinline)) static sp_value unify_variable(sp_value variable, sp_value term) {
  return conclude(survey_and_bind(variable, term), variable, term);
}

/* Most equations of a search fail at their first constructor. */
sp_value sp_unify_nodes(sp_value left, sp_value right) {
  if (sp_is_node(left | right)) {
    uint32_t one = sp_node_of(left)->head, other = sp_node_of(right)->head;
    if (one & other & 1) {
      if (one != other) return sp_fail_here(SP_IN_UNIFY);
      if (left != right && sp_constructor_size(left)) return unify_fields(left, right);
    } else if (one == SP_FREE_HEAD && other & 1) {
      bool is_bound =
          sp_is_marked(right, SP_LEVEL_GROUND) && sp_bind_quickly(sp_node_of(left), right);
      return is_bound ? SP_TRUE : unify_variable(left, right);
    }
  }
  return unify(left, right);
}

__attribute__((noinline)) bool sp_lacks(sp_value term, sp_value value) {
  if (!sp_is_free(value)) return false;
  return sp_is_free(term) ? term != value : sp_survey(term, value) == SP_NORMAL;
}

/* A survey has held all variables of the term but those that are its leaves. Returns True. */
__attribute__((noinline)) static sp_value hold_leaves(sp_value term) {
  for (uint32_t index = sp_size_of(sp_node_of(term)); index-- > 0;) {
    sp_value field = sp_get(term, index);
    if (sp_is_marked(field, SP_LEVEL_NORMAL)) continue;
    if (sp_is_free(field)) sp_hold(field);
    else if (sp_constructor_size(field)) hold_leaves(field);
  }
  return SP_TRUE;
}

__attribute__((noinline)) static sp_value bind_apart(sp_value variable, sp_value term) {
  if (!sp_is_plain_variable(sp_node_of(variable))) return unify(variable, term);
  sp_bind_plainly(sp_node_of(variable), term);
  return sp_is_loose(variable) && sp_view.leaf == sp_view.trunk ? SP_TRUE : hold_leaves(term);
}

/* After a binding that every task sees, no task can come to hold a loose variable. */
sp_value sp_unify_apart(sp_value value, sp_value term) {
  if (!sp_is_free(value)) return unify(value, term);
  sp_node *variable = sp_node_of(value);
  if (SP_UNLIKELY(!sp_bind_quickly(variable, term))) return bind_apart(value, term);
  bool is_for_all = variable->head == SP_HEAD(SP_SYMBOL_FORWARD, 1);
  return is_for_all && sp_is_loose(value) ? SP_TRUE : hold_leaves(term);
}

sp_value sp_match(sp_value pattern, sp_value argument) {
  sp_value match = sp_new_match();
  if (solve((equations){pattern, argument, match, SP_NIL})) return sp_evaluate(match);
  if (sp_given_up()) return SP_INTERRUPTED;
  return sp_save_node(
      sp_new_function2(SP_SYMBOL_SEQUENCE, sp_view.level, sp_interruption.pending, match));
}

sp_value sp_step_unify(sp_node *self) {
  SP_PART(LOGIC);
  if (SP_STACK_EXHAUSTED()) return sp_save_node((sp_value)self);
  uint32_t outer = sp_open_node(self);
  return sp_close_node(self, outer, solve(load((sp_value)self)));
}
