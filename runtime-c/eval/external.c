/* The interface for primitives written in C. Its integer functions are in integer.c. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "eval/world.h"
#include "graph/cells.h"
#include "os/utf8.h"
#include "sprite_external.h"

double sp_to_float(sp_value number) { return sp_float_of(number); }
uint32_t sp_to_char(sp_value character) { return sp_char_of(character); }
bool sp_to_bool(sp_value truth) { return truth == SP_TRUE; }

/* Returns the bytes that it takes. With no place for them, it only counts. */
static size_t encode(sp_value string, char *text) {
  size_t length = 0;
  for (char unwanted[SP_UTF8_MAX]; sp_has_symbol(string, SP_SYMBOL_CONS);
       string = sp_field(string, 1))
    length += sp_utf8_encode(sp_char_of(sp_field(string, 0)), text ? text + length : unwanted);
  return length;
}

char *sp_to_string(sp_value string, size_t *length) {
  size_t bytes = encode(string, NULL);
  char *text = sp_is_hosts_turn ? malloc(bytes + 1) : sp_malloc(bytes + 1);
  if (text) text[encode(string, text)] = '\0';
  sp_poll_charge(bytes);
  if (length) *length = bytes;
  return text;
}

unsigned sp_constructor_index(sp_value value) { return sp_symbols[sp_value_symbol(value)].index; }
sp_value sp_field(sp_value value, unsigned index) { return sp_follow(sp_get(value, index)); }

sp_value sp_from_float(double number) { return sp_new_float(number); }
sp_value sp_from_char(uint32_t code_point) { return SP_CHAR(code_point); }
sp_value sp_from_bool(bool truth) { return sp_bool(truth); }

sp_value sp_from_string(const char *text, size_t length) {
  enum { BATCH = SP_SIZED(128, 16) }; /* bytes; they have at most as many characters */
  sp_poll_charge(length);
  sp_value string = SP_NIL, *end = &string;
  for (size_t done = 0; done < length;) {
    size_t limit = length - done < BATCH ? length : done + BATCH;
    sp_cells cells = sp_reserve_cells(limit - done);
    while (done < limit) {
      uint32_t code;
      done += sp_utf8_decode(text + done, length - done, &code);
      *end = sp_next_cell(&cells, SP_CHAR(code), SP_NIL);
      end = &sp_node_of(*end)->field[1];
    }
    sp_release_cells(cells);
  }
  return string;
}

sp_value sp_unit(void) { return SP_UNIT; }
sp_value sp_nil(void) { return SP_NIL; }
sp_value sp_cons(sp_value head, sp_value tail) { return sp_push(head, tail); }
sp_value sp_nothing(void) { return SP_NOTHING; }
sp_value sp_just(sp_value value) { return sp_new_value1(SP_SYMBOL_JUST, value); }

sp_value sp_pair(sp_value first, sp_value second) {
  return sp_new_value2(SP_SYMBOL_PAIR, first, second);
}

/* A newtype's constructor has the symbol of a forwarding node. */
sp_value sp_construct(uint32_t symbol, const sp_value *fields) {
  if (symbol == SP_SYMBOL_FORWARD) return fields[0];
  uint32_t size = sp_symbols[symbol].size;
  if (!size) return SP_NULLARY(symbol);
  sp_node *node = sp_new_value(symbol, size);
  memcpy(node->field, fields, size * sizeof *fields);
  return (sp_value)node;
}

sp_value sp_io_error(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length < 0) return sp_raise(sp_new_error(SP_SYMBOL_IO_ERROR, format));
  char *message = sp_malloc((size_t)length + 1);
  va_start(arguments, format);
  vsnprintf(message, (size_t)length + 1, format, arguments);
  va_end(arguments);
  sp_value error = sp_new_error(SP_SYMBOL_IO_ERROR, message);
  free(message);
  return sp_raise(error);
}
