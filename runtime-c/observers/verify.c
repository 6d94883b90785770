#include "observers/verify.h"

#ifdef SP_STRESS

#include <stdlib.h>

#include "graph/chunks.h"
#include "graph/stats.h"
#include "graph/symbols.h"

/* The old space cannot be walked, since nodes shrink where they are overwritten. The check follows
 * pointers, and notes what each word of a chunk has turned out to be. */
typedef enum { UNSEEN, HEAD, INSIDE } word_use;

typedef struct {
  const sp_chunk *chunk;
  bool is_old;
  unsigned char *uses;
} region;

static SP_PER_THREAD struct {
  region *regions;
  size_t region_count;
  sp_vector unchecked; /* values that have been reached */
  uint64_t bytes_checked;
} check;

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
  case SP_SYMBOL_CHOICE:
    return size == SP_CHOICE_SIZE || (sp_program.observer && size == SP_CHOICE_SIZE + 1);
  case SP_SYMBOL_FREE: return size == SP_FREE_SIZE;
  case SP_SYMBOL_APPLY: return size >= 2 && size <= 1 + SP_MAX_APPLY;
  default: return size > 0 || node->mark == SP_MARK_STATIC; /* the collector scans no static node */
  }
}

static void check_head(const sp_node *node) {
  uint32_t symbol = sp_symbol_of(node), size = sp_size_of(node);
  require(symbol < sp_program.symbol_count, node, "has no info table");
  const sp_info *info = sp_info_of(node);
  require(sp_is_value((sp_value)node) == (info->step == sp_symbols[SP_SYMBOL_FLOAT].step), node,
          "has the wrong value bit");
  /* A call that holds nothing still has one field, which an indirection can take. */
  uint32_t wanted = !sp_is_value((sp_value)node) && info->size == 0 ? 1 : info->size;
  require(info->kind == SP_KIND_RUNTIME ? has_size_of_runtime_symbol(node) : size == wanted, node,
          "has the wrong size");
  require(size || info->kind == SP_KIND_RUNTIME || node->mark == SP_MARK_STATIC, node,
          "would be copied as a number");
  if (symbol == SP_SYMBOL_BIG) {
    const sp_big *big = sp_big_of((sp_value)node);
    require(big->length && big->limb[big->length - 1], node, "has a leading zero");
  }
}

static size_t words_in(const sp_node *node) {
  if (node->head == SP_BIG_HEAD) return SP_BIG_WORDS(sp_big_of((sp_value)node)->length);
  return node->head == SP_FLOAT_HEAD ? SP_FLOAT_WORDS : SP_NODE_WORDS(sp_size_of(node));
}

static void add_regions(const sp_chunk *chunk, bool is_old) {
  for (; chunk; chunk = chunk->next) {
    size_t words = (size_t)(chunk->used - chunk->word);
    check.regions = sp_realloc(check.regions, (check.region_count + 1) * sizeof *check.regions);
    check.regions[check.region_count++] =
        (region){chunk, is_old, memset(sp_malloc(words), UNSEEN, words)};
    check.bytes_checked += words;
  }
}

static const region *region_of(sp_value address) {
  for (size_t index = 0; index < check.region_count; index++) {
    const sp_chunk *chunk = check.regions[index].chunk;
    if (address >= (sp_value)chunk->word && address < (sp_value)chunk->used)
      return &check.regions[index];
  }
  return NULL;
}

/* Returns false if the node has been seen before. */
static bool claim_words(const region *home, const sp_node *node) {
  const sp_value *start = (const sp_value *)node;
  unsigned char *uses = home->uses + (start - home->chunk->word);
  if (uses[0] == HEAD) return false;
  check_head(node);
  size_t words = words_in(node);
  require(words <= (size_t)(home->chunk->used - start), node, "runs past its chunk");
  for (size_t index = 0; index < words; index++) {
    require(uses[index] == UNSEEN, node, "overlaps another");
    uses[index] = index ? INSIDE : HEAD;
  }
  check.bytes_checked += words * sizeof(sp_value);
  return true;
}

static bool is_remembered(const sp_node *node) {
  return node->mark >= (SP_MARK_OLD | SP_MARK_AGED);
}

/* Returns whether the node is one more that is marked as remembered. */
static bool check_node(const sp_node *node) {
  const region *home = region_of((sp_value)node);
  if (!home) {
    require(node->mark == SP_MARK_STATIC, node, "is in no live space");
    check_head(node);
    return false;
  }
  if (!claim_words(home, node)) return false;
  uint32_t age = home->is_old ? SP_MARK_OLD : SP_MARK_AGED;
  require((node->mark & (SP_MARK_OLD | age)) == age, node, "is in the wrong space");
  for (uint32_t index = 0; index < sp_size_of(node); index++) {
    sp_value field = node->field[index];
    require(field != SP_INTERRUPTED, node, "has an empty field");
    if (home->is_old && sp_is_node(field) && sp_node_of(field)->mark < SP_MARK_OLD) {
      require(is_remembered(node), node, "points to a young node and is not remembered");
    }
    sp_vector_push(&check.unchecked, field);
  }
  return is_remembered(node);
}

static void check_heap(const sp_chunk *aged, const sp_chunk *old, const sp_vector *remembered) {
  add_regions(aged, false);
  add_regions(old, true);
  for (size_t index = 0; index < remembered->length; index++) {
    SP_ASSERT(is_remembered(sp_node_of(remembered->item[index])));
    sp_vector_push(&check.unchecked, remembered->item[index]);
  }
  size_t marked_as_remembered = 0;
  while (check.unchecked.length) {
    sp_value value = sp_vector_pop(&check.unchecked);
    SP_ASSERT(!sp_is_char(value) || value <= SP_CHAR(0x10ffff));
    SP_ASSERT(!sp_is_nullary(value) || sp_value_symbol(value) < sp_program.symbol_count);
    if (sp_is_node(value)) marked_as_remembered += check_node(sp_node_of(value));
  }
  SP_ASSERT(marked_as_remembered == remembered->length);
  while (check.region_count) free(check.regions[--check.region_count].uses);
}

static void note_root(sp_value root) { sp_vector_push(&check.unchecked, root); }

static void verify_heap(const sp_chunk *aged, const sp_chunk *old, const sp_vector *remembered) {
  /* Each collection is checked until this much has been read. After that the checks are spaced so
   * as to cost about what the program does, or a large heap would take quadratic time. */
  enum { FREE_BYTES = 16 << 20 };
  if (check.bytes_checked <= FREE_BYTES + sp_stats.allocated_bytes)
    check_heap(aged, old, remembered);
  check.unchecked.length = 0;
}

static void stop(void) {
  sp_vector_free(&check.unchecked);
  free(check.regions);
  check.regions = NULL;
}

const sp_heap_checker sp_verifier = {note_root, verify_heap, stop};

#endif
