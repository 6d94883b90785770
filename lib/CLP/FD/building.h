/* Makes a model, and its first state, from a `Description` of Space.curry. */
#ifndef SP_FD_BUILDING_H
#define SP_FD_BUILDING_H

#include "CLP/FD/ordering.h"
#include "CLP/FD/tallies.h"

/* The fields of a `Description`. */
enum { SP_FD_SELECTION, SP_FD_SEED, SP_FD_RANGES, SP_FD_LABELLED, SP_FD_MENTIONS, SP_FD_STATED };

enum { SP_FD_MOST_BITS = 4096 };

typedef struct {
  int64_t id;
  sp_fd_range range;
} sp_fd_declaration;

static int64_t sp_fd_length(sp_value list) {
  int64_t length = 0;
  SP_FD_EACH(cell, list) length++;
  return length;
}

/* ---- Variables ---- */

static int sp_fd_by_id(const void *first, const void *second) {
  const sp_fd_declaration *one = first, *other = second;
  return (one->id > other->id) - (one->id < other->id);
}

/* One for each variable, by rising id, with the values that all of its ranges allow. */
static const sp_fd_declaration *sp_fd_read_declarations(sp_value list, sp_fd_header *header) {
  sp_fd_declaration *all =
      sp_fd_reserve(SP_FD_DECLARATION_BUFFER, (size_t)sp_fd_length(list) * sizeof *all);
  size_t count = 0, distinct = 0;
  SP_FD_EACH(cell, list) {
    sp_value it = sp_field(cell, 0);
    all[count++] = (sp_fd_declaration){sp_to_int(sp_field(it, 0)),
                                       {sp_to_int(sp_field(it, 1)), sp_to_int(sp_field(it, 2))}};
  }
  qsort(all, count, sizeof *all, sp_fd_by_id);
  sp_fd.work += sp_fd_sorting_work(count);
  for (size_t index = 0; index < count; index++) {
    if (!distinct || all[distinct - 1].id != all[index].id) all[distinct++] = all[index];
    sp_fd_range *kept = &all[distinct - 1].range;
    if (kept->low < all[index].range.low) kept->low = all[index].range.low;
    if (kept->high > all[index].range.high) kept->high = all[index].range.high;
  }
  header->variables = (int64_t)distinct;
  return all;
}

/* Those to label come first, so that the leftmost is the one with the lowest index. */
static void sp_fd_number_variables(const sp_fd_declaration *declared, sp_value labelled) {
  enum { UNNUMBERED = -1 };
  const sp_fd_model *model = &sp_fd.model;
  sp_fd_term *ids = model->ids, *end = ids + model->header->variables;
  for (sp_fd_term *it = ids; it < end; it++) *it = (sp_fd_term){UNNUMBERED, declared[it - ids].id};
  int64_t count = 0, place = 0;
  SP_FD_EACH(cell, labelled) {
    sp_fd_term *it = sp_fd_find_id(model, sp_field(cell, 0));
    if (it->index == UNNUMBERED)
      model->variables[it->index = count++] = (sp_fd_variable){.id = it->number, .place = place};
    model->labelled[place++] = it->index;
  }
  model->header->labelled_variables = count;
  for (sp_fd_term *it = ids; it < end; it++) {
    if (it->index == UNNUMBERED)
      model->variables[it->index = count++] = (sp_fd_variable){.id = it->number};
  }
}

/* ---- Propagators ---- */

static void sp_fd_count_propagators(sp_value list, sp_fd_header *header) {
  SP_FD_EACH(cell, list) {
    sp_value it = sp_field(cell, 0);
    int64_t kind = sp_constructor_index(sp_field(it, 0)), terms = sp_fd_length(sp_field(it, 2));
    header->propagators += 1 + sp_fd_block_count(kind, terms);
    header->terms += terms;
    header->links += kind == SP_FD_DISTINCT ? 2 * terms : terms;
  }
}

/* Returns their number. */
static int64_t sp_fd_read_propagators(sp_value list) {
  const sp_fd_model *model = &sp_fd.model;
  int64_t count = 0;
  sp_fd_term *term = model->terms;
  SP_FD_EACH(cell, list) {
    sp_value it = sp_field(cell, 0);
    sp_fd_propagator *propagator = &model->propagators[count];
    *propagator = (sp_fd_propagator){.kind = sp_constructor_index(sp_field(it, 0)),
                                     .constant = sp_to_int(sp_field(it, 1)),
                                     .first_term = term - model->terms,
                                     .source = count++};
    SP_FD_EACH(inner, sp_field(it, 2)) {
      sp_value pair = sp_field(inner, 0);
      *term++ = (sp_fd_term){sp_fd_find_id(model, sp_field(pair, 1))->index,
                             sp_to_int(sp_field(pair, 0))};
      propagator->terms++;
    }
  }
  return count;
}

/* Puts the blocks of the long sums after the first `count` propagators. */
static void sp_fd_add_blocks(int64_t count) {
  sp_fd_propagator *next = sp_fd.model.propagators + count;
  for (int64_t index = 0; index < count; index++) {
    const sp_fd_propagator *sum = &sp_fd.model.propagators[index];
    for (int64_t block = 0; block < sp_fd_block_count(sum->kind, sum->terms); block++) {
      sp_fd_terms terms = sp_fd_terms_of_block(sum, block);
      *next++ = (sp_fd_propagator){.kind = SP_FD_BLOCK,
                                   .constant = block,
                                   .first_term = terms.first - sp_fd.model.terms,
                                   .terms = terms.end - terms.first,
                                   .source = index};
    }
  }
}

/* ---- Links ---- */

/* The links of a kind are first counted, and then written from their end to their start. */
static void sp_fd_link(bool writes, int64_t variable, int kind, sp_fd_term link) {
  sp_fd_word *place = &sp_fd.model.variables[variable].links[kind];
  if (writes) sp_fd.model.links[--*place] = link;
  else ++*place;
}

static int sp_fd_event_for(const sp_fd_propagator *it) {
  if (it->kind == SP_FD_BLOCK) it = &sp_fd.model.propagators[it->source];
  if (it->kind == SP_FD_UNEQUAL) return SP_FD_ON_FIXED;
  return it->kind == SP_FD_COUNT || it->kind == SP_FD_POWERS ? SP_FD_ON_ANY : SP_FD_ON_BOUNDS;
}

static void sp_fd_link_propagator(bool writes, int64_t index) {
  const sp_fd_propagator *it = &sp_fd.model.propagators[index];
  const sp_fd_term *terms = sp_fd_terms_of(it).first;
  bool is_difference = it->kind == SP_FD_UNEQUAL && it->terms == 2 &&
                       terms[0].number + terms[1].number == 0 && llabs(terms[0].number) == 1;
  int64_t own_terms =
      sp_fd_block_count(it->kind, it->terms) ? sp_fd_terms_before_blocks(it->kind) : it->terms;
  for (int64_t place = 0; place < own_terms; place++) {
    sp_fd_term term = terms[place];
    if (is_difference) {
      sp_fd_term other = {terms[1 - place].index, -term.number * it->constant};
      sp_fd_link(writes, term.index, SP_FD_DIFFERS, other);
      continue;
    }
    sp_fd_link(writes, term.index, sp_fd_event_for(it), sp_fd_link_to(index));
    if (it->kind == SP_FD_DISTINCT)
      sp_fd_link(writes, term.index, SP_FD_MEMBER, (sp_fd_term){index, place});
  }
}

static void sp_fd_make_links(void) {
  const sp_fd_header *header = sp_fd.model.header;
  for (int64_t index = header->propagators; index-- > 0;) sp_fd_link_propagator(false, index);
  int64_t total = 0;
  for (int64_t index = 0; index < header->variables; index++) {
    sp_fd_word *links = sp_fd.model.variables[index].links;
    for (int kind = 0; kind <= SP_FD_LINKS; kind++) links[kind] = total += links[kind];
  }
  for (int64_t index = header->propagators; index-- > 0;) sp_fd_link_propagator(true, index);
}

/* ---- The first state ---- */

/* Gives a variable bits if it is narrow, and otherwise a list of holes. */
static void sp_fd_allow_holes(int64_t variable) {
  sp_fd_variable *it = &sp_fd.model.variables[variable];
  sp_fd_range range = *sp_fd_range_of(variable);
  uint64_t width = (uint64_t)range.high - (uint64_t)range.low;
  if (it->bits || it->holes || width < 2) return;
  it->base = range.low;
  if (width < SP_FD_MOST_BITS) it->bits = sp_fd_extend_state((int64_t)width / 64 + 1);
  else it->holes = sp_fd_extend_state(SP_FD_HOLE_HEAD_WORDS);
}

/* Makes room in the state for what a propagator records there. Blocks must come last. */
static void sp_fd_prepare_state_for(sp_fd_propagator *it) {
  sp_fd_terms terms = sp_fd_terms_of(it);
  for (const sp_fd_term *term = terms.first; term < terms.end; term++) {
    if (sp_fd_makes_holes(it->kind, *sp_fd_range_of(term->index))) sp_fd_allow_holes(term->index);
  }
  if (sp_fd_block_count(it->kind, it->terms))
    it->tallies = sp_fd_extend_state(sp_fd_tree_of(it).size * SP_FD_TALLY_WORDS);
  if (it->kind == SP_FD_BLOCK) sp_fd_update_block(it);
}

/* Leaves it in the workspace. False if a variable has no value. */
static bool sp_fd_first_state(const sp_fd_declaration *declared) {
  const sp_fd_model *model = &sp_fd.model;
  int64_t words = sp_fd_length_word() + 1;
  sp_release(&sp_fd.loaded);
  while (sp_fd.dirty_count) sp_fd.is_dirty[sp_fd.dirty[--sp_fd.dirty_count]] = false;
  sp_fd_reserve_pages((size_t)words / SP_FD_PAGE_WORDS + 1);
  sp_fd_touch_all(0, words);
  sp_fd.state[sp_fd_length_word()] = words;
  for (int64_t place = 0; place < model->header->variables; place++) {
    if (declared[place].range.low > declared[place].range.high) return false;
    *sp_fd_range_of(model->ids[place].index) = declared[place].range;
  }
  for (int64_t index = 0; index < model->header->propagators; index++)
    sp_fd_prepare_state_for(&model->propagators[index]);
  return true;
}

/* Returns the model, which is left in the workspace with its first state; or 0 if a variable has no
 * value. */
static sp_value sp_fd_build(sp_value description) {
  sp_value labelled = sp_field(description, SP_FD_LABELLED);
  sp_value stated = sp_field(description, SP_FD_STATED);
  sp_fd_header header = {.labelled = sp_fd_length(labelled),
                         .selection = sp_constructor_index(sp_field(description, SP_FD_SELECTION)),
                         .seed = sp_to_int(sp_field(description, SP_FD_SEED))};
  const sp_fd_declaration *declared =
      sp_fd_read_declarations(sp_field(description, SP_FD_RANGES), &header);
  sp_fd_count_propagators(stated, &header);
  size_t bytes = sizeof header + (size_t)header.variables * sizeof(sp_fd_variable) +
                 (size_t)header.propagators * sizeof(sp_fd_propagator) +
                 (size_t)header.labelled * sizeof(sp_fd_word) +
                 (size_t)(header.variables + header.terms + header.links) * sizeof(sp_fd_term);
  sp_value blob = sp_new_blob(bytes);
  memcpy(sp_blob_bytes(blob), &header, sizeof header);
  sp_fd.model = sp_fd_open_model(blob);
  sp_fd.work += 50 + bytes / 4;

  sp_fd_number_variables(declared, labelled);
  SP_FD_EACH(cell, sp_field(description, SP_FD_MENTIONS)) {
    sp_fd.model.variables[sp_fd_find_id(&sp_fd.model, sp_field(cell, 0))->index].constraints++;
  }
  int64_t count = sp_fd_read_propagators(stated);
  sp_fd_order_propagators(count);
  sp_fd_add_blocks(count);
  sp_fd_make_links();
  sp_fd_open_agendas();
  return sp_fd_first_state(declared) ? blob : 0;
}

#endif
