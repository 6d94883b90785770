#include "eval/terms.h"

enum { DEEPEST_SURVEY = 64 };

/* What is found in a term: the deepest level of a link, plus one, or 0 if it has none; and flags.
 */
typedef uint32_t findings;
#define HAS_VARIABLE UINT32_C(0x40000000)
#define NOT_NORMAL UINT32_MAX
#define LEVELS (HAS_VARIABLE - 1) /* alone, a link that some task may not have */

SP_INLINE findings joined(findings one, findings other) {
  return ((one & LEVELS) > (other & LEVELS) ? one : other) | ((one | other) & HAS_VARIABLE);
}

/* A link holds for all who see a node that was made under it. But another task may have its own
 * result for a pinned node, and another copy of this search for a node from outside. */
SP_INLINE findings follow_link(const sp_node *link) {
  uint32_t level = sp_level_of(link);
  sp_depend(level);
  bool is_doubtful = link->mark & SP_MARK_PINNED || (level < sp_view.root && level > sp_view.trunk);
  return is_doubtful ? LEVELS : level + 1;
}

static findings survey_fields(sp_node *node, sp_value variable, unsigned depth);

/* Adds what is found in a term. */
SP_INLINE findings survey(sp_value term, sp_value variable, unsigned depth, findings found) {
  for (unsigned hops = 0; sp_is_node(term); hops++) {
    sp_node *node = sp_node_of(term);
    uint32_t level = sp_level_of(node);
    if (level >= SP_LEVEL_CONSTANT) break;
    /* Its links are older than any node that holds it. */
    if (level == SP_LEVEL_GROUND) return found & LEVELS ? found : found | 1;
    if (node->head & 1) {
      if (level == SP_LEVEL_NORMAL && !variable) return found | HAS_VARIABLE;
      findings inside = survey_fields(node, variable, depth);
      return inside == NOT_NORMAL ? inside : joined(found, inside);
    }
    if (node->head == SP_FREE_HEAD) {
      if (sp_program.binds_lazily) sp_depend(sp_leaf_for(node));
      return term == variable ? NOT_NORMAL : found | HAS_VARIABLE;
    }
    if (node->head >= SP_HEAD(SP_SYMBOL_LINK + 1, 0) || hops == DEEPEST_SURVEY) return NOT_NORMAL;
    if (node->head >= SP_HEAD(SP_SYMBOL_LINK, 0)) found = joined(found, follow_link(node));
    term = node->field[0];
  }
  return found;
}

/* Looks into a function too, which does no harm: what it misses, the general case finds. */
static findings survey_fields(sp_node *node, sp_value variable, unsigned depth) {
  if (SP_UNLIKELY(node->head == SP_VALUE_HEAD(SP_SYMBOL_REFERENCE, 1))) return 0;
  if (SP_UNLIKELY(depth == DEEPEST_SURVEY) || SP_POLL_STEP()) return NOT_NORMAL;
  findings found = 0;
  for (const sp_value *field = node->field, *end = field + sp_size_of(node); field != end;
       field++) {
    if ((found = survey(*field, variable, depth + 1, found)) == NOT_NORMAL) return found;
  }
  uint32_t level = sp_level_of(node), mark;
  if (level == SP_LEVEL_NORMAL ? found != 0 : (found & LEVELS) > level + 1) return found;
  if (found & HAS_VARIABLE) mark = sp_program.binds_lazily ? level : SP_LEVEL_NORMAL;
  else mark = found ? SP_LEVEL_GROUND : SP_LEVEL_CONSTANT;
  node->mark += mark - level;
  return found;
}

bool sp_survey(sp_value term, sp_value variable) {
  return survey(term, variable, 0, 0) != NOT_NORMAL;
}

bool sp_occurs(sp_value variable, sp_value term) {
  uint32_t enough = variable ? SP_LEVEL_GROUND : SP_LEVEL_NORMAL;
  sp_vector later = {0}, seen = {0};
  for (sp_vector_push(&later, term); later.length;) {
    if ((term = sp_follow(sp_vector_pop(&later))) == variable) break;
    if (sp_is_marked(term, enough) || !sp_constructor_size(term)) continue;
    sp_vector_push(&seen, term);
    for (uint32_t index = sp_size_of(sp_node_of(term)); index-- > 0;) {
      if (sp_is_node(sp_get(term, index))) sp_vector_push(&later, sp_get(term, index));
    }
  }
  /* From the leaves up, so that each needs a look at its own fields only. */
  while (term != variable && seen.length) {
    survey_fields(sp_node_of(sp_vector_pop(&seen)), 0, DEEPEST_SURVEY - 1);
  }
  sp_vector_free(&later);
  sp_vector_free(&seen);
  return term == variable;
}
