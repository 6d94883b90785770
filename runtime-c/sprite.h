/* All that generated code needs. It defines five switches first:
 *
 *   SP_SEARCHES       the program can fork. Otherwise every level is 0.
 *   SP_COUNTS_STEPS   every loop is interrupted in the end, as a search or a try (early.h) needs.
 *   SP_VARIABLES      the program has free variables. Otherwise a head normal form is a value.
 *   SP_FEW_FUNCTIONS  see symbols.h.
 *   SP_COMPACT        see node.h.
 *
 * What the code does most is macros, since compact code is not optimised. Every header of C's
 * library that is included here adds to the time of every build.
 */
#ifndef SP_SPRITE_H
#define SP_SPRITE_H

#include "eval/apply.h"
#include "eval/calls.h"
#include "eval/choices.h"
#include "eval/constants.h"
#include "eval/early.h"
#include "eval/loans.h"
#include "eval/normalise.h"
#include "eval/plan.h"
#include "eval/unify.h"
#include "eval/variables.h"
#include "host/infos.h"
#include "numbers/arithmetic.h"
#include "observers/profile.h"
#include "observers/reasons.h"
#include "observers/trace.h"
#include "os/output.h"
#include "search/actions.h"
#include "search/conjunction.h"
#include "sets/sets.h"

int sp_main(int argc, char **argv);

#ifndef SP_SEARCHES
#define SP_SEARCHES 1
#define SP_COUNTS_STEPS 1
#define SP_VARIABLES 1
#endif

/* A host may pass a float to a goal that makes none. */
#ifdef SP_EMBED
#define SP_HOSTS_PARTS SP_PART_FLOATS
#else
#define SP_HOSTS_PARTS 0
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
  _Pragma("GCC diagnostic ignored \"-Wunused-function\"")          \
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
/* A big integer is written in pieces of 64 bits, each of which is one limb or two. */
#define SP_STATIC_BIG(pieces)                     \
  const struct __attribute__((aligned(8))) {      \
    uint32_t head, mark, length, negative;        \
    sp_limb limb[(pieces) * (64 / SP_LIMB_BITS)]; \
  }
#define SP_LIMBS_FOR(bits) (((bits) + SP_LIMB_BITS - 1) / SP_LIMB_BITS)
#if SP_LIMB_BITS == 64
#define SP_PIECE(piece) UINT64_C(piece)
#else
#define SP_PIECE(piece) (sp_limb) UINT64_C(piece), (sp_limb)(UINT64_C(piece) >> 32)
#endif
#define SP_STATIC(symbol, size) SP_VALUE_HEAD(symbol, size), SP_MARK_STATIC

#define SP_CELL(name, head, tail) \
  static SP_STATIC_NODE(2) name = {SP_STATIC(SP_SYMBOL_CONS, 2), {head, tail}}

/* An integer that is small on 64-bit targets and big on the others. */
#if UINTPTR_MAX > UINT32_MAX
#define SP_WIDE(integer, big) SP_SMALL(INT64_C(integer))
#else
#define SP_WIDE(integer, big) ((sp_value)&big)
#endif

#define SP_HERE (SP_SEARCHES ? sp_view.level : 0)

/* Fields. SP_LOAD2(node, 1, a, b) sets a and b to the fields from 1 on, and SP_STORE2 the reverse.
 */

#define SP_FIELD(value, index) (((sp_node *)(value))->field[index])

/* clang-format off */
#define SP_LOAD1(node, at, a)      a = SP_FIELD(node, at)
#define SP_LOAD2(node, at, a, ...) SP_LOAD1(node, at, a); SP_LOAD1(node, at + 1, __VA_ARGS__)
#define SP_LOAD3(node, at, a, ...) SP_LOAD1(node, at, a); SP_LOAD2(node, at + 1, __VA_ARGS__)
#define SP_LOAD4(node, at, a, ...) SP_LOAD1(node, at, a); SP_LOAD3(node, at + 1, __VA_ARGS__)
#define SP_LOAD5(node, at, a, ...) SP_LOAD1(node, at, a); SP_LOAD4(node, at + 1, __VA_ARGS__)
#define SP_LOAD6(node, at, a, ...) SP_LOAD1(node, at, a); SP_LOAD5(node, at + 1, __VA_ARGS__)
#define SP_STORE1(node, at, a)      SP_FIELD(node, at) = a
#define SP_STORE2(node, at, a, ...) SP_STORE1(node, at, a); SP_STORE1(node, at + 1, __VA_ARGS__)
#define SP_STORE3(node, at, a, ...) SP_STORE1(node, at, a); SP_STORE2(node, at + 1, __VA_ARGS__)
#define SP_STORE4(node, at, a, ...) SP_STORE1(node, at, a); SP_STORE3(node, at + 1, __VA_ARGS__)
#define SP_STORE5(node, at, a, ...) SP_STORE1(node, at, a); SP_STORE4(node, at + 1, __VA_ARGS__)
#define SP_STORE6(node, at, a, ...) SP_STORE1(node, at, a); SP_STORE5(node, at + 1, __VA_ARGS__)
/* clang-format on */

/* Building. One block serves several nodes. Each is placed after so many nodes and fields. */

SP_INLINE sp_value *sp_block(size_t words) { return (sp_value *)sp_allocate(words); }

#define SP_SPAN(nodes, fields) ((nodes)*SP_NODE_WORDS(0) + (fields))
#define SP_BLOCK(nodes, fields) block = sp_block(SP_SPAN(nodes, fields))
#define SP_PLACE(node, offset, first, second)                         \
  node = (sp_value)(block + offset), ((sp_node *)node)->head = first, \
  ((sp_node *)node)->mark = second
#define SP_DATA(node, nodes, fields, symbol, size) \
  SP_PLACE(node, SP_SPAN(nodes, fields), SP_VALUE_HEAD(symbol, size), SP_VARIABLES ? SP_HERE : 0)
#define SP_THUNK(node, nodes, fields, symbol, size) \
  SP_PLACE(node, SP_SPAN(nodes, fields), SP_HEAD(symbol, size ? size : 1), SP_HERE)

#define SP_FREE(node, nodes, fields) \
  node = sp_place_free((sp_node *)(block + SP_SPAN(nodes, fields)), SP_HERE)

#define SP_BOOL(truth) ((truth) ? SP_TRUE : SP_FALSE)

/* Matching. */

#define SP_HEAD_OF(value) (((const sp_node *)(value))->head)
#define SP_HAS_HEAD(value, symbol, size) (SP_HEAD_OF(value) == SP_VALUE_HEAD(symbol, size))
/* A C compiler would guess the opposite, and lay out a loop over a list for its end. */
#define SP_IS_NODE(value) __builtin_expect_with_probability(((value)&3) == 0, 1, 0.75)
#define SP_IS_VALUE(value) \
  (!SP_IS_NODE(value) || __builtin_expect_with_probability(SP_HEAD_OF(value) & 1, 1, 0.8))
/* The same for what is always a node: a Float or a record. */
#define SP_IS_EVALUATED(value) SP_LIKELY(SP_HEAD_OF(value) & 1)
/* SP_IS_VALUE for an Int, in a form from which the C compiler learns whether it is small. */
#define SP_IS_INTEGER(value) (SP_LIKELY((value)&1) || SP_UNLIKELY(SP_HEAD_OF(value) & 1))
#define SP_ASSUME_SMALL(value) \
  if (!((value)&1)) __builtin_unreachable()

#define SP_TEST_VALUE(value) SP_BOOL(SP_IS_VALUE(value) || sp_value_behind(value))
#define SP_TEST_NORMAL(value) SP_BOOL(sp_is_normal(value))

/* Whether a variable holds a value, or a node that stands for one; it then holds that. A link that
 * would raise the level is not followed, since tasks might then share less. */
SP_INLINE bool sp_peek_behind(sp_value *variable) {
  const sp_node *node = sp_node_of(*variable);
  if (node->head != SP_HEAD(SP_SYMBOL_FORWARD, 1)) {
    if (!SP_SEARCHES || sp_symbol_of(node) != SP_SYMBOL_LINK) return false;
    if (sp_level_of(node) > sp_view.level || !sp_is_value(node->field[0])) return false;
    sp_depend(sp_level_of(node));
  }
  return sp_is_value(*variable = node->field[0]);
}

SP_INLINE bool sp_peek(sp_value *variable) {
  return sp_is_value(*variable) || sp_peek_behind(variable);
}

SP_INLINE bool sp_peek_small(sp_value *variable) {
  return SP_LIKELY(sp_is_small(*variable)) || (sp_peek_behind(variable) && sp_is_small(*variable));
}

/* The start of a function's jump table. Entering a node does what its tag calls for. */
/* clang-format off */
#define SP_RESERVED_TAGS                                                 \
  [SP_TAG_FORWARD]  = &&to_follow,   [SP_TAG_LINK]      = &&to_follow,   \
  [SP_TAG_MATCHED]  = &&to_evaluate, [SP_TAG_CHOICE]    = &&to_evaluate, \
  [SP_TAG_FAILURE]  = &&to_evaluate, [SP_TAG_FREE]      = &&to_evaluate, \
  [SP_TAG_FUNCTION] = &&to_evaluate, [SP_TAG_ILL_TYPED] = &&to_no_match
/* For what has been evaluated before. */
#define SP_RESERVED_TAGS_OF_VALUE [0 ... SP_TAG_ILL_TYPED] = &&to_no_match
/* clang-format on */

/* The same for a `switch`, with the constructors from one place in their type to another. */
#define SP_UNEVALUATED case SP_TAG_FORWARD ... SP_TAG_FUNCTION
#define SP_CASES(first, last) case SP_TAG_CONSTRUCTOR + first... SP_TAG_CONSTRUCTOR + last

/* The index into a case's jump table, for a type of `count` constructors from `first` on. */
SP_INLINE size_t sp_tag(sp_value value, uint32_t first, uint32_t count) {
  uint32_t symbol = sp_value_symbol(value);
  if (symbol - first < count) return SP_TAG_CONSTRUCTOR + (symbol - first);
  if (!sp_is_node(value)) return SP_TAG_ILL_TYPED;
  if (symbol < SP_TAG_FUNCTION) return symbol;
  SP_KEEP_APART(); /* or the constant would take a register all through the function */
  return SP_TAG_FUNCTION;
}

/* The value that a forwarding node or a link stands for, or 0 if that is further on. */
SP_INLINE sp_value sp_follow_once(sp_value node) {
  if (SP_SEARCHES) return sp_value_behind(node);
  return sp_is_value(sp_first(node)) ? sp_first(node) : 0;
}

/* These take a node towards a value. The second narrows a variable, and the third waits for it. */

SP_INLINE sp_value sp_force(sp_value node) {
  if (!SP_SEARCHES) {
    bool is_known =
        SP_HEAD_OF(node) == SP_HEAD(SP_SYMBOL_FORWARD, 1) && sp_is_value(sp_first(node));
    return is_known ? sp_first(node) : sp_enter(node);
  }
  return SP_VARIABLES ? sp_enter_in_search(node) : sp_enter_unless_linked(node);
}

SP_INLINE sp_value sp_need(sp_value node, sp_value alternatives) {
  sp_value value = sp_value_behind(node);
  return value ? value : sp_need_in_search(node, alternatives);
}

SP_INLINE sp_value sp_await(sp_value node, const char *primitive) {
  sp_value value = sp_value_behind(node);
  return value ? value : sp_await_in_search(node, primitive);
}

/* The slow path (evaluate.h). A function stores its point N at `save_N`, and resumes at `resume_N`.
 */

#define SP_LOCALS() sp_value result, *block

#define SP_POLL() \
  SP_UNLIKELY(sp_stack_pointer() < (SP_COUNTS_STEPS ? ++sp_poll.limit : sp_poll.limit))

/* For a quick loop that builds no data. It polls once in so many rounds, counted in a register. */
enum { SP_QUIET_ROUNDS = 32 };
#define SP_COUNT_ROUNDS() result = SP_QUIET_ROUNDS
#define SP_POLL_SELDOM()       \
  (SP_UNLIKELY(!--result) && \
   (SP_COUNT_ROUNDS(), sp_poll.limit += SP_COUNTS_STEPS ? SP_QUIET_ROUNDS - 1 : 0, SP_POLL()))

/* clang-format off */
#define SP_POLL_ON_ENTRY() if (SP_POLL()) goto polled; resume_0:
#define SP_MIND_STACK()    if (SP_STACK_EXHAUSTED()) goto save_0; resume_0:
#define SP_POLLED()        polled: if (!sp_frames.resuming) goto save_0; switch (sp_resumption())

#define SP_CHECK(value, point) if (SP_UNLIKELY(!(value))) goto save_##point
#define SP_FORCE(kind, value, point) \
  if (!SP_IS_##kind(value)) { SP_CHECK(result = sp_force(value), point); value = result; }
#define SP_NEED(value, call, point, again) SP_CHECK(result = call, point); value = result; goto again

/* Ahead of a jump table. A function node is entered at once. Where there are variables, most
 * other nodes are bound ones, and are followed. The rest go through the table. */
#define SP_ENTER_IF_CALL(value, point)                                     \
  if (!SP_IS_VALUE(value)) {                                               \
    if (SP_LIKELY(SP_HEAD_OF(value) >= SP_HEAD(SP_TAG_FUNCTION, 0))) {     \
      enter: SP_CHECK(result = sp_enter(value), point); value = result;    \
      if (SP_VARIABLES && SP_UNLIKELY(!SP_IS_VALUE(value))) goto dispatch; \
    } else if (SP_VARIABLES && (result = sp_value_behind(value))) {        \
      value = result;                                                      \
    } else goto dispatch;                                                  \
  }                                                                        \
  entered:
/* The table leads into other code only through one of these. The C compiler cannot move registers
 * on the edge from a computed goto, and would otherwise do so on the quick path. LLVM 14 even
 * miscompiles such an edge if its target can be reached in another way too. */
#define SP_HOP(label) SP_KEEP_APART(); goto label
/* A value that has been found goes to the tests ahead of the table, as any other does. The C compiler
 * then knows what can reach the table, and has less to compile. */
#define SP_FOLLOW(value) if ((result = sp_follow_once(value))) { value = result; goto entered; }
/* clang-format on */

#define SP_PENDING sp_interruption.pending
#define SP_RESTORED sp_frames.restored
#define SP_RETURNED sp_frames.returned
#define SP_SAVE(symbol, ...) SP_SAVE_FIVE(symbol, __VA_ARGS__, 0, 0, 0, 0, 0)
#define SP_SAVE_FIVE(symbol, a, b, c, d, e, ...) sp_save(symbol, a, b, c, d, e)

/* What a function returns that calculates a float. Both parts come back in registers. */
typedef struct {
  double number;
  sp_value is_there; /* or else SP_INTERRUPTED */
} sp_float_result;

SP_INLINE sp_float_result sp_float(double number) { return (sp_float_result){number, 1}; }
SP_INLINE sp_float_result sp_no_float(sp_value zero) { return (sp_float_result){0, zero}; }

SP_INLINE sp_value sp_box_float(sp_float_result result) {
  return result.is_there ? sp_new_float(result.number) : SP_INTERRUPTED;
}

/* clang-format off */
#define SP_CALL_FLOAT(variable, call, point) \
  { sp_float_result got = call; SP_CHECK(got.is_there, point); variable = got.number; }
/* clang-format on */

/* Nothing polls on the way back from a recursion. So a function that has done costly work, such as
 * a product of big integers, passes its result through one of these. If the work has used up the
 * time slice, the function is interrupted with the result in hand. */

SP_INLINE sp_value sp_or_pause(sp_value result) {
  if (SP_LIKELY(!sp_poll.is_overdrawn) || !result) return result;
  SP_PENDING = result;
  return SP_INTERRUPTED;
}

SP_INLINE sp_float_result sp_or_pause_float(sp_float_result result) {
  return SP_LIKELY(!sp_poll.is_overdrawn) ? result : sp_no_float(sp_or_pause(sp_box_float(result)));
}

SP_INLINE sp_value sp_or_pause_loan(sp_value result) {
  return SP_LIKELY(!sp_poll.is_overdrawn) ? result : sp_or_pause(sp_keep_loan(result));
}

/* The same for a call that must stay a tail call as long as no pause is due. */
#define SP_TAIL_CALL(or_pause, call) (SP_UNLIKELY(sp_poll.is_overdrawn) ? or_pause(call) : (call))

/* `sp_last_add` is `sp_int_add` as a function's result, and so on. */
SP_DEFINE_OPERATIONS(sp_last, sp_or_pause)

/* A run: cells that a producer makes ahead of need. `hole` is the field that the next one goes to.
 */
/* clang-format off */
#define SP_APART              __attribute__((noinline))
#define SP_RUN()              sp_value first, *hole = &first; int rounds = 8
#define SP_APPEND(cell, next) *hole = cell, hole = &SP_FIELD(cell, next)
#define SP_END_RUN(rest)      return *hole = rest, first
/* clang-format on */

/* What a partial application is entered by. The call has its fields as `held`. */
#define SP_ENTRY(name, call)                                                \
  static sp_value name(sp_node *self, sp_value a, sp_value b, sp_value c) { \
    const sp_value *held = self->field;                                     \
    return call;                                                            \
  }

/* Step functions. Each begins with `sp_begin` and ends with `sp_update` or `sp_rewrite`. */

/* clang-format off */
#define SP_STEP()      uint32_t outer = sp_begin(self); SP_LOCALS()
#define SP_DONE(value) do { result = value; goto done; } while (0)
/* clang-format on */

SP_INLINE uint32_t sp_begin(const sp_node *self) { return SP_SEARCHES ? sp_open_node(self) : 0; }

/* The step function of the continuations of a function that takes arguments. */
#define SP_RESUMER(name, call)               \
  static sp_value name(sp_node *self) {      \
    uint32_t outer = sp_begin(self);         \
    return sp_close_node(self, outer, call); \
  }

SP_INLINE sp_value sp_update(sp_node *self, uint32_t outer, sp_value result) {
  if (SP_UNLIKELY(!result || self->mark != SP_HERE)) return sp_update_slowly(self, outer, result);
  self->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
  self->field[0] = result;
  if (SP_SEARCHES) sp_view.level = outer;
  return result;
}

/* Overwrites the redex with a float, which spares its readers a forwarding node. */
SP_INLINE sp_value sp_rewrite_float(sp_node *self, uint32_t outer, double number) {
  if (SP_UNLIKELY(self->mark != SP_HERE))
    return sp_update_slowly(self, outer, sp_new_float(number));
  sp_set_header(self, SP_FLOAT_HEAD, 0);
  memcpy(self->field, &number, sizeof number);
  if (SP_SEARCHES) sp_view.level = outer;
  return (sp_value)self;
}

/* For the result of an external function, whose type the compiler does not know. */
SP_INLINE sp_value sp_update_or_rewrite(sp_node *self, uint32_t outer, sp_value result) {
  bool is_float = result && sp_is_node(result) && SP_HEAD_OF(result) == SP_FLOAT_HEAD;
  return is_float ? sp_rewrite_float(self, outer, sp_float_of(result))
                  : sp_update(self, outer, result);
}

/* Overwrites the redex with a constructor that it has room for. */
SP_INLINE sp_value sp_rewrite(sp_node *self, uint32_t outer, uint32_t symbol, uint32_t size,
                              sp_value first, sp_value second, sp_value third, sp_value fourth) {
  if (SP_UNLIKELY(self->mark != SP_HERE)) {
    if (size > 2) sp_overflow[0] = third;
    if (size > 3) sp_overflow[1] = fourth;
    return sp_rewrite_slowly(self, outer, SP_VALUE_HEAD(symbol, size), first, second);
  }
  self->field[0] = first;
  if (size > 1) self->field[1] = second;
  if (size > 2) self->field[2] = third;
  if (size > 3) self->field[3] = fourth;
  self->head = SP_VALUE_HEAD(symbol, size);
  if (SP_SEARCHES) sp_view.level = outer;
  return (sp_value)self;
}

#endif
