#include "eval/terms.h"

SP_PER_THREAD bool (*sp_has_normal_stamp)(sp_value term);

enum { DEEPEST_SURVEY = 64 };

/* What has been found in a term. */
typedef struct {
  uint32_t flags;
  uint32_t deepest; /* the highest level of a link */
} findings;

enum {
  HAS_LINK = 1,
  HAS_VARIABLE = 2,
  HAS_DOUBTFUL_LINK = 4, /* one that some task which sees the term may not have */
  HOLDS_VARIABLE = 8,    /* the one that is looked for */
  NOT_NORMAL = 16,
};

/* A link holds for all who see a node that was made under it. But another task may have its own
 * result for a pinned node, and another copy of this search for a node from outside.
 *
 * A forwarding node counts as level 0. The two kinds come in any order, so no branch tells them
 * apart. */
SP_INLINE void note_link(const sp_node *link, findings *found) {
  _Static_assert(SP_SYMBOL_FORWARD == 0 && SP_SYMBOL_LINK == 1, "the symbol is HAS_LINK, or 0");
  uint32_t is_link = sp_symbol_of(link), mark = link->mark & -is_link, level = mark & SP_MARK_LEVEL;
  found->flags |= is_link;
  if (level > found->deepest) found->deepest = level;
  if (SP_UNLIKELY(mark & SP_MARK_PINNED)) found->flags |= HAS_DOUBTFUL_LINK;
  if (SP_UNLIKELY(level - 1 < sp_view.root) && level < sp_view.root && level > sp_view.trunk) {
    sp_depend(level);
    found->flags |= HAS_DOUBTFUL_LINK;
  }
}

/* Whether the variable, or 0, may lie below a constructor that is marked as normal. */
SP_INLINE bool is_held(sp_value variable) { return variable && !sp_is_loose(variable); }

/* Follows a term to a constructor whose fields must be looked at. Returns NULL if there is none. */
SP_INLINE sp_node *reach_fields(sp_value term, sp_value variable, findings *found) {
  for (unsigned hops = DEEPEST_SURVEY; sp_is_node(term); term = sp_first(term)) {
    sp_node *node = sp_node_of(term);
    if (node->head & 1) {
      uint32_t level = sp_level_of(node);
      if (level < SP_LEVEL_NORMAL || (level == SP_LEVEL_NORMAL && is_held(variable))) return node;
      /* The links of a ground term are older than any node that holds it. */
      if (level == SP_LEVEL_GROUND) found->flags |= HAS_LINK;
      if (level == SP_LEVEL_NORMAL) found->flags |= HAS_VARIABLE;
      break;
    }
    if (node->head >= SP_HEAD(SP_SYMBOL_LINK + 1, 0) || SP_UNLIKELY(--hops == 0)) {
      if (node->head != SP_FREE_HEAD) {
        found->flags |= NOT_NORMAL;
        break;
      }
      if (sp_program.binds_lazily) sp_depend(sp_leaf_for(node));
      sp_hold(term);
      found->flags |= term == variable ? HAS_VARIABLE | HOLDS_VARIABLE : HAS_VARIABLE;
      break;
    }
    note_link(node, found);
  }
  return NULL;
}

SP_INLINE void join(findings *found, findings more) {
  found->flags |= more.flags;
  if (more.deepest > found->deepest) found->deepest = more.deepest;
}

/* Gives a constructor the strongest mark that holds for every task which can see it. A mark takes
 * the place of its level, so a normal term can become constant, but never merely ground. */
SP_INLINE void mark(sp_node *node, findings found) {
  if (SP_UNLIKELY(node->mark & SP_MARK_STAMPED)) return;
  uint32_t level = sp_level_of(node), best = SP_LEVEL_CONSTANT;
  if (found.flags) {
    if (level == SP_LEVEL_NORMAL || found.deepest > level || found.flags & HAS_DOUBTFUL_LINK)
      return;
    if (found.flags & HAS_VARIABLE && sp_program.binds_lazily) return;
    best = found.flags & HAS_VARIABLE ? SP_LEVEL_NORMAL : SP_LEVEL_GROUND;
  }
  node->mark += best - level;
}

static findings survey_from(const sp_value *field, const sp_value *end, sp_node *node,
                            sp_value variable, unsigned depth);

/* Looks into a function too, which does no harm: what it misses, the general case finds. The leaves
 * of a term need no call. */
SP_INLINE void survey_fields(sp_node *node, sp_value variable, unsigned depth, findings *found) {
  const sp_value *field = node->field, *end = field + sp_size_of(node);
  while (field != end && !sp_is_node(*field)) field++;
  if (SP_UNLIKELY(node->head == SP_VALUE_HEAD(SP_SYMBOL_REFERENCE, 1))) return;
  if (field == end) mark(node, (findings){0, 0});
  else join(found, survey_from(field, end, node, variable, depth));
}

static findings survey_from(const sp_value *field, const sp_value *end, sp_node *node,
                            sp_value variable, unsigned depth) {
  findings found = {0, 0};
  if (SP_UNLIKELY(depth == DEEPEST_SURVEY) || SP_POLL_STEP()) return (findings){NOT_NORMAL, 0};
  do {
    sp_node *inner = reach_fields(*field, variable, &found);
    if (inner) survey_fields(inner, variable, depth + 1, &found);
    if (SP_UNLIKELY(found.flags & NOT_NORMAL)) return found;
  } while (++field != end);
  mark(node, found);
  return found;
}

sp_verdict sp_survey(sp_value term, sp_value variable) {
  findings found = {0, 0};
  sp_node *node = reach_fields(term, variable, &found);
  if (node) survey_fields(node, variable, 0, &found);
  if (found.deepest >= sp_view.root) sp_depend(found.deepest);
  if (found.flags & NOT_NORMAL) return SP_UNSURE;
  return found.flags & HOLDS_VARIABLE ? SP_HOLDS_VARIABLE : SP_NORMAL;
}

bool sp_occurs(sp_value variable, sp_value term) {
  uint32_t enough = is_held(variable) ? SP_LEVEL_GROUND : SP_LEVEL_NORMAL;
  sp_vector later = {0}, seen = {0};
  for (sp_vector_push(&later, term); later.length;) {
    if ((term = sp_follow(sp_vector_pop(&later))) == variable) break;
    if (sp_is_free(term)) sp_hold(term);
    if (sp_is_marked(term, enough) || !sp_constructor_size(term)) continue;
    sp_vector_push(&seen, term);
    for (uint32_t index = sp_size_of(sp_node_of(term)); index-- > 0;) {
      if (sp_is_node(sp_get(term, index))) sp_vector_push(&later, sp_get(term, index));
    }
  }
  /* From the leaves up, so that each needs a look at its own fields only. */
  while (term != variable && seen.length) {
    survey_fields(sp_node_of(sp_vector_pop(&seen)), 0, DEEPEST_SURVEY - 1, &(findings){0, 0});
  }
  sp_vector_free(&later);
  sp_vector_free(&seen);
  return term == variable;
}
