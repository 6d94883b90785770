/* Writing characters. Curry evaluates a string and comes here with each cell that it gets, so that
 * output goes exactly as far as evaluation does. The cells after it that need no evaluation are
 * written in the same call. Unlike the rest of IO, this file is optimised with the program. */
#include <errno.h>
#include <string.h>

#include "prim_io.h"

#define QUICK static inline __attribute__((always_inline))
#define SLOW static __attribute__((noinline))
#define RARELY(condition) __builtin_expect(condition, false)

SLOW sp_value write_slowly(sp_value file, sp_value character) {
  sp_handle *handle = sp_usable_handle(sp_to_int(file), SP_WRITING);
  if (!handle) return sp_misuse_of_handle(sp_to_int(file), "write to");
  if (sp_handle_write(handle, sp_to_char(character))) return sp_unit();
  return sp_io_failure("write to", handle->name, strerror(errno));
}

QUICK bool is_ready(sp_value file) {
  return sp_ready_writer && sp_is_small_int(file, sp_ready_writer->number);
}

/* Writes an ASCII character, if that takes no more than a store. */
QUICK bool write_quickly(sp_value file, sp_value character) {
  uint32_t code = sp_to_char(character);
  if (RARELY(!is_ready(file) || code >= 0x80)) return false;
  if (RARELY(sp_ready_writer->is_line_buffered) && code == '\n') return false;
  sp_buffer *output = &sp_ready_writer->output.buffer;
  if (RARELY(output->end == output->capacity)) return false;
  output->bytes[output->end++] = (char)code;
  return true;
}

QUICK sp_value write_character(sp_value file, sp_value character) {
  return write_quickly(file, character) ? sp_unit() : write_slowly(file, character);
}

/* Goes on after a cell that has been written to the ready writer, and returns the last that has.
 * It leaves every flush to `write_slowly`, and so ends even on a cyclic string. */
QUICK sp_value write_evaluated(sp_value cell) {
  sp_handle *handle = sp_ready_writer;
  return sp_encode_evaluated(cell, &handle->output.buffer, handle->is_line_buffered);
}

SLOW sp_value write_cells_slowly(sp_value file, sp_value character, sp_value cell) {
  if (!write_slowly(file, character)) return SP_NO_VALUE;
  return is_ready(file) ? write_evaluated(cell) : cell;
}

/* The character is that of the cell, whose rest is not in normal form. */
QUICK sp_value write_cells(sp_value file, sp_value character, sp_value cell) {
  if (!write_quickly(file, character)) return write_cells_slowly(file, character, cell);
  return sp_is_rest_a_call(cell) ? cell : write_evaluated(cell);
}

SP_ACTION_THAT_WRITES(Prelude_putChar, 1) {
  return write_character(sp_from_int(SP_HANDLE_STDOUT), args[0]);
}
SP_ACTION_THAT_WRITES(Prelude_prim_write, 2) { return write_character(args[0], args[1]); }
SP_ACTION_THAT_WRITES(System_IO_prim_write, 2) { return write_character(args[0], args[1]); }

SP_ACTION_THAT_WRITES_CELLS(Prelude_prim_writeCells, 3) {
  return write_cells(args[0], args[1], args[2]);
}
SP_ACTION_THAT_WRITES_CELLS(System_IO_prim_writeCells, 3) {
  return write_cells(args[0], args[1], args[2]);
}
