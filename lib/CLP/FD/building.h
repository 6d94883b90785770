/* Makes a model, and its first state, from the lists of Space.curry. */
#ifndef SP_FD_BUILDING_H
#define SP_FD_BUILDING_H

#include "CLP/FD/domains.h"

enum { SP_FD_MOST_BITS = 4096 };

typedef struct {
  int64_t id, low, high;
} sp_fd_declaration;

static size_t sp_fd_length(sp_value list) {
  size_t length = 0;
  SP_FD_EACH(cell, list) length++;
  return length;
}

static int sp_fd_by_id(const void *first, const void *second) {
  const sp_fd_declaration *one = first, *other = second;
  return (one->id > other->id) - (one->id < other->id);
}

/* One for each variable, with the values that all of its declarations allow. */
static size_t sp_fd_read_declarations(sp_value list, sp_fd_declaration *all) {
  size_t count = 0, distinct = 0;
  SP_FD_EACH(cell, list) {
    sp_value it = sp_field(cell, 0);
    all[count++] = (sp_fd_declaration){sp_to_int(sp_field(it, 0)), sp_to_int(sp_field(it, 1)),
                                       sp_to_int(sp_field(it, 2))};
  }
  qsort(all, count, sizeof *all, sp_fd_by_id);
  for (size_t index = 0; index < count; index++) {
    if (!distinct || all[distinct - 1].id != all[index].id) all[distinct++] = all[index];
    sp_fd_declaration *kept = &all[distinct - 1];
    if (kept->low < all[index].low) kept->low = all[index].low;
    if (kept->high > all[index].high) kept->high = all[index].high;
  }
  return distinct;
}

static void sp_fd_read_propagators(sp_value list, const sp_fd_model *model) {
  sp_fd_propagator *propagator = model->propagators;
  sp_fd_term *term = model->terms;
  SP_FD_EACH(cell, list) {
    sp_value it = sp_field(cell, 0);
    *propagator = (sp_fd_propagator){sp_constructor_index(sp_field(it, 0)),
                                     sp_to_int(sp_field(it, 1)), term - model->terms, 0};
    SP_FD_EACH(inner, sp_field(it, 2)) {
      sp_value pair = sp_field(inner, 0);
      *term++ = (sp_fd_term){(int64_t)sp_fd_index_of(model, sp_field(pair, 1)),
                             sp_to_int(sp_field(pair, 0))};
      propagator->terms++;
    }
    propagator++;
  }
}

/* The links of a kind are first counted, and then written from their end to their start. */
static void sp_fd_link(const sp_fd_model *model, bool writes, int64_t variable, int kind,
                       sp_fd_term link) {
  sp_fd_word *place = &model->variables[variable].links[kind];
  if (writes) model->links[--*place] = link;
  else ++*place;
}

static void sp_fd_link_all(const sp_fd_model *model, bool writes) {
  for (int64_t index = model->header->propagators; index-- > 0;) {
    const sp_fd_propagator *it = &model->propagators[index];
    const sp_fd_term *terms = model->terms + it->first_term;
    bool is_difference = it->kind == SP_FD_UNEQUAL && it->terms == 2 &&
                         terms[0].number + terms[1].number == 0 && llabs(terms[0].number) == 1;
    int event = it->kind == SP_FD_UNEQUAL ? SP_FD_ON_FIXED
                : it->kind == SP_FD_COUNT ? SP_FD_ON_ANY
                                          : SP_FD_ON_BOUNDS;
    for (int64_t place = 0; place < it->terms; place++) {
      sp_fd_term term = terms[place];
      if (is_difference) {
        sp_fd_term other = {terms[1 - place].index, -term.number * it->constant};
        sp_fd_link(model, writes, term.index, SP_FD_DIFFERS, other);
        continue;
      }
      sp_fd_link(model, writes, term.index, event, (sp_fd_term){index, 0});
      if (it->kind == SP_FD_DISTINCT)
        sp_fd_link(model, writes, term.index, SP_FD_MEMBER, (sp_fd_term){index, place});
    }
  }
}

static void sp_fd_make_links(const sp_fd_model *model) {
  sp_fd_link_all(model, false);
  int64_t total = 0;
  for (int64_t index = 0; index < model->header->variables; index++) {
    sp_fd_word *links = model->variables[index].links;
    for (int kind = 0; kind <= SP_FD_LINKS; kind++) links[kind] = total += links[kind];
  }
  sp_fd_link_all(model, true);
}

/* A variable has bits if it is narrow, and something may remove a value between its bounds. */
static void sp_fd_place_bits(const sp_fd_model *model, const sp_fd_declaration *declared) {
  int64_t words = 2 * model->header->variables;
  for (int64_t index = 0; index < model->header->variables; index++) {
    sp_fd_variable *it = &model->variables[index];
    uint64_t width = (uint64_t)declared[index].high - (uint64_t)declared[index].low;
    bool gets_holes = it->links[SP_FD_ON_BOUNDS] > it->links[SP_FD_DIFFERS] ||
                      it->links[SP_FD_LINKS] > it->links[SP_FD_ON_ANY];
    if (!gets_holes || width < 2 || width >= SP_FD_MOST_BITS) continue;
    it->bits = words;
    it->base = declared[index].low;
    words += (int64_t)width / 64 + 1;
  }
  model->header->state_words = words;
}

static sp_value sp_fd_new_model(sp_fd_header header, const sp_fd_declaration *declared,
                                sp_value labelled, sp_value propagators) {
  header.labelled = (int64_t)sp_fd_length(labelled);
  SP_FD_EACH(cell, propagators) {
    sp_value it = sp_field(cell, 0);
    int64_t terms = (int64_t)sp_fd_length(sp_field(it, 2));
    header.propagators++;
    header.terms += terms;
    header.links += sp_constructor_index(sp_field(it, 0)) == SP_FD_DISTINCT ? 2 * terms : terms;
  }
  size_t bytes = sizeof header + (size_t)header.variables * sizeof(sp_fd_variable) +
                 (size_t)header.propagators * sizeof(sp_fd_propagator) +
                 (size_t)header.labelled * sizeof(sp_fd_word) +
                 (size_t)(header.terms + header.links) * sizeof(sp_fd_term);
  sp_value blob = sp_fd_new_blob(bytes / sizeof(sp_fd_word));
  memcpy(sp_fd_bytes_of(blob), &header, sizeof header);
  sp_fd_model model = sp_fd_open_model(blob);
  for (int64_t index = 0; index < header.variables; index++)
    model.variables[index] = (sp_fd_variable){.id = declared[index].id};
  sp_fd_word *next = model.labelled;
  SP_FD_EACH(cell, labelled) *next++ = (int64_t)sp_fd_index_of(&model, sp_field(cell, 0));
  sp_fd_read_propagators(propagators, &model);
  sp_fd_make_links(&model);
  sp_fd_place_bits(&model, declared);
  return blob;
}

/* Loads it. False if a variable has no value. */
static bool sp_fd_first_state(sp_value model, const sp_fd_declaration *declared) {
  sp_fd_load(model, SP_NIL);
  memset(sp_fd.state, 0xff, (size_t)sp_fd.model.header->state_words * sizeof *sp_fd.state);
  for (int64_t index = 0; index < sp_fd.model.header->variables; index++) {
    if (declared[index].low > declared[index].high) return false;
    *sp_fd_range_of(index) = (sp_fd_range){declared[index].low, declared[index].high};
  }
  return true;
}

#endif
