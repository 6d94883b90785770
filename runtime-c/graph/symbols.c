#include "graph/symbols.h"

#include <stdlib.h>

#include "os/fatal.h"

const sp_info *sp_symbols;

void sp_find_symbols(void) {
  if (sp_symbols) return;
  const sp_range *const *volatile ranges = sp_program.ranges;
  if (sp_program.range_count == 1) {
    sp_symbols = ranges[0]->infos;
    return;
  }
  sp_info *table = calloc(sp_program.symbol_count, sizeof *table);
  if (!table) sp_fatal("out of memory");
  for (size_t index = 0; index < sp_program.range_count; index++) {
    const sp_range *range = ranges[index];
    if (range->count) memcpy(table + range->first, range->infos, range->count * sizeof *table);
  }
  sp_symbols = table;
}
