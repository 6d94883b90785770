#include "symbols.h"

const sp_info *sp_symbols;

void sp_find_symbols(void) {
  const sp_info *volatile table = sp_symbol_table;
  sp_symbols = table;
}
