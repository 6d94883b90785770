#include <stdlib.h>
#include <string.h>

#include "sprite_system.h"

/* ---- Finding a constructor by its name ---- */

/* The numbers of all constructors, in the order of their names. Made when first needed. */
static SP_PER_THREAD struct {
  uint32_t *numbers;
  size_t count;
} sp_terms_index;

static void sp_terms_forget(void) {
  free(sp_terms_index.numbers);
  sp_terms_index.numbers = NULL;
  sp_terms_index.count = 0;
}

static const char *sp_terms_name(uint32_t number) { return sp_describe_constructor(number).name; }

static int sp_terms_by_name(const void *left, const void *right) {
  return strcmp(sp_terms_name(*(const uint32_t *)left), sp_terms_name(*(const uint32_t *)right));
}

static void sp_terms_make_index(void) {
  static SP_PER_THREAD sp_cleanup cleanup;
  sp_at_stop(&cleanup, sp_terms_forget);
  uint32_t limit = sp_constructor_limit(), count = 0;
  for (uint32_t number = 1; number < limit; number++) count += sp_terms_name(number) != NULL;
  sp_terms_index.numbers = sp_malloc(count * sizeof(uint32_t));
  for (uint32_t number = 1; number < limit; number++) {
    if (sp_terms_name(number)) sp_terms_index.numbers[sp_terms_index.count++] = number;
  }
  qsort(sp_terms_index.numbers, count, sizeof(uint32_t), sp_terms_by_name);
}

/* The first place in the index whose name is not before this one. */
static size_t sp_terms_place_of(const char *name) {
  if (!sp_terms_index.numbers) sp_terms_make_index();
  size_t low = 0, high = sp_terms_index.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (strcmp(sp_terms_name(sp_terms_index.numbers[middle]), name) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/* 0, which is no constructor's number, if the module has none of that name. */
static uint32_t sp_terms_find(const char *module, const char *name) {
  for (size_t place = sp_terms_place_of(name); place < sp_terms_index.count; place++) {
    sp_constructor constructor = sp_describe_constructor(sp_terms_index.numbers[place]);
    if (strcmp(constructor.name, name) != 0) break;
    if (strcmp(constructor.module, module) == 0) return sp_terms_index.numbers[place];
  }
  return 0;
}

SP_FUNCTION(Sprite_Terms_prim_findConstructor, 2) {
  char *name = sp_to_string(args[1], NULL);
  uint32_t number = 0;
  for (sp_value modules = args[0]; !number && sp_is_cons(modules); modules = sp_field(modules, 1)) {
    char *module = sp_to_string(sp_field(modules, 0), NULL);
    number = sp_terms_find(module, name);
    free(module);
  }
  if (!number) number = sp_terms_find("Prelude", name);
  free(name);
  if (!number) return sp_nil();
  sp_value arity = sp_from_int(sp_describe_constructor(number).arity);
  return sp_cons(sp_pair(sp_from_int(number), arity), sp_nil());
}

/* ---- Showing ---- */

/* Something that is left to write: a text, and then a term unless that is SP_NO_VALUE. The later
 * cells of a list have no text. */
typedef struct {
  const char *before;
  sp_value term;
} sp_terms_piece;

typedef struct {
  sp_terms_piece *pieces;
  size_t count, capacity;
} sp_terms_stack;

static void sp_terms_later(sp_terms_stack *later, const char *before, sp_value term) {
  if (later->count == later->capacity) {
    later->capacity = 2 * later->capacity + 32;
    later->pieces = sp_realloc(later->pieces, later->capacity * sizeof *later->pieces);
  }
  later->pieces[later->count++] = (sp_terms_piece){before, term};
}

static void sp_terms_show_cell(sp_terms_stack *later, const char *before, sp_value cell) {
  sp_terms_later(later, NULL, sp_field(cell, 1));
  sp_terms_later(later, before, sp_field(cell, 0));
}

static void sp_terms_show(sp_text *text, sp_terms_stack *later, sp_value term) {
  unsigned size = sp_field_count(term);
  if (!size || (sp_is_cons(term) && sp_is_character(sp_field(term, 0)))) {
    sp_add_shown(text, term);
  } else if (sp_is_cons(term)) {
    sp_terms_show_cell(later, "[", term);
  } else {
    bool is_tuple = sp_terms_name(sp_constructor_number(term))[0] == '(';
    sp_text_add(text, "(");
    if (!is_tuple) sp_add_shown_constructor(text, sp_constructor_number(term));
    sp_terms_later(later, ")", SP_NO_VALUE);
    while (size-- > 0)
      sp_terms_later(later, !is_tuple ? " " : size ? "," : "", sp_field(term, size));
  }
}

SP_FUNCTION(Sprite_Terms_showInPrefixForm, 1) {
  sp_text text = {0};
  sp_terms_stack later = {0};
  sp_terms_later(&later, "", args[0]);
  while (later.count) {
    sp_terms_piece piece = later.pieces[--later.count];
    if (piece.before) {
      sp_text_add(&text, piece.before);
      if (piece.term) sp_terms_show(&text, &later, piece.term);
    } else if (piece.term == sp_nil()) {
      sp_text_add(&text, "]");
    } else {
      sp_terms_show_cell(&later, ",", piece.term);
    }
  }
  free(later.pieces);
  return sp_from_shown(text);
}
