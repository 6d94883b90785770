/* Writing characters. Curry evaluates a string and comes here with each cell that it gets, so that
 * output goes exactly as far as evaluation does. The cells after it that need no evaluation are
 * written in the same call. Unlike the rest of IO, this file is optimised with the program. */
#include <errno.h>
#include <string.h>

#include "heap.h"
#include "prim_io.h"
#include "utf8.h"

__attribute__((noinline)) static sp_value write_slowly(sp_value file, sp_value character) {
  sp_handle *handle = sp_usable_handle(sp_to_int(file), SP_WRITING);
  if (!handle) return sp_misuse_of_handle(sp_to_int(file), "write to");
  if (sp_handle_write(handle, sp_char_of(character))) return SP_UNIT;
  return sp_io_failure("write to", handle->name, strerror(errno));
}

SP_INLINE bool is_ready(sp_value file) {
  return sp_ready_writer && sp_is_small(file) && sp_ready_writer->number == sp_small_of(file);
}

/* Writes an ASCII character, if that takes no more than a store. */
SP_INLINE bool write_quickly(sp_value file, sp_value character) {
  if (SP_UNLIKELY(!is_ready(file) || character >= SP_CHAR(0x80))) return false;
  if (SP_UNLIKELY(sp_ready_writer->is_line_buffered) && character == SP_CHAR('\n')) return false;
  sp_stream *output = &sp_ready_writer->output;
  if (SP_UNLIKELY(output->end == output->capacity)) return false;
  output->bytes[output->end++] = (char)sp_char_of(character);
  return true;
}

SP_INLINE sp_value write_character(sp_value file, sp_value character) {
  return write_quickly(file, character) ? SP_UNIT : write_slowly(file, character);
}

SP_INLINE bool has_head(sp_value value, uint32_t head) {
  return sp_is_node(value) && sp_node_of(value)->head == head;
}

/* Links are not followed: that is for evaluation, which knows what depends on them. */
SP_INLINE sp_value forwarded(sp_value value) {
  return has_head(value, SP_HEAD(SP_SYMBOL_FORWARD, 1)) ? sp_first(value) : value;
}

/* Goes on after a cell that has been written to the ready writer, and returns the last that has.
 * It leaves every flush to `write_slowly`, and so ends even on a cyclic string. */
__attribute__((noinline)) static sp_value write_evaluated(sp_value last) {
  sp_handle *handle = sp_ready_writer;
  char *next = handle->output.bytes + handle->output.end;
  const char *limit = handle->output.bytes + handle->output.capacity - SP_UTF8_MAX;
  sp_value stop = handle->is_line_buffered ? SP_CHAR('\n') : 0;
  while (next <= limit) {
    sp_value cell = sp_rest(last);
    if (SP_UNLIKELY(!has_head(cell, SP_CONS_HEAD)) &&
        !has_head(cell = forwarded(cell), SP_CONS_HEAD))
      break;
    sp_value character = sp_first(cell);
    if (SP_UNLIKELY(!sp_is_char(character)) && !sp_is_char(character = forwarded(character))) break;
    if (character == stop) break;
    if (SP_LIKELY(character < SP_CHAR(0x80))) *next++ = (char)sp_char_of(character);
    else next += sp_utf8_encode(sp_char_of(character), next);
    last = cell;
  }
  handle->output.end = (size_t)(next - handle->output.bytes);
  return last;
}

__attribute__((noinline)) static sp_value write_cells_slowly(sp_value file, sp_value character,
                                                             sp_value cell) {
  if (!write_slowly(file, character)) return SP_INTERRUPTED;
  return is_ready(file) ? write_evaluated(cell) : cell;
}

/* The character is that of the cell, whose rest is not in normal form. */
SP_INLINE sp_value write_cells(sp_value file, sp_value character, sp_value cell) {
  if (!write_quickly(file, character)) return write_cells_slowly(file, character, cell);
  sp_value rest = sp_rest(cell);
  bool is_call = sp_is_node(rest) && sp_node_of(rest)->head >= SP_HEAD(SP_FIRST_PROGRAM_SYMBOL, 0);
  return is_call ? cell : write_evaluated(cell);
}

SP_ACTION(Prelude_putChar, 1) { return write_character(SP_SMALL(SP_HANDLE_STDOUT), args[0]); }
SP_ACTION(Prelude_prim_write, 2) { return write_character(args[0], args[1]); }
SP_ACTION(System_IO_prim_write, 2) { return write_character(args[0], args[1]); }

SP_ACTION(Prelude_prim_writeCells, 3) { return write_cells(args[0], args[1], args[2]); }
SP_ACTION(System_IO_prim_writeCells, 3) { return write_cells(args[0], args[1], args[2]); }
