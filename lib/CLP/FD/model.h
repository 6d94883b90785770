/* A *model*: the variables of a problem and its propagators, which never change.
 *
 * It lies in the heap as a *blob*, a big integer whose limbs are its bytes. So the collector, set
 * functions and `--jobs` need know nothing of it. */
#ifndef SP_FD_MODEL_H
#define SP_FD_MODEL_H

#include <stdlib.h>
#include <string.h>

#include "cleanups.h"
#include "fatal.h"
#include "heap.h"
#include "sprite_external.h"

/* Nodes are aligned to a word only. */
typedef int64_t sp_fd_word __attribute__((aligned(4), may_alias));

/* These two are in the order of the types `Kind` and `Selection` of Space.curry. */
enum { SP_FD_AT_MOST, SP_FD_EQUAL, SP_FD_UNEQUAL, SP_FD_DISTINCT, SP_FD_COUNT, SP_FD_IN_CURRY };
enum { SP_FD_LEFTMOST, SP_FD_SMALLEST, SP_FD_BUSIEST, SP_FD_LOWEST, SP_FD_HIGHEST, SP_FD_RANDOM };

/* The kinds of a variable's *links*. The first two act at once when it is fixed: they name a
 * variable that must differ from it by an offset, and a DISTINCT with its offset there. The others
 * name a propagator to wake; an event wakes those of its own kind and of the later ones. */
enum { SP_FD_DIFFERS, SP_FD_MEMBER, SP_FD_ON_FIXED, SP_FD_ON_BOUNDS, SP_FD_ON_ANY, SP_FD_LINKS };

/* A variable with its coefficient or offset; or a link. */
typedef struct {
  sp_fd_word index, number;
} sp_fd_term;

typedef struct {
  sp_fd_word id;
  sp_fd_word bits,
      base; /* where the state has a bit for each value from `base`; 0 if it has none */
  sp_fd_word links[SP_FD_LINKS + 1];
} sp_fd_variable;

typedef struct {
  sp_fd_word kind, constant, first_term, terms;
} sp_fd_propagator;

/* The arrays of `sp_fd_model` follow it. */
typedef struct {
  sp_fd_word variables, propagators, labelled, terms, links;
  sp_fd_word state_words, selection, seed;
} sp_fd_header;

typedef struct {
  sp_fd_header *header;
  sp_fd_variable *variables; /* by rising id */
  sp_fd_propagator *propagators;
  sp_fd_word *labelled;
  sp_fd_term *terms, *links;
} sp_fd_model;

static void *sp_fd_bytes_of(sp_value blob) { return ((sp_big *)blob)->limb; }

/* A last limb of 1 makes it a proper integer. */
static size_t sp_fd_words_in(sp_value blob) {
  return (sp_big_of(blob)->length - 1) * sizeof(sp_limb) / sizeof(sp_fd_word);
}

static sp_value sp_fd_new_blob(size_t words) {
  size_t limbs = words * sizeof(sp_fd_word) / sizeof(sp_limb) + 1;
  sp_big *blob = (sp_big *)sp_allocate(SP_BIG_WORDS(limbs));
  sp_set_header((sp_node *)blob, SP_BIG_HEAD, 0);
  blob->length = (uint32_t)limbs;
  blob->negative = false;
  blob->limb[limbs - 1] = 1;
  return (sp_value)blob;
}

static sp_fd_model sp_fd_open_model(sp_value blob) {
  sp_fd_model model = {.header = sp_fd_bytes_of(blob)};
  model.variables = (sp_fd_variable *)(model.header + 1);
  model.propagators = (sp_fd_propagator *)(model.variables + model.header->variables);
  model.labelled = (sp_fd_word *)(model.propagators + model.header->propagators);
  model.terms = (sp_fd_term *)(model.labelled + model.header->labelled);
  model.links = model.terms + model.header->terms;
  return model;
}

/* The id is that of one of its variables. */
static size_t sp_fd_index_of(const sp_fd_model *model, sp_value id) {
  int64_t wanted = sp_to_int(id);
  size_t low = 0, high = (size_t)model->header->variables;
  while (high - low > 1) {
    size_t middle = low + (high - low) / 2;
    if (model->variables[middle].id <= wanted) low = middle;
    else high = middle;
  }
  return low;
}

#define SP_FD_EACH(cell, list) \
  for (sp_value cell = (list); cell != SP_NIL; cell = sp_field(cell, 1))

#endif
