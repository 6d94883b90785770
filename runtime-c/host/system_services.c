/* The parts of sprite_system.h that gain nothing from inlining: steps, numbers and text,
 * references, memory and the process. */
#include <stdlib.h>

#include "eval/world.h"
#include "graph/cells.h"
#include "graph/collector.h"
#include "graph/polling.h"
#include "graph/stats.h"
#include "host/goal.h"
#include "numbers/float_text.h"
#include "numbers/integer.h"
#include "observers/print.h"
#include "os/options.h"
#include "os/output.h"
#include "search/searches.h"
#include "sprite_system.h"

/* ---- Steps ---- */

uint64_t sp_steps_so_far(void) { return sp_poll_steps(); }

/* The scheduler must set the poll anew. */
void sp_limit_steps(uint64_t steps) {
  sp_poll_trip();
  sp_tasks.give_up_at = steps < UINT64_MAX - sp_stats.steps ? sp_stats.steps + steps : UINT64_MAX;
}

/* ---- Numbers ---- */

static sp_value show_small(intptr_t integer) {
  sp_cells cells = sp_reserve_cells(sizeof "-4611686018427387904");
  uintptr_t rest = (uintptr_t)(integer < 0 ? -integer : integer);
  sp_value string = SP_NIL;
  do string = sp_next_cell(&cells, SP_CHAR('0' + rest % 10), string);
  while (rest /= 10);
  if (integer < 0) string = sp_next_cell(&cells, SP_CHAR('-'), string);
  sp_release_cells(cells);
  return string;
}

sp_value sp_show_integer(sp_value integer) {
  if (sp_is_small(integer)) return show_small(sp_small_of(integer));
  char *text = sp_integer_text(integer);
  sp_value string = sp_from_string(text, strlen(text));
  free(text);
  return string;
}

sp_value sp_show_float(double number) {
  char text[SP_FLOAT_TEXT_SIZE];
  sp_float_text(number, text);
  return sp_from_string(text, strlen(text));
}

sp_value sp_read_natural(sp_value digits, unsigned radix) {
  size_t count;
  char *text = sp_to_string(digits, &count);
  sp_value natural = sp_integer_read(text, count, radix);
  free(text);
  return natural;
}

double sp_read_float(sp_value literal) {
  char *text = sp_to_string(literal, NULL);
  double number = sp_float_read(text);
  free(text);
  return number;
}

sp_value sp_from_whole_float(double whole) { return sp_integer_from_float(whole); }

/* ---- Text ---- */

void sp_add_shown(sp_text *text, sp_value value) { sp_print_result(text, value); }

void sp_add_shown_constructor(sp_text *text, uint32_t number) {
  sp_print_result(text, SP_NULLARY(number));
}

sp_value sp_decode_reversed(const char *text, size_t length, size_t most, size_t *used) {
  size_t size = 0, limit = length < most ? length : most;
  sp_cells cells = sp_reserve_cells(limit);
  sp_value reversed = SP_NIL;
  while (size < limit) {
    if (size > 0 && sp_utf8_is_incomplete(text + size, length - size)) break;
    uint32_t code;
    size += sp_utf8_decode(text + size, length - size, &code);
    reversed = sp_next_cell(&cells, SP_CHAR(code), reversed);
  }
  sp_release_cells(cells);
  *used = size;
  return reversed;
}

/* ---- References and memory ---- */

sp_value sp_new_ioref(sp_value contents) { return sp_new_reference(contents); }

void sp_write_ioref(sp_value reference, sp_value contents) {
  sp_write_reference(reference, contents);
}

sp_memory_use sp_memory_so_far(void) {
  return (sp_memory_use){sp_stats.peak_heap_bytes, sp_stats.allocated_bytes + sp_nursery_used(),
                         sp_stats.minor_collections + sp_stats.major_collections};
}

/* A charge this large makes it a major one. */
void sp_request_major_collection(void) {
  sp_charge_collector(SIZE_MAX / 2);
  sp_request_collection();
}

bool sp_may_buffer(size_t bytes) {
#ifdef SP_LIBRARY
  return bytes <= sp_options.max_heap;
#else
  return (void)bytes, true;
#endif
}

/* ---- The process ---- */

const char *sp_program_name(void) { return sp_command_line.name; }

char *const *sp_program_arguments(int *count) {
  *count = sp_command_line.count;
  return sp_command_line.arguments;
}

static void spare_host(int status) {
#ifdef SP_LIBRARY
  sp_fatal("the program has exited with the status %d", status);
#else
  (void)status;
#endif
}

void sp_exit(int status) {
  spare_host(status);
  exit(sp_stop_goal() || status ? status : EXIT_FAILURE);
}

void sp_exit_with_failure(void) {
  spare_host(EXIT_FAILURE);
  sp_finish_output();
  exit(EXIT_FAILURE);
}
