/* The file operations of the Prelude and System.IO, but for those of prim_write.c. Handles are
 * passed as their numbers. */
#include "prim_io.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The most bytes that one piece of a lazy string decodes. */
enum { CHUNK_SIZE = SP_SIZED(1024, 32) };

static sp_value system_failure(const char *verb, const sp_handle *handle) {
  return sp_io_failure(verb, handle->name, strerror(errno));
}

sp_handle *sp_usable_handle(int64_t number, sp_use wanted) {
  sp_handle *handle = sp_handle_find(number);
  if (!handle || handle->is_lazy) return NULL;
  FILE *file = wanted == SP_WRITING ? handle->output.file : handle->input.file;
  return wanted == SP_ANY_USE || file ? handle : NULL;
}

sp_value sp_misuse_of_handle(int64_t number, const char *verb) {
  sp_handle *handle = sp_handle_find(number);
  if (!handle) return sp_io_error("cannot %s a closed handle", verb);
  const char *cause = handle->is_lazy       ? "its contents have been taken"
                      : handle->output.file ? "it is open for writing"
                                            : "it is open for reading";
  return sp_io_failure(verb, handle->name, cause);
}

sp_value sp_io_failure(const char *verb, const char *name, const char *cause) {
  char shown[SP_SIZED(1024, 128)];
  snprintf(shown, sizeof shown, "%s", name);
  for (char *c = shown; *c; c++) {
    if ((unsigned char)*c < ' ') *c = '?';
  }
  return sp_io_error("cannot %s %s: %s", verb, shown, cause);
}

/* ---- Opening, flushing and closing ---- */

sp_value sp_new_handle(FILE *input, FILE *output, const char *name) {
  if (!input && !output) sp_fatal("an external function made the handle %s with no file", name);
  sp_handle *handle = sp_handle_adopt(input, output, name);
  if (!handle) sp_fatal("out of memory");
  return sp_from_int(handle->number);
}

/* Passes the new handle's number on. */
static sp_value open_path(sp_value name, sp_mode mode, sp_value (*then)(int64_t number)) {
  size_t length;
  char *path = sp_to_string(name, &length);
  bool has_nul = strlen(path) < length;
  sp_handle *handle = has_nul ? NULL : sp_handle_open(path, mode);
  sp_value result = handle    ? then(handle->number)
                    : has_nul ? sp_io_failure("open", path, "the name has a NUL character")
                              : sp_io_failure("open", path, strerror(errno));
  free(path);
  return result;
}

static sp_value close_handle(int64_t number) {
  sp_handle *handle = sp_usable_handle(number, SP_ANY_USE);
  if (!handle) return sp_unit(); /* a lazy string closes its file when it has all of it */
  char name[256];
  snprintf(name, sizeof name, "%s", handle->name);
  return sp_handle_close(handle) ? sp_unit() : sp_io_failure("write to", name, strerror(errno));
}

SP_ACTION(Prelude_prim_openOutput, 2) {
  return open_path(args[0], sp_to_bool(args[1]) ? SP_MODE_APPEND : SP_MODE_WRITE, sp_from_int);
}

SP_ACTION(System_IO_prim_open, 2) {
  return open_path(args[0], (sp_mode)sp_constructor_index(args[1]), sp_from_int);
}

SP_ACTION(Prelude_prim_close, 1) { return close_handle(sp_to_int(args[0])); }
SP_ACTION(System_IO_prim_close, 1) { return close_handle(sp_to_int(args[0])); }

SP_ACTION_THAT_WRITES(System_IO_prim_flush, 1) {
  sp_handle *handle = sp_usable_handle(sp_to_int(args[0]), SP_ANY_USE);
  if (!handle) return sp_misuse_of_handle(sp_to_int(args[0]), "flush");
  return sp_handle_flush(handle) ? sp_unit() : system_failure("write to", handle);
}

/* ---- Reading ---- */

static sp_value end_of_file(const sp_handle *handle) {
  return sp_io_failure("read", handle->name, "end of file");
}

static sp_value read_character(int64_t number) {
  sp_handle *handle = sp_usable_handle(number, SP_READING);
  if (!handle) return sp_misuse_of_handle(number, "read");
  if (!sp_handle_read_character(handle)) return system_failure("read", handle);
  if (sp_handle_buffered(handle) == 0) return end_of_file(handle);
  uint32_t code;
  size_t size = sp_utf8_decode(sp_handle_input(handle), sp_handle_buffered(handle), &code);
  handle->input.buffer.start += size;
  return sp_from_char(code);
}

/* The last line of a file needs no newline. */
static sp_value read_line(int64_t number) {
  sp_handle *handle = sp_usable_handle(number, SP_READING);
  if (!handle) return sp_misuse_of_handle(number, "read");
  size_t length = 0, count = 1;
  while (count > 0) {
    size_t unseen = sp_handle_buffered(handle) - length;
    const char *newline = unseen ? memchr(sp_handle_input(handle) + length, '\n', unseen) : NULL;
    length = newline ? (size_t)(newline - sp_handle_input(handle)) : length + unseen;
    if (newline) break;
    if (!sp_handle_read_more(handle, &count)) return system_failure("read", handle);
  }
  if (sp_handle_buffered(handle) == 0) return end_of_file(handle);
  sp_value line = sp_from_string(sp_handle_input(handle), length);
  handle->input.buffer.start += length + (count > 0);
  return line;
}

SP_ACTION(Prelude_getChar, 0) { return read_character(SP_HANDLE_STDIN); }
SP_ACTION(System_IO_prim_readChar, 1) { return read_character(sp_to_int(args[0])); }

SP_ACTION(Prelude_getLine, 0) { return read_line(SP_HANDLE_STDIN); }
SP_ACTION(System_IO_prim_readLine, 1) { return read_line(sp_to_int(args[0])); }

SP_ACTION(System_IO_prim_isAtEnd, 1) {
  sp_handle *handle = sp_usable_handle(sp_to_int(args[0]), SP_READING);
  if (!handle) return sp_misuse_of_handle(sp_to_int(args[0]), "read");
  size_t count = sp_handle_buffered(handle);
  if (count == 0 && !sp_handle_read_more(handle, &count)) return system_failure("read", handle);
  return sp_from_bool(count == 0);
}

/* ---- Lazy strings ---- */

/* The rest of an input is a reference. It holds the handle's number at first, and once it is read,
 * a piece of text and perhaps the rest after that. A search may copy a call and evaluate it twice,
 * but it never copies a reference, so each piece is read once. */
static sp_value new_contents(sp_handle *handle) {
  return handle->reader = sp_new_ioref(sp_from_int(handle->number));
}

static sp_value begin_contents(int64_t number, bool is_snapshot) {
  sp_handle *handle = sp_usable_handle(number, SP_READING);
  if (!handle) return sp_misuse_of_handle(number, "read");
  if (sp_handle_make_lazy(handle, is_snapshot)) {
    sp_charge_collector(handle->input.buffer.capacity);
    return new_contents(handle);
  }
  sp_value error = system_failure("read", handle);
  sp_handle_close(handle);
  return error;
}

/* Takes whole characters from the buffer, and at least one unless it is empty. They come in
 * reverse, so that Curry can put them before the lazy rest in one strict loop. */
static sp_value take_reversed(sp_handle *handle) {
  size_t size;
  sp_value reversed =
      sp_decode_reversed(sp_handle_input(handle), sp_handle_buffered(handle), CHUNK_SIZE, &size);
  handle->input.buffer.start += size;
  return reversed;
}

static sp_value first_chunk(sp_value contents) {
  sp_value state = sp_field(contents, 0);
  if (sp_field_count(state) > 0) return state;
  sp_handle *handle = sp_handle_find(sp_to_int(state));
  if (!handle)
    return sp_misuse_of_handle(sp_to_int(state), "read"); /* a host has ended all handles */
  if (!sp_handle_read_character(handle)) return system_failure("read", handle);
  sp_value text = take_reversed(handle);
  bool is_last = !handle->input.file && sp_handle_buffered(handle) == 0;
  sp_value chunk = sp_pair(text, is_last ? sp_nothing() : sp_just(new_contents(handle)));
  if (is_last) sp_handle_close(handle);
  sp_write_ioref(contents, chunk);
  return chunk;
}

static sp_value begin_file(int64_t number) { return begin_contents(number, false); }

SP_ACTION(Prelude_prim_openContents, 1) { return open_path(args[0], SP_MODE_READ, begin_file); }

SP_ACTION(System_IO_prim_beginContents, 1) { return begin_contents(sp_to_int(args[0]), true); }

SP_FUNCTION_THAT_READS(Prelude_prim_firstChunk, 1) { return first_chunk(args[0]); }
SP_FUNCTION_THAT_READS(System_IO_prim_firstChunk, 1) { return first_chunk(args[0]); }

/* ---- Positions, properties and waiting ---- */

SP_ACTION(System_IO_prim_seek, 3) {
  static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
  sp_handle *handle = sp_usable_handle(sp_to_int(args[0]), SP_ANY_USE);
  if (!handle) return sp_misuse_of_handle(sp_to_int(args[0]), "seek in");
  if (!sp_fits_int(args[2])) return sp_io_failure("seek in", handle->name, strerror(ERANGE));
  bool moved = sp_handle_seek(handle, sp_to_int(args[2]), origins[sp_constructor_index(args[1])]);
  return moved ? sp_unit() : system_failure("seek in", handle);
}

SP_ACTION(System_IO_prim_isReadable, 1) {
  return sp_from_bool(sp_usable_handle(sp_to_int(args[0]), SP_READING));
}

SP_ACTION(System_IO_prim_isWritable, 1) {
  return sp_from_bool(sp_usable_handle(sp_to_int(args[0]), SP_WRITING));
}

SP_ACTION(System_IO_prim_isTerminal, 1) {
  sp_handle *handle = sp_usable_handle(sp_to_int(args[0]), SP_ANY_USE);
  if (!handle) return sp_from_bool(false);
  FILE *file = handle->input.file ? handle->input.file : handle->output.file;
  return sp_from_bool(sp_os_is_terminal(file));
}

/* The index of a handle with input, or -1 when the time is up. The time fits an int. */
SP_ACTION(System_IO_prim_waitForInput, 2) {
  int count = 0;
  for (sp_value list = args[0]; sp_is_cons(list); list = sp_field(list, 1), count++) {
    int64_t number = sp_to_int(sp_field(list, 0));
    if (!sp_usable_handle(number, SP_READING)) return sp_misuse_of_handle(number, "wait for");
  }
  sp_handle **handles = calloc((size_t)count + 1, sizeof *handles);
  if (!handles) return sp_io_failure("wait for", "input", strerror(ENOMEM));
  sp_value list = args[0];
  for (int i = 0; i < count; i++, list = sp_field(list, 1)) {
    handles[i] = sp_handle_find(sp_to_int(sp_field(list, 0)));
  }
  int ready = sp_handles_wait_for_input(handles, count, (int)sp_to_int(args[1]));
  sp_value result = ready == SP_OS_WAIT_FAILED ? sp_io_failure("wait for", "input", strerror(errno))
                                               : sp_from_int(ready);
  free(handles);
  return result;
}
