/* What the terms of a sum or a count add up to.
 *
 * A short sum is added up whenever it runs. A *long* one is cut into *blocks* of terms, and the
 * state has a tree of tallies: one for each block, and one for every 16 others. A change to a
 * variable wakes its block, which corrects the tallies above it and wakes the sum. Until then those
 * allow more than the variables do, so whatever the sum concludes from them is still true. */
#ifndef SP_FD_TALLIES_H
#define SP_FD_TALLIES_H

#include "CLP/FD/domains.h"

enum { SP_FD_BLOCK_TERMS = 32, SP_FD_MOST_SHORT_TERMS = 64, SP_FD_TALLY_FAN = 16 };

typedef struct {
  int64_t least, most;
  int64_t widest; /* the most by which one term can still vary */
} sp_fd_tally;

enum { SP_FD_TALLY_WORDS = sizeof(sp_fd_tally) / sizeof(int64_t) };

/* ---- Adding up ---- */

/* Of each variable times its coefficient. */
static inline sp_fd_tally sp_fd_tally_products(sp_fd_terms terms) {
  sp_fd_tally tally = {0, 0, 0};
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    sp_fd_range range = *sp_fd_range_of(term->index);
    int64_t one = term->number * range.low, other = term->number * range.high;
    int64_t least = one < other ? one : other, most = one < other ? other : one;
    tally.least += least;
    tally.most += most;
    if (most - least > tally.widest) tally.widest = most - least;
  }
  return tally;
}

/* `least` is the sum of the fixed terms, and `most` is greater by the number of the others. */
static inline sp_fd_tally sp_fd_tally_fixed(sp_fd_terms terms) {
  int64_t sum = 0, open = 0;
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (sp_fd_is_fixed(term->index)) sum += term->number * sp_fd_range_of(term->index)->low;
    else open++;
  }
  return (sp_fd_tally){sum, sum + open, open > 0};
}

/* Of the variables that have a value. */
static inline sp_fd_tally sp_fd_tally_matches(sp_fd_terms terms, int64_t value) {
  int64_t sure = 0, possible = 0;
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (!sp_fd_contains(term->index, value)) continue;
    possible++;
    sure += sp_fd_is_fixed(term->index);
  }
  return (sp_fd_tally){sure, possible, possible > sure};
}

/* ---- Long sums ---- */

/* The first term of a count is its result, and is not added. */
static inline int64_t sp_fd_terms_before_blocks(int64_t kind) { return kind == SP_FD_COUNT; }

/* 0 if a propagator of this kind and length is no long sum. */
static inline int64_t sp_fd_block_count(int64_t kind, int64_t terms) {
  if (kind > SP_FD_COUNT || terms <= SP_FD_MOST_SHORT_TERMS) return 0;
  return (terms - sp_fd_terms_before_blocks(kind) - 1) / SP_FD_BLOCK_TERMS + 1;
}

/* The tree is an array, in which the children of `n` start at 16 n + 1. The blocks come last. */
typedef struct {
  int64_t first_block, size;
} sp_fd_tally_tree;

static inline sp_fd_tally_tree sp_fd_tree_of(const sp_fd_propagator *sum) {
  int64_t blocks = sp_fd_block_count(sum->kind, sum->terms);
  int64_t inner = (blocks - 2) / (SP_FD_TALLY_FAN - 1) + 1;
  return (sp_fd_tally_tree){inner, inner + blocks};
}

/* One past the last child of a node. */
static inline int64_t sp_fd_children_end(sp_fd_tally_tree tree, int64_t node) {
  int64_t end = SP_FD_TALLY_FAN * (node + 1) + 1;
  return end < tree.size ? end : tree.size;
}

static inline sp_fd_tally *sp_fd_tallies_of(const sp_fd_propagator *sum) {
  return (sp_fd_tally *)(sp_fd.state + sum->tallies);
}

static inline sp_fd_terms sp_fd_terms_of_block(const sp_fd_propagator *sum, int64_t block) {
  sp_fd_terms terms = sp_fd_terms_of(sum);
  terms.first += sp_fd_terms_before_blocks(sum->kind) + block * SP_FD_BLOCK_TERMS;
  if (terms.end - terms.first > SP_FD_BLOCK_TERMS) terms.end = terms.first + SP_FD_BLOCK_TERMS;
  return terms;
}

/* The propagator of a block. Its constant is its number within the sum. */
static void sp_fd_update_block(const sp_fd_propagator *block) {
  const sp_fd_propagator *sum = &sp_fd.model.propagators[block->source];
  sp_fd_terms terms = sp_fd_terms_of(block);
  sp_fd_tally tally = sum->kind == SP_FD_COUNT     ? sp_fd_tally_matches(terms, sum->constant)
                      : sum->kind == SP_FD_UNEQUAL ? sp_fd_tally_fixed(terms)
                                                   : sp_fd_tally_products(terms);
  sp_fd_tally *tallies = sp_fd_tallies_of(sum);
  sp_fd_tally_tree tree = sp_fd_tree_of(sum);
  int64_t node = tree.first_block + block->constant;
  if (tally.least == tallies[node].least && tally.most == tallies[node].most) return;
  for (;;) {
    tallies[node] = tally;
    sp_fd_touch_all(sum->tallies + node * SP_FD_TALLY_WORDS, SP_FD_TALLY_WORDS);
    if (!node) break;
    node = (node - 1) / SP_FD_TALLY_FAN;
    tally = (sp_fd_tally){0, 0, 0};
    int64_t end = sp_fd_children_end(tree, node);
    for (int64_t child = SP_FD_TALLY_FAN * node + 1; child < end; child++, sp_fd.work++) {
      tally.least += tallies[child].least;
      tally.most += tallies[child].most;
      if (tallies[child].widest > tally.widest) tally.widest = tallies[child].widest;
    }
  }
  sp_fd_schedule(SP_FD_CHEAP, block->source);
}

/* How far a sum may rise from its least value, and fall from its most. */
typedef struct {
  int64_t rise, fall;
} sp_fd_slack;

/* Narrows some terms of a sum. False if there is no solution. */
typedef bool sp_fd_narrower(const sp_fd_propagator *sum, sp_fd_terms terms, sp_fd_slack slack);

/* Narrows those blocks below a node in which some term can vary by more than the slack. */
static bool sp_fd_narrow_blocks(const sp_fd_propagator *sum, int64_t node, sp_fd_slack slack,
                                sp_fd_narrower *narrow) {
  int64_t widest = sp_fd_tallies_of(sum)[node].widest;
  sp_fd.work++;
  if (widest <= slack.rise && widest <= slack.fall) return true;
  sp_fd_tally_tree tree = sp_fd_tree_of(sum);
  if (node >= tree.first_block) {
    sp_fd.work += SP_FD_BLOCK_TERMS;
    return narrow(sum, sp_fd_terms_of_block(sum, node - tree.first_block), slack);
  }
  int64_t end = sp_fd_children_end(tree, node);
  for (int64_t child = SP_FD_TALLY_FAN * node + 1; child < end; child++) {
    if (!sp_fd_narrow_blocks(sum, child, slack, narrow)) return false;
  }
  return true;
}

#endif
