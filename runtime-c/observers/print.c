#include "observers/print.h"

#include <stdio.h>
#include <stdlib.h>

#include "eval/variables.h"
#include "graph/brent.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "graph/vector.h"
#include "numbers/float_text.h"
#include "numbers/integer.h"
#include "search/searches.h"
#include "sprite_external.h"

/* Where a value stands. Fixities are not known, so an operand that is an operation is bracketed,
 * except for the tail of a list. The rest say how far a piece of text has been printed. */
typedef enum { ALONE, RESULT, OPERAND, ARGUMENT, LIST_REST, OPEN_LIST_REST, LITERAL_TEXT } place;

enum { MOST_CALLS = 1000 };

/* Of an abridged term: the bytes after which it is cut, and the largest integer that is shown. */
enum { ABRIDGED_BYTES = 60, ABRIDGED_BITS = 192 };

/* What is left to print is a stack of pairs: a value or a C string, and its place. A variable that
 * has a name holds its number in place of its exclusions until the end. */
typedef struct {
  sp_text *text;
  sp_vector later, named;
  size_t calls; /* function nodes shown: a graph that has any may be cyclic */
  /* A node that is being printed, and the length of `later` without its parts. It moves on ever
   * more rarely, so a cycle of constructors comes back to it (as Brent does). */
  const sp_node *landmark;
  size_t landmark_height, nodes;
  bool is_cyclic;
  size_t limit; /* if it abridges, the length of the text at which it cuts; or else 0 */
  bool has_cut;
} printer;

static void later(printer *out, sp_value value, place where) {
  sp_vector_push(&out->later, value);
  sp_vector_push(&out->later, where);
}

static void later_text(printer *out, const char *text) { later(out, (sp_value)text, LITERAL_TEXT); }

static void put(printer *out, const char *text) { sp_text_add(out->text, text); }

static bool is_full(const printer *out) { return out->limit && out->text->length >= out->limit; }

static void open_bracket(printer *out, bool needed) {
  if (!needed) return;
  put(out, "(");
  later_text(out, ")");
}

static void print_number(printer *out, const char *digits, place where) {
  open_bracket(out, digits[0] == '-' && where != ALONE);
  put(out, digits);
}

/* `next` is the character after it in a string, which an escape must not swallow. */
static void print_character(printer *out, uint32_t code, char quote, uint32_t next) {
  static const char *const controls[] = {"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a",
                                         "b",   "t",   "n",   "v",   "f",   "r",   "SO",  "SI",
                                         "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB",
                                         "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US"};
  char piece[24];
  if (code < ' ') {
    snprintf(piece, sizeof piece, "\\%s%s", controls[code], code == 14 && next == 'H' ? "\\&" : "");
  } else if (code == 127) {
    strcpy(piece, "\\DEL");
  } else if (code > 127) {
    bool digit = next >= '0' && next <= '9';
    snprintf(piece, sizeof piece, "\\%lu%s", (unsigned long)code, digit ? "\\&" : "");
  } else {
    char plain[] = {'\\', (char)code, '\0'};
    strcpy(piece, plain + (code != '\\' && code != (uint32_t)quote));
  }
  put(out, piece);
}

static void print_variable(printer *out, sp_node *variable) {
  SP_PART(LOGIC);
  sp_value *number = &variable->field[SP_FREE_NOTES];
  if (!sp_is_small(*number)) {
    sp_vector_push(&out->named, (sp_value)variable);
    sp_vector_push(&out->named, *number);
    *number = SP_SMALL(out->named.length / 2 - 1);
  }
  unsigned long index = (unsigned long)sp_small_of(*number);
  char name[32];
  if (index < 26) snprintf(name, sizeof name, "_%c", (char)('a' + index));
  else snprintf(name, sizeof name, "_%c%lu", (char)('a' + index % 26), index / 26);
  put(out, name);
}

static bool is_cell(sp_value value) { return sp_has_symbol(value, SP_SYMBOL_CONS); }
static sp_value head_of(sp_value cell) { return sp_follow(sp_first(cell)); }
static sp_value tail_of(sp_value cell) { return sp_follow(sp_rest(cell)); }

static bool starts_with_character(sp_value list) {
  return is_cell(list) && sp_is_char(head_of(list));
}

/* Returns what is left of the list. */
static sp_value print_string(printer *out, sp_value list) {
  put(out, "\"");
  for (sp_value tail; starts_with_character(list) && !is_full(out); list = tail) {
    tail = tail_of(list);
    print_character(out, sp_char_of(head_of(list)), '"',
                    starts_with_character(tail) ? sp_char_of(head_of(tail)) : 0);
  }
  put(out, "\"");
  return list;
}

/* An abridged list is looked at only as far as it can be shown, so a cycle is just long. */
static void print_list(printer *out, sp_value list, place where) {
  bool is_string = true;
  sp_value end = list, landmark = list;
  for (size_t length = 1; is_cell(end) && (!out->limit || length <= ABRIDGED_BYTES); length++) {
    is_string &= sp_is_char(head_of(end));
    if ((end = tail_of(end)) == landmark && !out->limit) {
      put(out, "<cyclic list>");
      return;
    }
    if (sp_has_doubled(length)) landmark = end;
  }
  bool is_closed = end == SP_NIL || is_cell(end);
  if (is_string && (is_closed || out->limit)) {
    open_bracket(out, !is_closed && where >= OPERAND);
    sp_value rest = print_string(out, list);
    if (rest != SP_NIL) later(out, rest, OPERAND);
    if (rest != SP_NIL && !is_full(out)) put(out, " ++ ");
  } else if (is_closed) {
    put(out, "[");
    later(out, sp_rest(list), LIST_REST);
    later(out, sp_first(list), ALONE);
  } else {
    open_bracket(out, where >= OPERAND);
    later(out, sp_rest(list), OPEN_LIST_REST);
    later(out, sp_first(list), OPERAND);
  }
}

static void print_rest(printer *out, sp_value list, place where) {
  bool closed = where == LIST_REST;
  put(out, !closed ? ":" : is_cell(list) ? "," : "]");
  if (is_cell(list)) {
    later(out, sp_rest(list), where);
    later(out, sp_first(list), closed ? ALONE : OPERAND);
  } else if (!closed) {
    later(out, list, OPERAND);
  }
}

static void print_tuple(printer *out, const sp_node *node) {
  open_bracket(out, true);
  for (uint32_t index = sp_size_of(node); index-- > 0;) {
    later(out, node->field[index], ALONE);
    if (index > 0) later_text(out, ",");
  }
}

static const char symbols[] = "~!@#$%^&*+-=<>?./|\\:";

static bool is_operator(const char *name) { return name[0] && strchr(symbols, name[0]); }

static void print_application(printer *out, const char *name, const sp_value *fields, uint32_t size,
                              place where) {
  if (size == 2 && is_operator(name)) {
    open_bracket(out, where >= OPERAND);
    later(out, fields[1], OPERAND);
    later_text(out, " ");
    later_text(out, name);
    later_text(out, " ");
    later(out, fields[0], OPERAND);
    return;
  }
  open_bracket(out, size > 0 && where == ARGUMENT);
  while (size-- > 0) {
    later(out, fields[size], ARGUMENT);
    later_text(out, " ");
  }
  open_bracket(out, is_operator(name));
  put(out, name);
}

/* Whether it is that constructor of the module which the prompt wraps its results in. */
static bool is_of_prompt(const sp_info *info, const char *name) {
  return strcmp(info->name, name) == 0 &&
         strcmp(info->name + strlen(name) + 1, "Sprite.Prompt") == 0;
}

static void print_shown(printer *out, sp_value string) {
  char *text = sp_to_string(sp_follow(string), NULL);
  put(out, text);
  free(text);
}

/* A term that shares its parts can have a text far larger than the heap. Each byte is charged a
 * step or more, so an action whose steps are limited is stopped before it sees what is missing. */
static bool is_past_limit(const printer *out) {
  return sp_tasks.give_up_at != UINT64_MAX &&
         sp_stats.steps + out->text->length > sp_tasks.give_up_at;
}

static void print_pending(printer *out, size_t until);

/* The answer to an expression with free variables: `{x=1, y=2} True`. */
static void print_answer(printer *out, const sp_node *answer) {
  sp_value names = sp_follow(answer->field[0]), values = sp_follow(answer->field[1]);
  put(out, "{");
  for (; is_cell(names) && sp_has_symbol(values, SP_SYMBOL_PAIR); values = tail_of(values)) {
    print_shown(out, head_of(names));
    put(out, "=");
    later(out, sp_first(values), ALONE);
    print_pending(out, out->later.length - 2);
    if (is_cell(names = tail_of(names))) put(out, ", ");
  }
  put(out, "} ");
  later(out, answer->field[2], ALONE);
}

static bool has_met_cycle(printer *out, const sp_node *node) {
  out->is_cyclic |= node == out->landmark;
  out->nodes++;
  if (!out->landmark || sp_has_doubled(out->nodes)) {
    out->landmark = node;
    out->landmark_height = out->later.length;
  }
  return out->is_cyclic;
}

static void print_node(printer *out, sp_node *node, place where) {
  const sp_info *info = sp_info_of(node);
  uint32_t symbol = sp_symbol_of(node), size = sp_size_of(node);
  if (info->kind == SP_KIND_CONSTRUCTOR && !out->limit && has_met_cycle(out, node)) {
    put(out, "...");
  } else if (symbol == SP_SYMBOL_CONS) {
    print_list(out, (sp_value)node, where);
  } else if (symbol == SP_SYMBOL_FREE) {
    print_variable(out, node);
  } else if (info->kind == SP_KIND_CONSTRUCTOR) {
    if (info->name[0] == '(') print_tuple(out, node);
    else if (size == 3 && !out->limit && is_of_prompt(info, "Bindings")) print_answer(out, node);
    else if (size == 1 && !out->limit && is_of_prompt(info, "Shown"))
      print_shown(out, node->field[0]);
    else print_application(out, info->name, node->field, size, where);
  } else if (sp_is_value((sp_value)node)) {
    put(out, info->kind == SP_KIND_ACTION ? "<action>"
             : info->missing              ? "<function>"
                                          : "<reference>");
  } else if (out->limit) {
    put(out, symbol == SP_SYMBOL_FAILURE ? "failed" : "_");
  } else if (++out->calls > MOST_CALLS) {
    put(out, "...");
  } else {
    size = info->kind == SP_KIND_FUNCTION ? info->size : symbol == SP_SYMBOL_CHOICE ? 2 : 0;
    print_application(out, info->name, node->field, size, where);
  }
}

static void print_one(printer *out, sp_value value, place where) {
  if (out->limit && sp_has_symbol(value, SP_SYMBOL_BIG) &&
      ((const sp_big *)value)->length > ABRIDGED_BITS / SP_LIMB_BITS) {
    put(out, "<a long integer>");
  } else if (sp_is_small(value) || sp_has_symbol(value, SP_SYMBOL_BIG)) {
    char *digits = sp_integer_text(value);
    print_number(out, digits, where);
    free(digits);
  } else if (sp_has_symbol(value, SP_SYMBOL_FLOAT)) {
    SP_PART(FLOATS);
    char digits[32];
    sp_float_text(sp_float_of(value), digits);
    print_number(out, digits, where);
  } else if (sp_is_char(value)) {
    put(out, "'");
    print_character(out, sp_char_of(value), '\'', 0);
    put(out, "'");
  } else if (sp_is_nullary(value)) {
    print_application(out, sp_symbols[sp_value_symbol(value)].name, NULL, 0, where);
  } else {
    print_node(out, sp_node_of(value), where);
  }
}

/* Past the limit, only the brackets that are open are closed. */
static void print_cut(printer *out, sp_value item, place where) {
  bool closes = where == LITERAL_TEXT && *(const char *)item == ')';
  bool is_lost = !closes && !(where == LIST_REST && sp_follow(item) == SP_NIL);
  if (is_lost && !out->has_cut) put(out, "...");
  out->has_cut |= is_lost;
  if (closes || where == LIST_REST) put(out, closes ? ")" : "]");
}

static void print_pending(printer *out, size_t until) {
  while (out->later.length > until && !is_past_limit(out)) {
    place where = (place)sp_vector_pop(&out->later);
    sp_value item = sp_vector_pop(&out->later);
    if (out->later.length < out->landmark_height) out->landmark = NULL;
    if (is_full(out)) print_cut(out, item, where);
    else if (where == LITERAL_TEXT) put(out, (const char *)item);
    else if (where >= LIST_REST) print_rest(out, sp_follow(item), where);
    else print_one(out, sp_follow(item), where);
  }
  /* The next binding of an answer starts at the same height, and may share a node with this one. */
  out->landmark = NULL;
}

static void finish(printer *out) {
  while (out->named.length) {
    sp_value excluded = sp_vector_pop(&out->named);
    sp_node_of(sp_vector_pop(&out->named))->field[SP_FREE_NOTES] = excluded;
  }
  sp_vector_free(&out->later);
  sp_vector_free(&out->named);
}

static void print_term(printer *out, sp_value value, place where, bool abridges) {
  out->limit = abridges ? out->text->length + ABRIDGED_BYTES : 0;
  out->has_cut = false;
  later(out, value, where);
  print_pending(out, 0);
}

static void print_in(sp_text *text, sp_value value, place where, bool abridges) {
  printer out = {.text = text};
  print_term(&out, value, where, abridges);
  finish(&out);
}

void sp_print_value(sp_text *text, sp_value value) { print_in(text, value, ALONE, false); }
void sp_print_result(sp_text *text, sp_value value) { print_in(text, value, RESULT, false); }
void sp_print_abridged(sp_text *text, sp_value value) { print_in(text, value, ALONE, true); }

static bool is_dictionary(sp_value value) {
  if (!sp_has_kind(value, SP_KIND_PARTIAL)) return false;
  const char *name = sp_symbols[sp_value_symbol(value)].name;
  return strncmp(name, "_inst#", 6) == 0 || strncmp(name, "_super#", 7) == 0;
}

static void print_call(printer *out, const sp_shown_call *call) {
  enum { MOST_ARGUMENTS = 8 };
  size_t count = call->count;
  const sp_value *arguments = call->arguments;
  for (; count && is_dictionary(sp_follow(*arguments)); count--) arguments++;
  bool is_symbol = !call->name[strspn(call->name, symbols)], is_infix = is_symbol && count == 2;
  if (is_infix) {
    print_term(out, *arguments++, OPERAND, true);
    put(out, " ");
  }
  bool is_bracketed = is_symbol && !is_infix;
  put(out, is_bracketed ? "(" : "");
  put(out, call->name);
  put(out, is_bracketed ? ")" : "");
  for (size_t index = 0; index < count - is_infix && index < MOST_ARGUMENTS; index++) {
    put(out, " ");
    print_term(out, arguments[index], is_infix ? OPERAND : ARGUMENT, true);
  }
  if (count > MOST_ARGUMENTS) put(out, " ...");
}

void sp_print_calls(sp_shown_call *calls, size_t count) {
  printer out = {0};
  for (sp_shown_call *call = calls; call < calls + count; call++) {
    out.text = &call->text;
    print_call(&out, call);
  }
  finish(&out);
}
