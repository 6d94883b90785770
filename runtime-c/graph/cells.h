/* Many list cells from one allocation, for building strings. Nothing else may be allocated between
 * reserving them and releasing those that are left. */
#ifndef SP_CELLS_H
#define SP_CELLS_H

#include "graph/heap.h"

enum { SP_CELL_WORDS = SP_NODE_WORDS(2) };

typedef struct {
  sp_value *next;
} sp_cells;

static inline sp_cells sp_reserve_cells(size_t most) {
  return (sp_cells){(sp_value *)sp_allocate(most * SP_CELL_WORDS)};
}

static inline sp_value sp_next_cell(sp_cells *cells, sp_value item, sp_value rest) {
  sp_node *cell = (sp_node *)cells->next;
  cells->next += SP_CELL_WORDS;
  sp_set_header(cell, SP_CONS_HEAD, 0);
  cell->field[0] = item;
  cell->field[1] = rest;
  return (sp_value)cell;
}

static inline void sp_release_cells(sp_cells cells) { sp_shorten_allocation(cells.next, 0); }

#endif
