/* Info tables: one for each symbol, in an array that is made of the generated program's ranges. */
#ifndef SP_SYMBOLS_H
#define SP_SYMBOLS_H

#include "graph/node.h"

/* Evaluates a node to head normal form, or returns SP_INTERRUPTED. */
typedef sp_value sp_step(sp_node *self);

/* Calls a partial application's function with the arguments that it lacked. */
typedef sp_value sp_entry(sp_node *self, sp_value first, sp_value second, sp_value third);

typedef enum {
  SP_KIND_RUNTIME,
  SP_KIND_FUNCTION,
  SP_KIND_CONTINUATION,
  SP_KIND_RETURN, /* a continuation whose first field is the call that it waits for */
  SP_KIND_CONSTRUCTOR,
  SP_KIND_PARTIAL,
  SP_KIND_ACTION, /* a partial application that lacks only the world */
} sp_kind;

/* What a function may do, by itself or through those that it names. */
enum {
  SP_VARIES = 1, /* make a choice or a variable, or search */
  SP_ACTS = 2,   /* have an effect while a value is evaluated: unsafe IO, or lazy input */
};

typedef struct {
  sp_step *step;
  union {
    sp_step *resume; /* of a continuation */
    sp_entry *entry; /* of a partial application that lacks at most SP_MAX_APPLY arguments */
  };
  const char *name; /* a constructor's is followed by a NUL and the name of its module */
  uint16_t size;    /* its fields */
  union {
    uint16_t siblings; /* the number of constructors of a constructor's type */
    uint16_t room; /* the fields that a function's or a continuation's node must have room for */
  };
  /* A constructor's place in its type; a continuation's resumption point. A function that only
   * returns a field of its argument is a *selector*, and has 1 more than that field's place. */
  uint16_t index;
  uint16_t missing : 11; /* the arguments that a partial application lacks, otherwise 0 */
  uint16_t kind : 3;
  uint16_t hazards : 2;
} sp_info;

/* A partial application's symbol is followed by the one that holds one more argument. Only a
 * program of one unit defines this. */
extern SP_INTERNAL const sp_info sp_symbol_table[];

/* The same table, by a way that the C compiler cannot follow. It would take each function that uses
 * the table to refer to every function in it, and need cubic time for the graph of calls. */
extern SP_INTERNAL const sp_info *sp_symbols;
void sp_find_symbols(void);

/* The info tables of consecutive symbols. There may be gaps between ranges. */
typedef struct {
  uint32_t first, count;
  const sp_info *infos;
} sp_range;

#define SP_RANGE(first, count, infos) \
  &(const sp_range) { first, count, infos }

/* What a goal may do besides having values. */
typedef enum {
  SP_GOAL_PURE,
  SP_GOAL_ACTION, /* it may be an action */
  SP_GOAL_WRITES, /* it has unsafe IO, and all its effects are output to open handles */
  SP_GOAL_READS,  /* it has unsafe IO, and other effects */
} sp_goal_kind;

/* Parts of the runtime that the scheduler or the printer names, but that a program may never reach.
 */
enum {
  SP_PART_LOGIC = 1, /* variables, unification and threads */
  SP_PART_SETS = 2,
  SP_PART_CATCH = 4,
  SP_PART_FLOATS = 8,
  SP_PART_FORKS = 16,
};

typedef struct {
  uint32_t goal; /* a function of no arguments */
  sp_goal_kind goal_kind;
  uint32_t symbol_count;
  bool counts_steps;
  bool binds_lazily; /* it has `=:<=`, so a variable may stand for an unevaluated term */
  unsigned parts;
  const sp_range *const *ranges;
  size_t range_count;
  const struct sp_observer *observer; /* NULL but in a build with --trace or --profile */
  /* Pairs of names up to a NULL: a function of the library that may fork, and the user's functions
   * that it may do so for. NULL if there are none. */
  const char *const *users;
} sp_program_info;

extern SP_INTERNAL const sp_program_info sp_program;

/* Starts a function of that part. In a program without it, link-time optimisation then drops the
 * function's code, and all that only it needs. */
#define SP_PART(part) \
  if (!(sp_program.parts & SP_PART_##part)) __builtin_trap()

/* Generated code that has few functions can afford to name the table, which saves it a load. */
#ifndef SP_FEW_FUNCTIONS
#define SP_FEW_FUNCTIONS 0
#endif

SP_INLINE const sp_info *sp_info_of(const sp_node *node) {
  return &(SP_FEW_FUNCTIONS ? sp_symbol_table : sp_symbols)[sp_symbol_of(node)];
}

SP_INLINE bool sp_is_continuation(const sp_info *info) {
  return info->kind == SP_KIND_CONTINUATION || info->kind == SP_KIND_RETURN;
}

/* The fields that a node with this head must have room for, if it is no value. */
SP_INLINE uint32_t sp_room_of(const sp_node *node) {
  const sp_info *info = sp_info_of(node);
  uint32_t room = sp_is_continuation(info) ? info->room : sp_size_of(node);
  return room < SP_MIN_ROOM ? SP_MIN_ROOM : room;
}

/* The symbol of a constructor with or without fields, or of any other node. */
SP_INLINE uint32_t sp_value_symbol(sp_value value) {
  return sp_is_node(value) ? sp_symbol_of(sp_node_of(value)) : (uint32_t)(value >> 3);
}

SP_INLINE bool sp_has_kind(sp_value value, sp_kind kind) {
  return (sp_is_node(value) || sp_is_nullary(value)) &&
         sp_symbols[sp_value_symbol(value)].kind == kind;
}

#endif
