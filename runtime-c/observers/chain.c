#include "observers/chain.h"

#include <stdio.h>

#include "graph/vector.h"
#include "observers/print.h"

/* A copy has the SERIAL of its original. HAS_GAP says that calls between it and CALLER were
 * dropped. */
enum { SITE, CALLER, SERIAL, HAS_GAP, ARGUMENTS };

enum {
  INNER_FRAMES = 40, /* that are looked at, and the outer ones */
  OUTER_FRAMES = 8,
  INNER_REPEATS = 3, /* of one function in a row that are shown, before the outermost */
  INNER_LINES = 16,
  OUTER_LINES = 5,
  WIDEST_PLACE = 40,
};

/* In a chain, it stands for calls that are left out. */
#define GAP SP_UNIT

static const sp_site *site_of(sp_value call) { return (const sp_site *)(sp_get(call, SITE) - 1); }

static sp_node *copy_of(sp_value call) {
  uint32_t size = sp_size_of(sp_node_of(call));
  sp_node *copy = sp_new_value(SP_SYMBOL_RECORD, size);
  memcpy(copy->field, sp_node_of(call)->field, size * sizeof call);
  return copy;
}

/* The callers of a loop must not grow with it. If the site has three calls among them, the middle
 * one goes, with those between it and the first. */
static sp_value without_repeats(sp_value callers, sp_value site) {
  sp_value found[3];
  unsigned count = 0;
  for (sp_value call = callers; call != SP_UNIT && count < 3; call = sp_get(call, CALLER)) {
    if (sp_get(call, SITE) == site) found[count++] = call;
  }
  if (count < 3) return callers;
  sp_node *first = copy_of(callers), *last = first;
  while (last->field[CALLER] != found[1]) {
    sp_node *next = copy_of(last->field[CALLER]);
    last->field[CALLER] = (sp_value)next;
    last = next;
  }
  last->field[CALLER] = found[2];
  last->field[HAS_GAP] = SP_TRUE;
  return (sp_value)first;
}

sp_value sp_trace_call(const sp_site *site, sp_value caller, size_t count,
                       const sp_value *arguments) {
  static SP_PER_THREAD sp_value serial = SP_SMALL(0);
  if (count > SP_MAX_FIELDS - ARGUMENTS) count = SP_MAX_FIELDS - ARGUMENTS;
  sp_value site_field = (sp_value)site + 1; /* it looks like a small integer */
  caller = without_repeats(caller, site_field);
  sp_node *call = sp_new_value(SP_SYMBOL_RECORD, (uint32_t)(ARGUMENTS + count));
  call->field[SITE] = site_field;
  call->field[CALLER] = caller;
  call->field[SERIAL] = serial += 2;
  call->field[HAS_GAP] = SP_FALSE;
  for (size_t index = 0; index < count; index++) call->field[ARGUMENTS + index] = arguments[index];
  sp_attend((sp_value)call);
  return (sp_value)call;
}

static bool holds(const sp_vector *chain, sp_value call) {
  for (size_t index = 0; index < chain->length; index++) {
    sp_value other = chain->item[index];
    if (other != GAP && sp_get(other, SERIAL) == sp_get(call, SERIAL)) return true;
  }
  return false;
}

static void add_gap(sp_vector *chain) {
  if (chain->length && chain->item[chain->length - 1] != GAP) sp_vector_push(chain, GAP);
}

/* The chain is built from the outside in, so each call stands at its outermost place. */
static void add_with_callers(sp_vector *chain, sp_value call) {
  if (call == SP_UNIT || holds(chain, call)) return;
  sp_value caller = sp_get(call, CALLER);
  add_with_callers(chain, caller);
  bool follows_caller = caller != SP_UNIT && chain->item[chain->length - 1] != GAP &&
                        sp_get(chain->item[chain->length - 1], SERIAL) == sp_get(caller, SERIAL);
  if (sp_get(call, HAS_GAP) == SP_TRUE && follows_caller) add_gap(chain);
  sp_vector_push(chain, call);
}

/* Takes the calls from the inside out, with a long recursion cut short. */
static void take_shown(sp_vector *chain, sp_vector *shown) {
  const sp_site *site = NULL;
  for (size_t repeats = 0; chain->length;) {
    sp_value call = sp_vector_pop(chain);
    if (call != GAP) {
      repeats = site_of(call) == site ? repeats + 1 : 0;
      site = site_of(call);
    }
    size_t next = chain->length;
    while (next && chain->item[next - 1] == GAP) next--;
    bool is_last = !next || site_of(chain->item[next - 1]) != site;
    if (call != GAP && (repeats < INNER_REPEATS || is_last)) sp_vector_push(shown, call);
    else add_gap(shown);
  }
  if (shown->length <= INNER_LINES + OUTER_LINES + 1) return;
  size_t end = shown->length;
  shown->length = INNER_LINES;
  add_gap(shown);
  for (size_t index = end - OUTER_LINES; index < end; index++) {
    if (shown->item[index] == GAP) add_gap(shown);
    else sp_vector_push(shown, shown->item[index]);
  }
}

static char *write_lines(const sp_vector *shown) {
  sp_shown_call calls[INNER_LINES + OUTER_LINES + 1];
  size_t count = 0, width = 0;
  for (size_t index = 0; index < shown->length; index++) {
    sp_value call = shown->item[index];
    if (call == GAP) continue;
    const sp_node *node = sp_node_of(call);
    calls[count++] = (sp_shown_call){
        site_of(call)->call, node->field + ARGUMENTS, sp_size_of(node) - ARGUMENTS, {0}};
    size_t length = strlen(site_of(call)->place);
    if (length > width && length <= WIDEST_PLACE) width = length;
  }
  sp_print_calls(calls, count);
  sp_text text = {0};
  sp_text_add(&text, "");
  for (size_t index = 0, done = 0; index < shown->length; index++) {
    sp_value call = shown->item[index];
    const char *place = call == GAP ? "" : site_of(call)->place;
    sp_text_add(&text, "  ");
    sp_text_add(&text, place);
    for (size_t column = strlen(place); column < width; column++) sp_text_add(&text, " ");
    sp_text_add(&text, "  ");
    sp_text_add(&text, call == GAP ? "..." : calls[done].text.bytes);
    sp_text_add(&text, "\n");
    if (call != GAP) sp_free(calls[done++].text.bytes);
  }
  return text.bytes;
}

char *sp_describe_chain(const sp_value *frames, size_t count) {
  sp_vector chain = {0}, shown = {0};
  for (size_t index = count; index-- > 0;) {
    if (index < INNER_FRAMES || index + OUTER_FRAMES >= count)
      add_with_callers(&chain, frames[index]);
    else add_gap(&chain);
  }
  take_shown(&chain, &shown);
  char *text = write_lines(&shown);
  sp_vector_free(&chain);
  sp_vector_free(&shown);
  return text;
}
