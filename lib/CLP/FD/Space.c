#include "CLP/FD/building.h"
#include "CLP/FD/pages.h"
#include "CLP/FD/propagators.h"

static inline sp_value sp_fd_new_branch(const sp_value parts[SP_FD_FAN], int64_t winner) {
  return sp_as_constant(SP_CONSTRUCT(CLP_FD_Space_Branch, parts[0], parts[1], parts[2], parts[3],
                                     parts[4], parts[5], parts[6], parts[7], sp_from_int(winner)));
}

static sp_value sp_fd_next(int64_t variable) {
  if (variable == SP_FD_NO_WINNER) return SP_CONSTRUCT(CLP_FD_Space_Solved);
  sp_value range = SP_CONSTRUCT(CLP_FD_Space_Range, sp_from_int(sp_fd.model.variables[variable].id),
                                sp_from_int(sp_fd_range_of(variable)->low),
                                sp_from_int(sp_fd_range_of(variable)->high));
  return variable < sp_fd.model.header->labelled_variables
             ? SP_CONSTRUCT(CLP_FD_Space_Labelled, range)
             : SP_CONSTRUCT(CLP_FD_Space_Unlabelled, range);
}

/* Takes the numbers of the narrowings that Curry has to run. */
static sp_value sp_fd_due_in_curry(void) {
  sp_value due = sp_nil();
  for (sp_fd_agenda *agenda = &sp_fd.agendas[SP_FD_FOR_CURRY]; agenda->busy; sp_fd.work += 4)
    due = sp_cons(sp_from_int(sp_fd.model.propagators[sp_fd_take(agenda)].source), due);
  return due;
}

/* Propagates, unless a variable has been left with no value, and makes the `Outcome`. */
static sp_value sp_fd_settle(bool has_values) {
  sp_fd_outcome outcome = has_values ? sp_fd_propagate() : SP_FD_FAILED;
  if (outcome == SP_FD_FAILED) {
    sp_fd_clear_agendas();
    return sp_fd_charged(SP_CONSTRUCT(CLP_FD_Space_Failed));
  }
  sp_value due = sp_fd_due_in_curry(), state = sp_fd_store();
  if (outcome == SP_FD_AT_REST && due == sp_nil()) {
    sp_value next = sp_fd_next(sp_fd_winner_of(state));
    return sp_fd_charged(SP_CONSTRUCT(CLP_FD_Space_AtRest, state, next));
  }
  sp_value backlog = outcome == SP_FD_AT_REST ? sp_nothing() : sp_just(sp_fd_save_backlog());
  sp_fd_clear_agendas();
  return sp_fd_charged(SP_CONSTRUCT(CLP_FD_Space_Paused, state, backlog, due));
}

static inline void sp_fd_enter(sp_value model, sp_value state) {
  enum { CALL_WORK = 20 };
  sp_fd.work += CALL_WORK;
  sp_fd.model = sp_fd_open_model(model);
  sp_fd_open_agendas();
  sp_fd_load(state);
}

static inline bool sp_fd_restrict_id(sp_value id, sp_value low, sp_value high) {
  return sp_fd_restrict(sp_fd_find_id(&sp_fd.model, id)->index, sp_to_int(low), sp_to_int(high));
}

SP_FUNCTION(CLP_FD_Space_prim_start, 1) {
  sp_value model = sp_fd_build(args[0]);
  if (!model) return sp_fd_charged(sp_nothing());
  sp_fd_wake_all();
  return sp_just(sp_pair(model, sp_fd_settle(true)));
}

SP_FUNCTION(CLP_FD_Space_prim_narrow, 5) {
  sp_fd_enter(args[0], args[1]);
  return sp_fd_settle(sp_fd_restrict_id(args[2], args[3], args[4]));
}

SP_FUNCTION(CLP_FD_Space_prim_resume, 4) {
  sp_fd_enter(args[0], args[1]);
  if (args[2] != sp_nothing()) sp_fd_restore_backlog(sp_field(args[2], 0));
  SP_FD_EACH(cell, args[3]) {
    sp_value range = sp_field(cell, 0);
    sp_fd.work += 8;
    if (!sp_fd_restrict_id(sp_field(range, 0), sp_field(range, 1), sp_field(range, 2)))
      return sp_fd_settle(false);
  }
  return sp_fd_settle(true);
}

/* This loads nothing. */
SP_FUNCTION(CLP_FD_Space_prim_bounds, 3) {
  sp_fd_model model = sp_fd_open_model(args[0]);
  size_t word = 2 * (size_t)sp_fd_find_id(&model, args[2])->index;
  int height = sp_fd_height_of(args[1]);
  const sp_fd_word *page = sp_blob_bytes(sp_fd_find_page(args[1], height, word / SP_FD_PAGE_WORDS));
  const sp_fd_word *bounds = page + word % SP_FD_PAGE_WORDS;
  sp_fd.work += 4 + 3 * (uint64_t)height;
  return sp_fd_charged(sp_pair(sp_from_int(bounds[0]), sp_from_int(bounds[1])));
}

SP_FUNCTION(CLP_FD_Space_prim_labelledValues, 2) {
  sp_fd.model = sp_fd_open_model(args[0]);
  sp_fd_load(args[1]);
  sp_value values = sp_nil();
  for (int64_t place = sp_fd.model.header->labelled; place-- > 0;)
    values = sp_cons(sp_from_int(sp_fd_range_of(sp_fd.model.labelled[place])->low), values);
  sp_fd.work += (uint64_t)sp_fd.model.header->labelled;
  return sp_fd_charged(values);
}
