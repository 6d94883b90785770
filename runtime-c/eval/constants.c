#include "eval/constants.h"

#include "graph/collector.h"
#include "graph/heap.h"
#include "os/options.h"

#ifdef SP_STRESS
enum { FIRST_ALLOWANCE = 64 };
#else
enum { FIRST_ALLOWANCE = 2 << 20 };
#endif

/* A constant that is looked up again and again is most likely a table, and perhaps one whose
 * entries are defined by each other. It is allowed so many times as much. */
enum { FAVOUR = 16 };

static SP_PER_THREAD struct { sp_constant *made; } constants;

static void enlist(sp_constant *constant) {
  if (constant->allowance) return;
  constant->allowance = FIRST_ALLOWANCE;
  constant->next = constants.made;
  constants.made = constant;
}

static sp_constant *at_depth(sp_constant *outer, uint32_t depth) {
  enlist(outer);
  if (depth == 0) return outer;
  if (depth > outer->depths) {
    outer->inner = sp_realloc(outer->inner, 2 * depth * sizeof *outer->inner);
    while (outer->depths < 2 * depth) outer->inner[outer->depths++] = NULL;
  }
  sp_constant **inner = &outer->inner[depth - 1];
  if (!*inner) {
    *inner = sp_realloc(NULL, sizeof **inner);
    **inner = (sp_constant){0};
    enlist(*inner);
  }
  return *inner;
}

sp_value sp_find_constant(sp_constant *constant, uint32_t symbol) {
  uint32_t depth = sp_depth_of(sp_view.level);
  constant = at_depth(constant, depth);
  constant->is_in_use = constant->node != 0;
  if (!constant->node) {
    sp_node *node = sp_new_function(symbol, 1, sp_first_level_of(depth));
    node->field[0] = SP_UNIT;
    constant->node = (sp_value)node;
  }
  return constant->node;
}

static size_t times(size_t factor, size_t bytes) {
  return bytes > SIZE_MAX / factor ? SIZE_MAX : factor * bytes;
}

void sp_visit_constants(bool is_major) {
  /* A major collection needs room for a copy, and the program for its own data. */
  size_t room = sp_options.planned_heap ? sp_options.planned_heap / 5 : SIZE_MAX;
  for (sp_constant *constant = constants.made; constant; constant = constant->next) {
    if (!constant->node) continue;
    size_t bytes = sp_visit_last_root(&constant->node);
    if (!is_major) continue;
    size_t favour = constant->is_in_use ? FAVOUR : 1;
    constant->is_in_use = false;
    if (bytes <= room && bytes <= times(favour, constant->allowance)) {
      room -= bytes;
      continue;
    }
    constant->node = 0;
    constant->allowance = times(favour > 1 ? FAVOUR / 2 : 2, constant->allowance);
    sp_discount_live_data(bytes);
  }
}

/* A constant's inner ones are made after it, and so come before it in the list. */
void sp_forget_constants(void) {
  while (constants.made) {
    sp_constant *constant = constants.made;
    constants.made = constant->next;
    for (uint32_t depth = 0; depth < constant->depths; depth++) sp_free(constant->inner[depth]);
    sp_free(constant->inner);
    *constant = (sp_constant){0};
  }
}
