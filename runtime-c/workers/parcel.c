/* The first word is the root. The nodes follow as they lie in the heap, but a field has a node's
 * place in the parcel, shifted to look like an address. A static node is at the same address in
 * every process, which a forwarding node holds. */
#include "workers/parcel.h"

#include "eval/variables.h"
#include "search/searches.h"
#include "sets/copy.h"

#define PACKED_HEAD SP_HEAD(SP_SYMBOL_MOVED, 1)

enum { PLACE_SHIFT = 2 };

typedef struct {
  sp_vector *words;
  size_t start;
  sp_vector originals; /* node, head, first field: each is marked with its place until the end */
} packer;

static size_t stride_of(const sp_node *node) {
  return sp_is_value((sp_value)node) ? sp_words_of(node) : SP_NODE_WORDS(sp_room_of(node));
}

static sp_value append(packer *job, const sp_node *node) {
  size_t at = job->words->length;
  for (size_t count = stride_of(node); count > 0; count--) sp_vector_push(job->words, 0);
  memcpy(job->words->item + at, node, sp_words_of(node) * sizeof(sp_value));
  return (at - job->start) << PLACE_SHIFT;
}

static sp_value pack_once(packer *job, sp_value value) {
  value = sp_follow(value);
  if (!sp_is_node(value)) return value;
  sp_node *node = sp_node_of(value);
  if (node->head == PACKED_HEAD) return node->field[0];
  if (node->mark == SP_MARK_STATIC) {
    return append(job, sp_node_of(sp_new_function2(SP_SYMBOL_FORWARD, 0, value, value)));
  }
  if (sp_is_started_search(node)) return append(job, sp_node_of(sp_new_escaped_set()));
  sp_value place = append(job, node);
  if (!sp_size_of(node)) return place;
  sp_vector_push(&job->originals, value);
  sp_vector_push(&job->originals, node->head);
  sp_vector_push(&job->originals, node->field[0]);
  node->head = PACKED_HEAD;
  return node->field[0] = place;
}

static bool is_static_stub(const sp_node *node) { return sp_symbol_of(node) == SP_SYMBOL_FORWARD; }

void sp_pack(sp_vector *words, sp_value value) {
  /* Most parcels are small, and `malloc` would be much of their cost. */
  static SP_PER_THREAD sp_vector spare;
  packer job = {words, words->length, spare};
  sp_vector_push(words, 0);
  value = pack_once(&job, value);
  words->item[job.start] = value;
  for (size_t at = job.start + 1; at < words->length;
       at += stride_of((sp_node *)&words->item[at])) {
    const sp_node *node = (sp_node *)&words->item[at];
    size_t field = at + SP_NODE_WORDS(0),
           end = field + (is_static_stub(node) ? 0 : sp_size_of(node));
    for (; field < end; field++) {
      value = pack_once(&job, words->item[field]); /* which may move the words */
      words->item[field] = value;
    }
  }
  while (job.originals.length) {
    sp_value field = sp_vector_pop(&job.originals), head = sp_vector_pop(&job.originals);
    sp_node *node = sp_node_of(sp_vector_pop(&job.originals));
    node->head = (uint32_t)head;
    node->field[0] = field;
  }
  spare = job.originals;
}

static sp_value located(sp_value *block, sp_value field) {
  if (!sp_is_node(field)) return field;
  sp_node *node = (sp_node *)(block + (field >> PLACE_SHIFT));
  return is_static_stub(node) ? node->field[0] : (sp_value)node;
}

sp_value sp_unpack(const sp_value *words, size_t count, uint32_t level) {
  if (count == 1) return words[0];
  sp_value *block = memcpy(sp_allocate(count), words, count * sizeof *words);
  for (sp_value *at = block + 1; at < block + count; at += stride_of((sp_node *)at)) {
    sp_node *node = (sp_node *)at;
    if (is_static_stub(node)) continue;
    node->mark = sp_is_value((sp_value)node) ? 0 : level;
    for (uint32_t index = 0; index < sp_size_of(node); index++) {
      node->field[index] = located(block, node->field[index]);
    }
    switch (sp_symbol_of(node)) {
    case SP_SYMBOL_FREE: sp_write_id(node->field + SP_FREE_ID, 0); break;
    case SP_SYMBOL_CHOICE: sp_write_id(node->field + SP_CHOICE_ID, 0); break;
    case SP_SYMBOL_FAILURE: sp_set_failure_level(node, level); break;
    }
  }
  return located(block, block[0]);
}
