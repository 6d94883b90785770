#include <stdlib.h>
#include <string.h>

#include "cleanups.h"
#include "normalise.h"
#include "print.h"
#include "sprite_external.h"
#include "vector.h"

/* ---- Finding a constructor by its name ---- */

/* The symbols of all constructors, in the order of their names. Made when first needed. */
static SP_PER_THREAD sp_vector sp_terms_index;

static void sp_terms_forget(void) { sp_vector_free(&sp_terms_index); }

static int sp_terms_by_name(const void *left, const void *right) {
  return strcmp(sp_symbols[*(const sp_value *)left].name,
                sp_symbols[*(const sp_value *)right].name);
}

/* The first place in the index whose name is not before this one. */
static size_t sp_terms_place_of(const char *name) {
  if (!sp_terms_index.length) {
    static SP_PER_THREAD sp_cleanup cleanup;
    sp_at_stop(&cleanup, sp_terms_forget);
    for (uint32_t symbol = 0; symbol < sp_program.symbol_count; symbol++) {
      if (sp_symbols[symbol].kind == SP_KIND_CONSTRUCTOR) sp_vector_push(&sp_terms_index, symbol);
    }
    qsort(sp_terms_index.item, sp_terms_index.length, sizeof(sp_value), sp_terms_by_name);
  }
  size_t low = 0, high = sp_terms_index.length;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (strcmp(sp_symbols[sp_terms_index.item[middle]].name, name) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/* 0, which is no constructor's symbol, if the module has none of that name. */
static uint32_t sp_terms_find(const char *module, const char *name) {
  for (size_t place = sp_terms_place_of(name); place < sp_terms_index.length; place++) {
    uint32_t symbol = (uint32_t)sp_terms_index.item[place];
    if (strcmp(sp_symbols[symbol].name, name) != 0) break;
    if (strcmp(sp_symbols[symbol].name + strlen(name) + 1, module) == 0) return symbol;
  }
  return 0;
}

SP_FUNCTION(Sprite_Terms_prim_findConstructor, 2) {
  char *name = sp_to_string(args[1], NULL);
  uint32_t symbol = 0;
  for (sp_value modules = args[0]; !symbol && modules != SP_NIL; modules = sp_field(modules, 1)) {
    char *module = sp_to_string(sp_field(modules, 0), NULL);
    symbol = sp_terms_find(module, name);
    free(module);
  }
  if (!symbol) symbol = sp_terms_find("Prelude", name);
  free(name);
  if (!symbol) return sp_nil();
  return sp_cons(sp_pair(sp_from_int(symbol), sp_from_int(sp_symbols[symbol].size)), sp_nil());
}

/* ---- Showing ---- */

/* What is left to write is a stack of pairs: the text before a term, and the term or 0. A list's
 * later cells have no text. */
static void sp_terms_later(sp_vector *later, const char *before, sp_value term) {
  sp_vector_push(later, (sp_value)before);
  sp_vector_push(later, term);
}

static void sp_terms_show_cell(sp_vector *later, const char *before, sp_value cell) {
  sp_terms_later(later, NULL, sp_field(cell, 1));
  sp_terms_later(later, before, sp_field(cell, 0));
}

static void sp_terms_show(sp_text *text, sp_vector *later, sp_value term) {
  uint32_t size = sp_constructor_size(term);
  bool is_list = sp_has_symbol(term, SP_SYMBOL_CONS);
  if (!size || (is_list && sp_is_char(sp_field(term, 0)))) {
    sp_print_result(text, term);
  } else if (is_list) {
    sp_terms_show_cell(later, "[", term);
  } else {
    const char *name = sp_symbols[sp_value_symbol(term)].name;
    bool is_tuple = name[0] == '(';
    sp_text_add(text, "(");
    if (!is_tuple) sp_print_result(text, SP_NULLARY(sp_value_symbol(term)));
    sp_terms_later(later, ")", 0);
    while (size-- > 0)
      sp_terms_later(later, !is_tuple ? " " : size ? "," : "", sp_field(term, size));
  }
}

SP_FUNCTION(Sprite_Terms_showInPrefixForm, 1) {
  sp_text text = {0};
  sp_vector later = {0};
  sp_terms_later(&later, "", args[0]);
  while (later.length) {
    sp_value term = sp_vector_pop(&later);
    const char *before = (const char *)sp_vector_pop(&later);
    if (before) {
      sp_text_add(&text, before);
      if (term) sp_terms_show(&text, &later, term);
    } else if (term == SP_NIL) {
      sp_text_add(&text, "]");
    } else {
      sp_terms_show_cell(&later, ",", term);
    }
  }
  sp_vector_free(&later);
  sp_poll_charge(SP_STEPS_PER_SHOWN_BYTE * (uint64_t)text.length);
  sp_value string = sp_from_string(text.bytes, text.length);
  free(text.bytes);
  return string;
}
