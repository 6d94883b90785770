/* A *model*: the variables of a problem and its propagators, which never change. It is one blob. */
#ifndef SP_FD_MODEL_H
#define SP_FD_MODEL_H

#include "CLP/FD/blobs.h"

/* `largest` of Space.curry: a bound that reaches it is open. */
#define SP_FD_LARGEST (INT64_MAX - 2)

/* In the order of the type `Kind` of Space.curry, which explains them. Only C knows the last: it
 * adds up one block of a long sum (tallies.h). */
enum {
  SP_FD_AT_MOST,
  SP_FD_EQUAL,
  SP_FD_UNEQUAL,
  SP_FD_COUNT,
  SP_FD_WIDE_AT_MOST,
  SP_FD_WIDE_EQUAL,
  SP_FD_REIFIED_AT_MOST,
  SP_FD_REIFIED_EQUAL,
  SP_FD_POWERS,
  SP_FD_DISTINCT,
  SP_FD_IN_CURRY,
  SP_FD_BLOCK,
};

/* In the order of the type `Selection`. */
enum { SP_FD_LEFTMOST, SP_FD_SMALLEST, SP_FD_BUSIEST, SP_FD_LOWEST, SP_FD_HIGHEST, SP_FD_RANDOM };

/* The kinds of a variable's *links*. The first two act at once when it is fixed: they name a
 * variable that must differ from it by an offset, and a DISTINCT with its place there. The others
 * name a propagator to wake; an event wakes those of its own kind and of the later ones. */
enum { SP_FD_DIFFERS, SP_FD_MEMBER, SP_FD_ON_FIXED, SP_FD_ON_BOUNDS, SP_FD_ON_ANY, SP_FD_LINKS };

/* A variable with its coefficient, offset, exponent or id; or a link. */
typedef struct {
  sp_fd_word index, number;
} sp_fd_term;

typedef struct {
  sp_fd_word id;
  sp_fd_word place;       /* its first in the list of those to label */
  sp_fd_word constraints; /* how many mention it, for SP_FD_BUSIEST */
  /* Where the state records the values that are missing between its bounds: as a bit for each value
   * from `base`, or as a list (holes.h). Each is 0 if the state has no such record. */
  sp_fd_word bits, base, holes;
  sp_fd_word links[SP_FD_LINKS + 1];
} sp_fd_variable;

typedef struct {
  sp_fd_word kind, constant, first_term, terms;
  sp_fd_word source;  /* its place in Curry's list; for a block, the propagator of the whole sum */
  sp_fd_word tallies; /* where the state has those of a long sum; otherwise 0 */
} sp_fd_propagator;

/* The arrays of `sp_fd_model` follow it. */
typedef struct {
  sp_fd_word variables, propagators, labelled, terms, links;
  sp_fd_word labelled_variables; /* the list of those to label may name one twice */
  sp_fd_word selection, seed;
} sp_fd_header;

typedef struct {
  sp_fd_header *header;
  sp_fd_variable *variables; /* those to label, in their order; then the rest, by rising id */
  sp_fd_term *ids;           /* all variables, by rising id */
  sp_fd_propagator *propagators;
  sp_fd_word *labelled;
  sp_fd_term *terms, *links;
} sp_fd_model;

static inline sp_fd_model sp_fd_open_model(sp_value blob) {
  sp_fd_model model = {.header = sp_blob_bytes(blob)};
  model.variables = (sp_fd_variable *)(model.header + 1);
  model.ids = (sp_fd_term *)(model.variables + model.header->variables);
  model.propagators = (sp_fd_propagator *)(model.ids + model.header->variables);
  model.labelled = (sp_fd_word *)(model.propagators + model.header->propagators);
  model.terms = (sp_fd_term *)(model.labelled + model.header->labelled);
  model.links = model.terms + model.header->terms;
  return model;
}

/* The entry of `ids` for one of the model's variables. */
static inline sp_fd_term *sp_fd_find_id(const sp_fd_model *model, sp_value id) {
  int64_t wanted = sp_to_int(id);
  size_t low = 0, high = (size_t)model->header->variables;
  while (high - low > 1) {
    size_t middle = low + (high - low) / 2;
    if (model->ids[middle].number <= wanted) low = middle;
    else high = middle;
  }
  return &model->ids[low];
}

#endif
