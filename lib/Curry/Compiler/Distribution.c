#include <string.h>

#include "sprite_external.h"

/* The compiler writes it into a program that reaches this function. */
extern const char sp_install_dir[];

SP_FUNCTION(Curry_Compiler_Distribution_prim_installDir, 0) {
  return sp_from_string(sp_install_dir, strlen(sp_install_dir));
}
