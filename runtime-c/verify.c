#include "verify.h"

#ifdef SP_STRESS

#include "stats.h"
#include "symbols.h"
#include "variables.h"

static sp_vector roots;
static sp_vector nodes; /* of both spaces, by address */
static uint64_t bytes_checked;

static void require(bool holds, const sp_node *node, const char *fault) {
  if (holds) return;
  uint32_t symbol = sp_symbol_of(node);
  sp_fatal("broken heap: the node `%s` with head %#lx and mark %#lx %s",
           symbol < sp_program.symbol_count ? sp_symbols[symbol].name : "?",
           (unsigned long)node->head, (unsigned long)node->mark, fault);
}

static bool has_size_of_runtime_symbol(const sp_node *node) {
  uint32_t size = sp_size_of(node);
  switch (sp_symbol_of(node)) {
  case SP_SYMBOL_MOVED: return false;
  case SP_SYMBOL_FLOAT:
  case SP_SYMBOL_BIG: return size == 0;
  case SP_SYMBOL_FORWARD:
  case SP_SYMBOL_REFERENCE: return size == 1;
  case SP_SYMBOL_CHOICE: return size == SP_CHOICE_SIZE;
  case SP_SYMBOL_FREE: return size == SP_FREE_SIZE;
  case SP_SYMBOL_APPLY: return size >= 2 && size <= 1 + SP_MAX_APPLY;
  default: return size > 0;
  }
}

static void check_head(const sp_node *node) {
  uint32_t symbol = sp_symbol_of(node), size = sp_size_of(node);
  require(symbol < sp_program.symbol_count, node, "has no info table");
  const sp_info *info = sp_info_of(node);
  require(sp_is_value((sp_value)node) == (info->step == sp_step_value), node,
          "has the wrong value bit");
  /* A function of no arguments has one field, which an indirection can take. */
  uint32_t wanted = info->kind == SP_KIND_FUNCTION && info->size == 0 ? 1 : info->size;
  require(info->kind == SP_KIND_RUNTIME ? has_size_of_runtime_symbol(node) : size && size == wanted,
          node, "has the wrong size");
  if (symbol == SP_SYMBOL_BIG) {
    const sp_big *big = sp_big_of((sp_value)node);
    require(big->length && big->limb[big->length - 1], node, "has a leading zero");
  }
}

static size_t words_in(const sp_node *node) {
  if (node->head == SP_BIG_HEAD) return SP_BIG_WORDS(sp_big_of((sp_value)node)->length);
  return node->head == SP_FLOAT_HEAD ? SP_FLOAT_WORDS : SP_NODE_WORDS(sp_size_of(node));
}

static void list_nodes(const sp_chunk *chunk, bool is_old) {
  for (const sp_value *word = chunk->word; word != chunk->used;) {
    const sp_node *node = (const sp_node *)word;
    check_head(node);
    require(node->mark != SP_MARK_STATIC && (node->mark >= SP_MARK_OLD) == is_old &&
                node->mark >= SP_MARK_AGED, node, "is in the wrong space");
    require(words_in(node) <= (size_t)(chunk->used - word), node, "runs past its chunk");
    sp_vector_push(&nodes, (sp_value)node);
    word += words_in(node);
  }
}

static const sp_chunk *lowest_above(const sp_chunk *chunks, uintptr_t bound) {
  const sp_chunk *lowest = NULL;
  for (; chunks; chunks = chunks->next) {
    uintptr_t address = (uintptr_t)chunks;
    if (address > bound && (!lowest || address < (uintptr_t)lowest)) lowest = chunks;
  }
  return lowest;
}

static void list_spaces(const sp_chunk *aged, const sp_chunk *old) {
  for (uintptr_t bound = 0;;) {
    const sp_chunk *young = lowest_above(aged, bound), *elder = lowest_above(old, bound);
    if (!young && !elder) return;
    bool is_old = !young || (elder && (uintptr_t)elder < (uintptr_t)young);
    list_nodes(is_old ? elder : young, is_old);
    bound = (uintptr_t)(is_old ? elder : young);
  }
}

static bool is_listed(sp_value value) {
  size_t low = 0, high = nodes.length;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (nodes.item[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low < nodes.length && nodes.item[low] == value;
}

static bool is_sound(sp_value value) {
  if (sp_is_char(value)) return value <= SP_CHAR(0x10ffff);
  if (sp_is_nullary(value)) return sp_value_symbol(value) < sp_program.symbol_count;
  if (sp_is_small(value) || is_listed(value)) return true;
  if (!value || sp_node_of(value)->mark != SP_MARK_STATIC) return false;
  check_head(sp_node_of(value));
  return true;
}

static bool is_remembered(const sp_node *node) {
  return node->mark >= (SP_MARK_OLD | SP_MARK_AGED);
}

static void check_fields(const sp_node *node) {
  for (uint32_t index = 0; index < sp_size_of(node); index++) {
    sp_value field = node->field[index];
    require(is_sound(field), node, "has a field that is no live value");
    if (node->mark >= SP_MARK_OLD && sp_is_node(field) && sp_node_of(field)->mark < SP_MARK_OLD) {
      require(is_remembered(node), node, "points to a young node and is not remembered");
    }
  }
}

static void check_heap(const sp_chunk *aged, const sp_chunk *old, const sp_vector *remembered) {
  list_spaces(aged, old);
  for (size_t index = 0; index < roots.length; index++) SP_ASSERT(is_sound(roots.item[index]));
  size_t marked_as_remembered = 0;
  for (size_t index = 0; index < nodes.length; index++) {
    const sp_node *node = sp_node_of(nodes.item[index]);
    check_fields(node);
    marked_as_remembered += is_remembered(node);
    bytes_checked += words_in(node) * sizeof(sp_value);
  }
  SP_ASSERT(marked_as_remembered == remembered->length);
  for (size_t index = 0; index < remembered->length; index++) {
    sp_value node = remembered->item[index];
    SP_ASSERT(is_listed(node) && is_remembered(sp_node_of(node)));
  }
}

void sp_verify_root(sp_value root) { sp_vector_push(&roots, root); }

void sp_verify_heap(const sp_chunk *aged, const sp_chunk *old, const sp_vector *remembered) {
  /* Each collection is checked until this much has been read. After that the checks are spaced so
   * as to cost about what the program does, or a large heap would take quadratic time. */
  enum { FREE_BYTES = 16 << 20 };
  if (bytes_checked <= FREE_BYTES + sp_stats.allocated_bytes) check_heap(aged, old, remembered);
  sp_vector_free(&roots);
  sp_vector_free(&nodes);
}

#endif
