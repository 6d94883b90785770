#include "search/copy.h"

#include "eval/variables.h"
#include "graph/vector.h"
#include "search/searches.h"

#define COPIED_HEAD SP_HEAD(SP_SYMBOL_MOVED, 1)

/* An original is marked as moved and points to its copy until the end, when it gets its head and
 * first field back. */
typedef struct {
  uint32_t depth, level;
  sp_vector originals; /* node, head, first field */
} copier;

static bool is_shared(const copier *job, const sp_node *node) {
  if (node->mark == SP_MARK_STATIC || !sp_size_of(node)) return true;
  if (sp_is_value((sp_value)node)) {
    return sp_level_of(node) == SP_LEVEL_CONSTANT || sp_symbol_of(node) == SP_SYMBOL_REFERENCE;
  }
  return sp_depth_of(sp_level_of(node)) < job->depth;
}

sp_value sp_copy_node(const sp_node *node, uint32_t level) {
  uint32_t size = sp_size_of(node);
  sp_node *copy = sp_allocate(SP_NODE_WORDS(sp_room_of(node)));
  sp_set_header(copy, node->head, level);
  memcpy(copy->field, node->field, size * sizeof *node->field);
  return (sp_value)copy;
}

sp_value sp_new_escaped_set(void) {
  return sp_new_raise(
      sp_new_error(SP_SYMBOL_USER_ERROR, "a function took a half-evaluated set out of a search"));
}

static sp_value copy_once(copier *job, sp_value value) {
  value = sp_follow(value);
  if (!sp_is_node(value)) return value;
  sp_node *node = sp_node_of(value);
  if (node->head == COPIED_HEAD) return node->field[0];
  if (is_shared(job, node)) return value;
  if (sp_is_started_search(node)) {
    /* Its own nodes have levels that fit its depth and no other. */
    if (sp_depth_of(sp_level_of(node)) < sp_view.depth) return value;
    return sp_new_escaped_set();
  }
  sp_node *copy = sp_node_of(sp_copy_node(node, sp_is_value(value) ? 0 : job->level));
  if (sp_is_free(value)) sp_write_id(copy->field + SP_FREE_ID, 0);
  if (sp_symbol_of(node) == SP_SYMBOL_FAILURE) sp_set_failure_level(copy, job->level);
  sp_vector_push(&job->originals, value);
  sp_vector_push(&job->originals, node->head);
  sp_vector_push(&job->originals, node->field[0]);
  node->head = COPIED_HEAD;
  return node->field[0] = (sp_value)copy;
}

sp_value sp_copy_graph(sp_value value, uint32_t depth, uint32_t level) {
  copier job = {depth, level, {0}};
  value = copy_once(&job, value);
  for (size_t done = 0; done < job.originals.length; done += 3) {
    sp_node *copy = sp_node_of(sp_first(job.originals.item[done]));
    for (uint32_t index = 0; index < sp_size_of(copy); index++) {
      copy->field[index] = copy_once(&job, copy->field[index]);
    }
  }
  for (size_t done = 0; done < job.originals.length; done += 3) {
    sp_node *node = sp_node_of(job.originals.item[done]);
    node->head = (uint32_t)job.originals.item[done + 1];
    node->field[0] = job.originals.item[done + 2];
  }
  sp_poll_charge(job.originals.length / 3);
  sp_vector_free(&job.originals);
  return value;
}
