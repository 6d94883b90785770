#include "CLP/FD/building.h"
#include "CLP/FD/propagators.h"

SP_FUNCTION(CLP_FD_Space_prim_model, 5) {
  sp_fd_declaration *declared = sp_malloc((sp_fd_length(args[2]) + 1) * sizeof *declared);
  sp_fd_header header = {.variables = (int64_t)sp_fd_read_declarations(args[2], declared),
                         .selection = sp_constructor_index(args[0]),
                         .seed = sp_to_int(args[1])};
  sp_value model = sp_fd_new_model(header, declared, args[3], args[4]);
  bool has_values = sp_fd_first_state(model, declared);
  free(declared);
  return has_values ? sp_just(sp_pair(model, sp_fd_store(SP_NIL))) : sp_nothing();
}

static uint64_t sp_fd_mix(uint64_t bits) {
  bits = (bits ^ bits >> 31) * UINT64_C(0x9e3779b97f4a7c15);
  return bits ^ bits >> 29;
}

/* The variable that has the least is selected. */
static uint64_t sp_fd_rank(int64_t variable, int64_t place) {
  const uint64_t sign = UINT64_C(1) << 63;
  sp_fd_range range = *sp_fd_range_of(variable);
  switch (sp_fd.model.header->selection) {
  case SP_FD_LOWEST: return (uint64_t)range.low ^ sign;
  case SP_FD_HIGHEST: return (uint64_t)-range.high ^ sign;
  case SP_FD_RANDOM:
    return sp_fd_mix(
        sp_fd_mix(sp_fd_mix((uint64_t)sp_fd.model.header->seed + 1) + (uint64_t)place) +
        sp_fd_size(variable));
  default: return sp_fd_size(variable);
  }
}

static int64_t sp_fd_constraints_on(int64_t variable) {
  const sp_fd_word *links = sp_fd.model.variables[variable].links;
  return links[SP_FD_MEMBER] - links[SP_FD_DIFFERS] + links[SP_FD_LINKS] - links[SP_FD_ON_FIXED];
}

/* -1 if all those that are labelled are fixed. */
static int64_t sp_fd_select(void) {
  const sp_fd_header *header = sp_fd.model.header;
  int64_t best = -1;
  uint64_t best_rank = 0;
  for (int64_t place = 0; place < header->labelled; place++) {
    int64_t variable = sp_fd.model.labelled[place];
    if (sp_fd_is_fixed(variable)) continue;
    if (header->selection == SP_FD_LEFTMOST) return variable;
    uint64_t rank = sp_fd_rank(variable, place);
    if (best < 0 || rank < best_rank ||
        (rank == best_rank && header->selection == SP_FD_BUSIEST &&
         sp_fd_constraints_on(variable) > sp_fd_constraints_on(best))) {
      best = variable;
      best_rank = rank;
    }
  }
  return best;
}

static sp_value sp_fd_range_as_value(int64_t variable, sp_fd_range range) {
  return SP_CONSTRUCT(CLP_FD_Space_Range, sp_from_int(sp_fd.model.variables[variable].id),
                      sp_from_int(range.low), sp_from_int(range.high));
}

static sp_value sp_fd_next(void) {
  int64_t variable = sp_fd_select();
  if (variable >= 0) {
    return SP_CONSTRUCT(CLP_FD_Space_Labelled,
                        sp_fd_range_as_value(variable, *sp_fd_range_of(variable)));
  }
  for (variable = 0; variable < sp_fd.model.header->variables; variable++) {
    if (sp_fd_is_fixed(variable)) continue;
    return SP_CONSTRUCT(CLP_FD_Space_Unlabelled,
                        sp_fd_range_as_value(variable, *sp_fd_range_of(variable)));
  }
  return SP_CONSTRUCT(CLP_FD_Space_Solved);
}

static bool sp_fd_restrict_all(sp_value ranges) {
  SP_FD_EACH(cell, ranges) {
    sp_value it = sp_field(cell, 0);
    if (!sp_fd_restrict((int64_t)sp_fd_index_of(&sp_fd.model, sp_field(it, 0)),
                        sp_to_int(sp_field(it, 1)), sp_to_int(sp_field(it, 2))))
      return false;
  }
  return true;
}

SP_FUNCTION(CLP_FD_Space_prim_propagate, 4) {
  sp_fd_load(args[0], args[1]);
  if (sp_to_bool(args[2])) sp_fd_wake_all();
  sp_value due = SP_NIL;
  sp_fd_outcome outcome = sp_fd_restrict_all(args[3]) ? sp_fd_propagate(&due) : SP_FD_FAILED;
  while (sp_fd_dequeue() >= 0) continue;
  if (outcome == SP_FD_FAILED) return SP_CONSTRUCT(CLP_FD_Space_Failed);
  sp_value pages = sp_fd_store(args[1]);
  if (outcome == SP_FD_UNFINISHED) return SP_CONSTRUCT(CLP_FD_Space_Unfinished, pages);
  if (due != SP_NIL) return SP_CONSTRUCT(CLP_FD_Space_Due, pages, due);
  return SP_CONSTRUCT(CLP_FD_Space_AtRest, pages, sp_fd_next());
}

/* This loads nothing. */
SP_FUNCTION(CLP_FD_Space_prim_bounds, 3) {
  sp_fd_model model = sp_fd_open_model(args[0]);
  size_t word = 2 * sp_fd_index_of(&model, args[2]);
  sp_value pages = args[1];
  for (; word >= SP_FD_PAGE_WORDS; word -= SP_FD_PAGE_WORDS) pages = sp_field(pages, 1);
  const sp_fd_word *bounds = (sp_fd_word *)sp_fd_bytes_of(sp_field(pages, 0)) + word;
  return sp_pair(sp_from_int(bounds[0]), sp_from_int(bounds[1]));
}

SP_FUNCTION(CLP_FD_Space_prim_labelledValues, 2) {
  sp_fd_load(args[0], args[1]);
  sp_value values = SP_NIL;
  for (int64_t place = sp_fd.model.header->labelled; place-- > 0;)
    values = sp_cons(sp_from_int(sp_fd_range_of(sp_fd.model.labelled[place])->low), values);
  return values;
}
