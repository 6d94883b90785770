/* What the compiler and the runtime must agree on. The compiler's build reads this file, so each
 * number exists once. Sizes are in words: nothing here depends on the target. */
#ifndef SP_ABI_H
#define SP_ABI_H

/* Raised whenever generated C stops fitting an older runtime. */
enum { SP_ABI_VERSION = 9 };

/* A node's head:
 *
 *    31            12 11        1   0
 *   |     symbol     |   size    | value |
 *
 * `size` counts the fields that the collector scans. `value` is set in constructors, partial
 * applications and numbers: the nodes that evaluation never changes. */
enum {
  SP_HEAD_SIZE_SHIFT = 1,
  SP_HEAD_SYMBOL_SHIFT = 12,
  SP_MAX_FIELDS = 2047,
  SP_MAX_SYMBOLS = 1048576,
};

/* The bits of an integer that fit a tagged word on every target, its sign included. */
enum { SP_PORTABLE_INT_BITS = 31 };

/* The most arguments that one application passes. */
enum { SP_MAX_APPLY = 3 };

/* The values that `sp_save` takes as arguments, and the most fields that `sp_rewrite` writes. */
enum { SP_SAVE_ARGUMENTS = 5, SP_MAX_REWRITE = 4 };

/* The fields of a record that a function lends (eval/loans.h). */
enum { SP_MAX_LOAN = 12 };

/* Every function node has room for this many fields: a list cell fits in its place. */
enum { SP_MIN_ROOM = 2 };

/* The most constructors of one type. */
enum { SP_MAX_CONSTRUCTORS = 65535 };

/* The most workers of one search. */
enum { SP_MOST_JOBS = 512 };

/* What a case can meet. Constructor i of a type has the tag SP_TAG_CONSTRUCTOR + i, and the tags
 * before SP_TAG_FUNCTION are the symbols of those names. */
enum sp_tag {
  SP_TAG_FORWARD,
  SP_TAG_LINK,
  SP_TAG_MATCHED,
  SP_TAG_CHOICE,
  SP_TAG_FAILURE,
  SP_TAG_FREE,
  SP_TAG_FUNCTION,
  SP_TAG_ILL_TYPED,
  SP_TAG_CONSTRUCTOR,
};

/* The symbols that the runtime knows. A program's own follow from SP_FIRST_PROGRAM_SYMBOL. The
 * constructors of one type are consecutive, in the order of their declaration. */
enum sp_symbol {
  SP_SYMBOL_FORWARD, /* stands for its first field */
  SP_SYMBOL_LINK,    /* the same, for the tasks under one branch of the search */
  SP_SYMBOL_MATCHED, /* the same, as the binding of a functional pattern's variable */
  SP_SYMBOL_CHOICE,
  SP_SYMBOL_FAILURE,
  SP_SYMBOL_FREE,
  SP_SYMBOL_MOVED, /* only while the collector runs */
  SP_SYMBOL_LOOP,  /* a value that depends on itself */

  /* Functions of the runtime. */
  SP_SYMBOL_APPLY,
  SP_SYMBOL_NORMALISE,
  SP_SYMBOL_UNIFY,
  SP_SYMBOL_MATCH,
  SP_SYMBOL_BOTH,
  SP_SYMBOL_JOIN,
  SP_SYMBOL_SEQUENCE,
  SP_SYMBOL_CATCH,
  SP_SYMBOL_RAISE,
  SP_SYMBOL_COMMIT,
  SP_SYMBOL_SUBSEARCH,

  /* Values that are not constructors. */
  SP_SYMBOL_FLOAT,
  SP_SYMBOL_BIG,
  SP_SYMBOL_REFERENCE,
  SP_SYMBOL_RECORD, /* the scheduler's own data */

  SP_SYMBOL_FALSE,
  SP_SYMBOL_TRUE,
  SP_SYMBOL_NIL,
  SP_SYMBOL_CONS,
  SP_SYMBOL_UNIT,
  SP_SYMBOL_PAIR,
  SP_SYMBOL_NOTHING,
  SP_SYMBOL_JUST,
  SP_SYMBOL_IO_RESULT,
  SP_SYMBOL_IO_ERROR,
  SP_SYMBOL_USER_ERROR,
  SP_SYMBOL_FAIL_ERROR,
  SP_SYMBOL_NONDET_ERROR,
  SP_SYMBOL_TREE_VALUE,
  SP_SYMBOL_TREE_FAIL,
  SP_SYMBOL_TREE_OR,

  SP_FIRST_PROGRAM_SYMBOL,
};

/* How much of a set's list the code may look at: all, the first value, or whether there is one. */
typedef enum { SP_WANTS_ALL, SP_WANTS_FIRST, SP_WANTS_ANY } sp_wanted;

#endif
