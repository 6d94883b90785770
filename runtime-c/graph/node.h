/* Values and the nodes of the program graph. */
#ifndef SP_NODE_H
#define SP_NODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "abi.h"
#include "os/target.h"

/* Compact code calls the copies that compact.c makes: it compiles quickly, and they are optimised.
 */
#if defined SP_DEFINE_COPIES
#define SP_INLINE __attribute__((unused))
#elif !defined SP_COMPACT || !SP_COMPACT
#define SP_INLINE static inline __attribute__((always_inline, unused))
#elif defined __clang__
#define SP_INLINE extern inline __attribute__((gnu_inline, noinline))
#else
#define SP_INLINE extern inline __attribute__((gnu_inline))
#endif
#define SP_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SP_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* Keeps the C compiler from merging a piece of code with its neighbours. */
#define SP_KEEP_APART() __asm__ volatile("")

/* One word:
 *
 *   | integer          1 |   an integer that fits; one that does is never a node
 *   | symbol       0 1 0 |   a constructor with no fields
 *   | code point   1 1 0 |   a character
 *   | address        0 0 |   a node
 *
 * The word 0 is no value: code returns it when it was interrupted. */
typedef uintptr_t sp_value;

#define SP_INTERRUPTED ((sp_value)0)
#define SP_SMALL_MAX (INTPTR_MAX >> 1)
#define SP_SMALL_MIN (-SP_SMALL_MAX - 1)

/* These are macros because static data needs constant expressions. */
#define SP_SMALL(integer) (((sp_value)(integer) << 1) | 1)
#define SP_NULLARY(symbol) (((sp_value)(symbol) << 3) | 2)
#define SP_CHAR(code) (((sp_value)(code) << 3) | 6)
#define SP_HEAD(symbol, size) \
  ((uint32_t)(symbol) << SP_HEAD_SYMBOL_SHIFT | (uint32_t)(size) << SP_HEAD_SIZE_SHIFT)
#define SP_VALUE_HEAD(symbol, size) (SP_HEAD(symbol, size) | 1)

#define SP_FALSE SP_NULLARY(SP_SYMBOL_FALSE)
#define SP_TRUE SP_NULLARY(SP_SYMBOL_TRUE)
#define SP_NIL SP_NULLARY(SP_SYMBOL_NIL)
#define SP_UNIT SP_NULLARY(SP_SYMBOL_UNIT)
#define SP_NOTHING SP_NULLARY(SP_SYMBOL_NOTHING)
#define SP_CONS_HEAD SP_VALUE_HEAD(SP_SYMBOL_CONS, 2)
#define SP_FLOAT_HEAD SP_VALUE_HEAD(SP_SYMBOL_FLOAT, 0)
#define SP_BIG_HEAD SP_VALUE_HEAD(SP_SYMBOL_BIG, 0)

/* A node's mark:
 *
 *     31    30      29     28       0
 *   | old | aged | pinned |  level   |
 *
 * The level names the last decision of the search that the node depends on (fingerprint.h); in a
 * value it may be too low. Any flag makes the mark differ from every level, so one comparison tells
 * a step function whether it may simply overwrite its node. In an old node, `aged` means
 * remembered. */
#define SP_MARK_OLD UINT32_C(0x80000000)
#define SP_MARK_AGED UINT32_C(0x40000000)
#define SP_MARK_PINNED UINT32_C(0x20000000)
#define SP_MARK_LEVEL UINT32_C(0x1fffffff)
#define SP_MARK_STATIC UINT32_C(0xffffffff)

/* A constructor may have one of these in place of a level (terms.h). */
#define SP_LEVEL_NORMAL (SP_MARK_LEVEL - 3)
#define SP_LEVEL_GROUND (SP_MARK_LEVEL - 2)
#define SP_LEVEL_CONSTANT (SP_MARK_LEVEL - 1)

typedef struct sp_node {
  uint32_t head;
  uint32_t mark;
  sp_value field[];
} sp_node;

/* A digit of a big integer. It is a whole word where the C compiler has a type for the product of
 * two, unless SP_NARROW_LIMBS is defined. */
#if defined __SIZEOF_INT128__ && UINTPTR_MAX > UINT32_MAX && !defined SP_NARROW_LIMBS
#define SP_LIMB_BITS 64
typedef uint64_t sp_limb;
#else
#define SP_LIMB_BITS 32
typedef uint32_t sp_limb;
#endif

/* An integer too large for a word. The top limb is not zero. */
typedef struct __attribute__((may_alias)) sp_big {
  uint32_t head;
  uint32_t mark;
  uint32_t length;
  uint32_t negative;
  sp_limb limb[]; /* least significant first */
} sp_big;

/* Choices and free variables end in an id, kept as tagged integers of at most 30 bits each on a
 * 32-bit target. */
enum { SP_ID_FIELDS = sizeof(sp_value) == 8 ? 1 : 2 };

/* A choice holds its left and right alternatives. The low bits of its id field tell which of them
 * are function nodes that nothing else refers to. */
enum { SP_CHOICE_ID = 2, SP_CHOICE_SIZE = SP_CHOICE_ID + SP_ID_FIELDS };
enum { SP_FRESH_LEFT = 1, SP_FRESH_RIGHT = 2, SP_FRESH_BITS = 2 };

/* A variable holds its notes (variables.h), or nil if it has none. The low bits of its id field tell
 * whether it is ordered (order.h) and loose (terms.h). */
enum { SP_FREE_NOTES, SP_FREE_ID, SP_FREE_SIZE = SP_FREE_ID + SP_ID_FIELDS };
#define SP_FREE_HEAD SP_HEAD(SP_SYMBOL_FREE, SP_FREE_SIZE)

#define SP_WORDS(bytes) (((bytes) + sizeof(sp_value) - 1) / sizeof(sp_value))
#define SP_NODE_WORDS(fields) (SP_WORDS(sizeof(sp_node)) + (fields))
#define SP_FLOAT_WORDS SP_NODE_WORDS(SP_WORDS(sizeof(double)))
#define SP_BIG_WORDS(limbs) SP_WORDS(sizeof(sp_big) + (size_t)(limbs) * sizeof(sp_limb))

SP_INLINE bool sp_is_small(sp_value value) { return value & 1; }
SP_INLINE bool sp_is_node(sp_value value) { return (value & 3) == 0; }
SP_INLINE bool sp_is_nullary(sp_value value) { return (value & 7) == 2; }
SP_INLINE bool sp_is_char(sp_value value) { return (value & 7) == 6; }

SP_INLINE intptr_t sp_small_of(sp_value value) { return (intptr_t)value >> 1; }
SP_INLINE uint32_t sp_char_of(sp_value value) { return (uint32_t)(value >> 3); }
SP_INLINE sp_node *sp_node_of(sp_value value) { return (sp_node *)value; }
SP_INLINE const sp_big *sp_big_of(sp_value value) { return (const sp_big *)value; }
SP_INLINE sp_value sp_bool(bool truth) { return truth ? SP_TRUE : SP_FALSE; }

SP_INLINE double sp_float_of(sp_value value) {
  double number; /* nodes are aligned to a word only */
  memcpy(&number, sp_node_of(value)->field, sizeof number);
  return number;
}

SP_INLINE uint32_t sp_symbol_of(const sp_node *node) { return node->head >> SP_HEAD_SYMBOL_SHIFT; }
SP_INLINE uint32_t sp_size_of(const sp_node *node) {
  return node->head >> SP_HEAD_SIZE_SHIFT & SP_MAX_FIELDS;
}

/* Without the room that a function node may have to spare. */
SP_INLINE size_t sp_words_of(const sp_node *node) {
  size_t size = sp_size_of(node);
  if (SP_LIKELY(size)) return SP_NODE_WORDS(size);
  return node->head == SP_FLOAT_HEAD ? SP_FLOAT_WORDS
                                     : SP_BIG_WORDS(((const sp_big *)node)->length);
}

/* Whether evaluation has nothing to do here. A free variable is not a value. */
SP_INLINE bool sp_is_value(sp_value value) {
  return !sp_is_node(value) || (sp_node_of(value)->head & 1);
}

SP_INLINE bool sp_has_symbol(sp_value value, uint32_t symbol) {
  return sp_is_node(value) && sp_symbol_of(sp_node_of(value)) == symbol;
}

#endif
