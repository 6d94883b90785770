#include "graph/symbols.h"

#include <stdlib.h>

#include "os/fatal.h"

const sp_info *sp_symbols;

static const sp_info *make_table(void) {
  const sp_range *const *volatile ranges = sp_program.ranges;
  if (sp_program.range_count == 1) return ranges[0]->infos;
  sp_info *table = calloc(sp_program.symbol_count, sizeof *table);
  if (!table) sp_fatal("out of memory");
  for (size_t index = 0; index < sp_program.range_count; index++) {
    const sp_range *range = ranges[index];
    if (range->count) memcpy(table + range->first, range->infos, range->count * sizeof *table);
  }
  return table;
}

/* All threads share the table of the first. */
void sp_find_symbols(void) {
#ifdef SP_THREADS
  const sp_info *known = __atomic_load_n(&sp_symbols, __ATOMIC_ACQUIRE);
  if (known) return;
  const sp_info *table = make_table();
  static bool is_claimed;
  if (sp_is_first(&is_claimed)) __atomic_store_n(&sp_symbols, table, __ATOMIC_RELEASE);
  else if (sp_program.range_count > 1) free((void *)table);
  while (!__atomic_load_n(&sp_symbols, __ATOMIC_ACQUIRE)) continue;
#else
  if (!sp_symbols) sp_symbols = make_table();
#endif
}
