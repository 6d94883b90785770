#include <stdlib.h>

#include "sprite_external.h"

SP_FUNCTION(OwnExternals_balanced, 1) {
  sp_value tree = SP_CONSTRUCT(OwnExternals_Leaf);
  for (int64_t depth = 1; depth <= sp_to_int(args[0]); depth++) {
    tree = SP_CONSTRUCT(OwnExternals_Node, tree, sp_from_int(depth), tree);
  }
  return tree;
}

SP_FUNCTION(OwnExternals_divided, 2) {
  int64_t a = sp_to_int(args[0]), b = sp_to_int(args[1]);
  return SP_TUPLE(3, sp_from_int(a / b), sp_from_int(a % b),
                  SP_CONSTRUCT(Prelude_Right, sp_unit()));
}

SP_ACTION(OwnExternals_exchange, 1) {
  static sp_slot last;
  sp_value old = last.value ? last.value : sp_nil();
  sp_keep(&last, args[0]);
  return old;
}

SP_ACTION(OwnExternals_appending, 1) {
  char *path = sp_to_string(args[0], NULL);
  FILE *file = fopen(path, "a");
  sp_value handle = file ? SP_HANDLE(NULL, file, path) : sp_io_error("cannot open %s", path);
  free(path);
  return handle;
}
