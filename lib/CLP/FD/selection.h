/* Which variable to branch on.
 *
 * It is found as in a tournament. Each page of a state records the *winner* among its variables,
 * and each branch the winner among its pages. So a step compares only around what it changed. A
 * variable that is not labelled wins only if all those that are labelled are fixed. */
#ifndef SP_FD_SELECTION_H
#define SP_FD_SELECTION_H

#include "CLP/FD/domains.h"

enum { SP_FD_NO_WINNER = -1 };

typedef struct {
  int64_t winner;
  uint64_t rank;
} sp_fd_contest;

static uint64_t sp_fd_mix(uint64_t bits) {
  bits = (bits ^ bits >> 31) * UINT64_C(0x9e3779b97f4a7c15);
  return bits ^ bits >> 29;
}

/* The variable that has the least is selected. */
static inline uint64_t sp_fd_rank(int64_t variable) {
  const uint64_t sign = UINT64_C(1) << 63;
  const sp_fd_header *header = sp_fd.model.header;
  sp_fd.work += 2;
  switch (header->selection) {
  case SP_FD_LOWEST: return (uint64_t)sp_fd_range_of(variable)->low ^ sign;
  case SP_FD_HIGHEST: return (uint64_t)-sp_fd_range_of(variable)->high ^ sign;
  case SP_FD_RANDOM: {
    uint64_t place = (uint64_t)sp_fd.model.variables[variable].place;
    return sp_fd_mix(sp_fd_mix(sp_fd_mix((uint64_t)header->seed + 1) + place) +
                     sp_fd_size(variable));
  }
  default: return sp_fd_size(variable);
  }
}

/* Enters a variable that is not fixed. They must come by rising index, since the first wins a tie.
 * Returns whether a later one could still win. */
static inline bool sp_fd_compete(sp_fd_contest *contest, int64_t variable) {
  const sp_fd_header *header = sp_fd.model.header;
  bool is_first = contest->winner == SP_FD_NO_WINNER;
  if (header->selection == SP_FD_LEFTMOST || variable >= header->labelled_variables) {
    if (is_first) contest->winner = variable;
    return false;
  }
  const sp_fd_variable *variables = sp_fd.model.variables;
  uint64_t rank = sp_fd_rank(variable);
  if (is_first || rank < contest->rank ||
      (rank == contest->rank && header->selection == SP_FD_BUSIEST &&
       variables[variable].constraints > variables[contest->winner].constraints))
    *contest = (sp_fd_contest){variable, rank};
  return true;
}

static inline int64_t sp_fd_winner_of_page(size_t page) {
  int64_t variable = (int64_t)page * (SP_FD_PAGE_WORDS / 2), end = variable + SP_FD_PAGE_WORDS / 2;
  if (end > sp_fd.model.header->variables) end = sp_fd.model.header->variables;
  sp_fd_contest contest = {SP_FD_NO_WINNER, 0};
  for (; variable < end; variable++) {
    if (!sp_fd_is_fixed(variable) && !sp_fd_compete(&contest, variable)) break;
  }
  return contest.winner;
}

#endif
