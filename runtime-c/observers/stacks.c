#include "observers/stacks.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "os/os.h"

/* The paths through a program may be exponentially many. Past this many, a call starts at the root.
 */
enum { MOST_STACKS = 1 << 18, MOST_ROWS = 30 };

/* Each unit has a site of its own for a function, so this goes by the name. */
typedef struct sp_function {
  const sp_site *site;
  struct sp_function *older;
  sp_costs own;
  double whole_seconds; /* with all that it calls */
} function;

typedef struct sp_edge {
  const sp_site *site;
  sp_stack *callee;
  struct sp_edge *next;
} edge;

static SP_PER_THREAD struct {
  sp_stack root, *newest;
  function *functions;
  size_t stack_count, function_count;
} tree;

sp_stack *sp_root_stack(void) { return &tree.root; }

static function *function_at(const sp_site *site) {
  function *found = tree.functions;
  while (found && strcmp(found->site->name, site->name) != 0) found = found->older;
  if (found) return found;
  *(found = sp_malloc(sizeof *found)) = (function){.site = site, .older = tree.functions};
  tree.function_count++;
  return tree.functions = found;
}

static sp_stack *new_callee(const sp_site *site, sp_stack *caller) {
  function *called = function_at(site);
  for (sp_stack *outer = caller; outer; outer = outer->caller) {
    if (outer->function == called) return outer;
  }
  for (edge *other = caller->callees; other; other = other->next) {
    if (other->callee->function == called) return other->callee;
  }
  if (tree.stack_count >= MOST_STACKS && caller != &tree.root)
    return sp_stack_of_call(site, &tree.root);
  sp_stack *stack = sp_malloc(sizeof *stack);
  *stack = (sp_stack){.function = called, .caller = caller, .older = tree.newest};
  tree.stack_count++;
  return tree.newest = stack;
}

sp_stack *sp_stack_of_call(const sp_site *site, sp_stack *caller) {
  for (const edge *known = caller->callees; known; known = known->next) {
    if (known->site == site) return known->callee;
  }
  sp_stack *callee = new_callee(site, caller);
  edge *added = sp_malloc(sizeof *added);
  *added = (edge){site, callee, caller->callees};
  caller->callees = added;
  return callee;
}

static void add_costs(sp_costs *total, const sp_costs *more) {
  total->seconds += more->seconds;
  total->calls += more->calls;
  total->bytes += more->bytes;
  total->choices += more->choices;
  total->failures += more->failures;
}

static int compare_rows(const void *first, const void *second) {
  const sp_costs *one = &(*(function *const *)first)->own,
                 *other = &(*(function *const *)second)->own;
  if (one->seconds != other->seconds) return one->seconds < other->seconds ? 1 : -1;
  return (one->bytes < other->bytes) - (one->bytes > other->bytes);
}

static void print_row(const sp_costs *own, const char *whole, double all_seconds) {
  fprintf(stderr, "%7.3f %5.1f%% %7s %11" PRIu64 " %13" PRIu64 " %10" PRIu64 " %10" PRIu64 "  ",
          own->seconds, 100 * own->seconds / all_seconds, whole, own->calls, own->bytes,
          own->choices, own->failures);
}

/* A row past the first thirty is still shown if it has a hundredth of some count. */
static bool is_notable(const sp_costs *own, const sp_costs *total) {
  return own->bytes > total->bytes / 100 || own->choices > total->choices / 100 ||
         own->failures > total->failures / 100;
}

void sp_print_costs(void) {
  sp_costs total = {0}, others = {0};
  for (sp_stack *stack = tree.newest; stack; stack = stack->older) {
    add_costs(&total, &stack->own);
    add_costs(&stack->function->own, &stack->own);
    for (sp_stack *outer = stack; outer->function; outer = outer->caller) {
      outer->function->whole_seconds += stack->own.seconds;
    }
  }
  function **rows = sp_malloc(tree.function_count * sizeof *rows), **end = rows;
  for (function *it = tree.functions; it; it = it->older) *end++ = it;
  qsort(rows, tree.function_count, sizeof *rows, compare_rows);
  double all_seconds = total.seconds > 0 ? total.seconds : 1;
  fprintf(stderr, "\n%7s %6s %7s %11s %13s %10s %10s  function\n", "seconds", "own", "in all",
          "calls", "bytes", "choices", "failures");
  size_t hidden = 0;
  for (function **row = rows; row < end; row++) {
    const function *it = *row;
    if (row - rows >= MOST_ROWS && !is_notable(&it->own, &total) &&
        it->whole_seconds < all_seconds / 20) {
      add_costs(&others, &it->own);
      hidden++;
      continue;
    }
    char whole[16];
    snprintf(whole, sizeof whole, "%.1f%%", 100 * it->whole_seconds / all_seconds);
    print_row(&it->own, whole, all_seconds);
    bool has_line = strchr(it->site->place, ':');
    fprintf(stderr, "%s%s%s\n", it->site->name, has_line ? "  " : "",
            has_line ? it->site->place : "");
  }
  if (hidden) {
    print_row(&others, "", all_seconds);
    fprintf(stderr, "%zu more\n", hidden);
  }
  print_row(&total, "", all_seconds);
  fputs("total\n", stderr);
  free(rows);
}

/* A name from ICurry may hold what the format gives a meaning. */
static void write_stack(FILE *file, const sp_stack *stack) {
  if (stack->caller->function) {
    write_stack(file, stack->caller);
    fputc(';', file);
  }
  for (const char *name = stack->function->site->name; *name; name++) {
    fputc(*name == ';' || *name == '\n' || *name == '\r' ? '_' : *name, file);
  }
}

bool sp_write_folded(const char *path) {
  FILE *file = sp_os_open(path, "wb");
  if (!file) return false;
  for (const sp_stack *stack = tree.newest; stack; stack = stack->older) {
    uint64_t microseconds = (uint64_t)(stack->own.seconds * 1e6 + 0.5);
    if (!microseconds) continue;
    write_stack(file, stack);
    fprintf(file, " %" PRIu64 "\n", microseconds);
  }
  bool is_whole = !ferror(file);
  return fclose(file) == 0 && is_whole;
}

static void forget_edges(edge *edges) {
  for (edge *next; edges; edges = next) {
    next = edges->next;
    free(edges);
  }
}

void sp_forget_stacks(void) {
  forget_edges(tree.root.callees);
  for (sp_stack *older; tree.newest; tree.newest = older) {
    older = tree.newest->older;
    forget_edges(tree.newest->callees);
    free(tree.newest);
  }
  for (function *older; tree.functions; tree.functions = older) {
    older = tree.functions->older;
    free(tree.functions);
  }
  memset(&tree, 0, sizeof tree);
}
