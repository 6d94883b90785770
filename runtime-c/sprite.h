/* All that generated code needs. It defines three switches first:
 *
 *   SP_SEARCHES       the program can fork. Otherwise every level is 0, and steps are not counted.
 *   SP_VARIABLES      the program has free variables. Otherwise a head normal form is a value.
 *   SP_FEW_FUNCTIONS  see symbols.h.
 */
#ifndef SP_SPRITE_H
#define SP_SPRITE_H

#include <math.h>

#include "actions.h"
#include "apply.h"
#include "arithmetic.h"
#include "conjunction.h"
#include "handles.h"
#include "normalise.h"
#include "plan.h"
#include "reflect.h"
#include "sprite_embed.h"
#include "subsearch.h"
#include "unify.h"
#include "variables.h"

#ifndef SP_SEARCHES
#define SP_SEARCHES 1
#define SP_VARIABLES 1
#endif

/* Results must not depend on whether the target can fuse a multiplication and an addition. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#else
#pragma GCC optimize("fp-contract=off")
#endif

/* Generated code declares what it may need, and resumes with registers that it then overwrites. */
#ifdef __clang__
#define SP_IGNORE_UNINITIALISED _Pragma("GCC diagnostic ignored \"-Wuninitialized\"")
#else
#define SP_IGNORE_UNINITIALISED _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"")
#endif
/* clang-format off */
#define SP_BEGIN_GENERATED                                         \
  _Pragma("GCC diagnostic push")                                   \
  _Pragma("GCC diagnostic ignored \"-Wunused-label\"")             \
  _Pragma("GCC diagnostic ignored \"-Wunused-parameter\"")         \
  _Pragma("GCC diagnostic ignored \"-Wunused-variable\"")          \
  _Pragma("GCC diagnostic ignored \"-Wunused-const-variable\"")    \
  _Pragma("GCC diagnostic ignored \"-Wunused-but-set-variable\"")  \
  _Pragma("GCC diagnostic ignored \"-Wunused-but-set-parameter\"") \
  _Pragma("GCC diagnostic ignored \"-Winfinite-recursion\"")       \
  _Pragma("GCC diagnostic ignored \"-Wtautological-compare\"")     \
  SP_IGNORE_UNINITIALISED
/* clang-format on */
#define SP_END_GENERATED _Pragma("GCC diagnostic pop")

/* For a function whose locals would keep its callers from making tail calls. */
#define SP_OUT_OF_LINE static __attribute__((noinline))

/* Static data. */

#define SP_STATIC_NODE(size) \
  const struct {             \
    uint32_t head, mark;     \
    sp_value field[size];    \
  }
#define SP_STATIC_FLOAT  \
  const struct {         \
    uint32_t head, mark; \
    double number;       \
  }
#define SP_STATIC_BIG(limbs) \
  const struct __attribute__((aligned(8))) { uint32_t head, mark, length, negative, limb[limbs]; }
#define SP_STATIC(symbol, size) SP_VALUE_HEAD(symbol, size), SP_MARK_STATIC

/* An integer that is small on 64-bit targets and big on the others. */
#if UINTPTR_MAX > UINT32_MAX
#define SP_WIDE(integer, big) SP_SMALL(INT64_C(integer))
#else
#define SP_WIDE(integer, big) ((sp_value)&big)
#endif

SP_INLINE uint32_t sp_here(void) { return SP_SEARCHES ? sp_level : 0; }

#define SP_POLL() \
  SP_UNLIKELY(sp_stack_pointer() < (SP_SEARCHES ? ++sp_stack_limit : sp_stack_limit))

/* Building. One allocation serves several nodes, which are placed one after another. */

#define SP_SPAN(nodes, fields) ((nodes)*SP_NODE_WORDS(0) + (fields))

SP_INLINE sp_value sp_place(sp_value *block, size_t offset, uint32_t head, uint32_t mark) {
  sp_set_header((sp_node *)(block + offset), head, mark);
  return (sp_value)(block + offset);
}

SP_INLINE sp_value *sp_block(size_t words) { return (sp_value *)sp_allocate(words); }

#define SP_FIELD(value, index) (sp_node_of(value)->field[index])

/* Matching. */

SP_INLINE uint32_t sp_head(sp_value value) { return sp_node_of(value)->head; }

/* `sp_is_value` for an Int, in a form from which the C compiler learns whether it is small. */
#define SP_IS_INTEGER(value) (SP_LIKELY(sp_is_small(value)) || SP_UNLIKELY(sp_head(value) & 1))

/* Whether a variable holds a value, or a node that has been overwritten with one; it then holds
 * that. */
SP_INLINE bool sp_peek(sp_value *variable) {
  if (sp_is_value(*variable)) return true;
  if (sp_head(*variable) != SP_HEAD(SP_SYMBOL_FORWARD, 1)) return false;
  return sp_is_value(*variable = sp_first(*variable));
}

SP_INLINE bool sp_peek_small(sp_value *variable) {
  if (SP_LIKELY(sp_is_small(*variable))) return true;
  if (sp_head(*variable) != SP_HEAD(SP_SYMBOL_FORWARD, 1)) return false;
  return sp_is_small(*variable = sp_first(*variable));
}

/* The start of a jump table. Entering a node does what its tag calls for. */
#define SP_RESERVED_TAGS(evaluate, fail)                                             \
  [SP_TAG_FUNCTION] = evaluate, [SP_TAG_CHOICE] = evaluate, [SP_TAG_FAILURE] = fail, \
  [SP_TAG_FREE] = evaluate

/* The index into a case's jump table, for a type of `count` constructors from `first` on. */
SP_INLINE unsigned sp_tag(sp_value value, uint32_t first, uint32_t count) {
  uint32_t symbol = sp_value_symbol(value);
  if (SP_LIKELY(symbol - first < count)) return SP_TAG_CONSTRUCTOR + (symbol - first);
  if (!sp_is_node(value)) return SP_TAG_FAILURE;
  return symbol == SP_SYMBOL_CHOICE ? SP_TAG_CHOICE
         : symbol == SP_SYMBOL_FREE ? SP_TAG_FREE
                                    : SP_TAG_FUNCTION;
}

/* Takes a node that is not a value towards one. A variable is narrowed, or with 0 waited for. */
SP_INLINE sp_value sp_need(sp_value node, sp_value alternatives) {
  if (SP_VARIABLES && SP_UNLIKELY(sp_head(node) == SP_FREE_HEAD))
    return sp_demand(node, alternatives);
  return sp_enter(node);
}

/* Step functions. Each begins with `sp_begin` and ends with `sp_update` or `sp_rewrite`. */

SP_INLINE uint32_t sp_begin(const sp_node *self) { return SP_SEARCHES ? sp_open_node(self) : 0; }

/* The step function of the continuations of a function that takes arguments. */
#define SP_RESUMER(name, call)               \
  static sp_value name(sp_node *self) {      \
    uint32_t outer = sp_begin(self);         \
    return sp_close_node(self, outer, call); \
  }

SP_INLINE sp_value sp_update(sp_node *self, uint32_t outer, sp_value result) {
  if (SP_UNLIKELY(!result || self->mark != sp_here())) return sp_update_slowly(self, outer, result);
  self->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
  self->field[0] = result;
  if (SP_SEARCHES) sp_level = outer;
  return result;
}

/* Overwrites the redex with a constructor that it has room for. */
SP_INLINE sp_value sp_rewrite(sp_node *self, uint32_t outer, uint32_t symbol, uint32_t size,
                              sp_value first, sp_value second, sp_value third, sp_value fourth) {
  if (SP_UNLIKELY(self->mark != sp_here())) {
    if (size > 2) sp_overflow[0] = third;
    if (size > 3) sp_overflow[1] = fourth;
    return sp_rewrite_slowly(self, outer, SP_VALUE_HEAD(symbol, size), first, second);
  }
  self->field[0] = first;
  if (size > 1) self->field[1] = second;
  if (size > 2) self->field[2] = third;
  if (size > 3) self->field[3] = fourth;
  self->head = SP_VALUE_HEAD(symbol, size);
  if (SP_SEARCHES) sp_level = outer;
  return (sp_value)self;
}

#endif
