/* What a generated program makes its info tables from (symbols.h). */
#ifndef SP_INFOS_H
#define SP_INFOS_H

#include "eval/variables.h"

sp_step sp_step_indirection, sp_step_choice, sp_step_failure, sp_step_loop, sp_step_apply,
    sp_step_normalise, sp_step_unify, sp_step_match, sp_step_both, sp_step_join, sp_step_sequence,
    sp_step_catch, sp_step_raise, sp_step_commit, sp_step_subsearch, sp_step_value;

#define SP_RUNTIME_INFO(text, function) \
  { .step = function, .name = text, .kind = SP_KIND_RUNTIME }
#define SP_SITE_INFO(text) SP_RUNTIME_INFO(text, NULL) /* no node has it: see choices.h */
#define SP_FUNCTION_INFO(text, function, arity, may)                                            \
  {                                                                                             \
    .step = function, .name = text, .size = arity,                                              \
    .room = arity < SP_MIN_ROOM ? SP_MIN_ROOM : arity, .kind = SP_KIND_FUNCTION, .hazards = may \
  }
#define SP_SELECTOR_INFO(text, function, place)                                         \
  {                                                                                     \
    .step = function, .name = text, .size = 1, .room = SP_MIN_ROOM, .index = place + 1, \
    .kind = SP_KIND_FUNCTION                                                            \
  }
#define SP_POINT_INFO(sort, text, function, point, saved, capacity, may)               \
  {                                                                                    \
    .step = SP_KIND_##sort == SP_KIND_RETURN ? sp_step_return : sp_step_resume,        \
    .resume = function, .name = text, .size = saved, .room = capacity, .index = point, \
    .kind = SP_KIND_##sort, .hazards = may                                             \
  }
#define SP_CONSTRUCTOR_INFO(text, module, arity, place, count)                         \
  {                                                                                    \
    .step = sp_step_value, .name = text "\0" module, .size = arity, .siblings = count, \
    .index = place, .kind = SP_KIND_CONSTRUCTOR                                        \
  }
#define SP_PARTIAL_INFO(sort, text, function, held, lacked, may)                             \
  {                                                                                          \
    .step = sp_step_value, .entry = function, .name = text, .size = held, .missing = lacked, \
    .kind = SP_KIND_##sort, .hazards = may                                                   \
  }

/* The start of every program's table. The compiler adds the constructors. */
#define SP_RUNTIME_INFOS                                                    \
  [SP_SYMBOL_FORWARD] = SP_RUNTIME_INFO("forward", sp_step_indirection),    \
  [SP_SYMBOL_LINK] = SP_RUNTIME_INFO("link", sp_step_indirection),          \
  [SP_SYMBOL_MATCHED] = SP_RUNTIME_INFO("matched", sp_step_indirection),    \
  [SP_SYMBOL_CHOICE] = SP_RUNTIME_INFO("?", sp_step_choice),                \
  [SP_SYMBOL_FAILURE] = SP_RUNTIME_INFO("failed", sp_step_failure),         \
  [SP_SYMBOL_FREE] = SP_RUNTIME_INFO("free", sp_step_free),                 \
  [SP_SYMBOL_MOVED] = SP_RUNTIME_INFO("moved", sp_step_value),              \
  [SP_SYMBOL_LOOP] = SP_RUNTIME_INFO("loop", sp_step_loop),                 \
  [SP_SYMBOL_APPLY] = SP_RUNTIME_INFO("apply", sp_step_apply),              \
  [SP_SYMBOL_NORMALISE] = SP_RUNTIME_INFO("normalForm", sp_step_normalise), \
  [SP_SYMBOL_UNIFY] = SP_RUNTIME_INFO("=:=", sp_step_unify),                \
  [SP_SYMBOL_MATCH] = SP_RUNTIME_INFO("=:<=", sp_step_match),               \
  [SP_SYMBOL_BOTH] = SP_RUNTIME_INFO("&", sp_step_both),                    \
  [SP_SYMBOL_JOIN] = SP_RUNTIME_INFO("&", sp_step_join),                    \
  [SP_SYMBOL_SEQUENCE] = SP_RUNTIME_INFO("seq", sp_step_sequence),          \
  [SP_SYMBOL_CATCH] = SP_RUNTIME_INFO("catch", sp_step_catch),              \
  [SP_SYMBOL_RAISE] = SP_RUNTIME_INFO("raise", sp_step_raise),              \
  [SP_SYMBOL_COMMIT] = SP_RUNTIME_INFO("commit", sp_step_commit),           \
  [SP_SYMBOL_SUBSEARCH] = SP_RUNTIME_INFO("allValues", sp_step_subsearch),  \
  [SP_SYMBOL_FLOAT] = SP_RUNTIME_INFO("Float", sp_step_value),              \
  [SP_SYMBOL_BIG] = SP_RUNTIME_INFO("Int", sp_step_value),                  \
  [SP_SYMBOL_REFERENCE] = SP_RUNTIME_INFO("IORef", sp_step_value),          \
  [SP_SYMBOL_RECORD] = SP_RUNTIME_INFO("record", sp_step_value)

#endif
