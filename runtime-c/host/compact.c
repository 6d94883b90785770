/* A copy of each inline function that generated code uses, for code that does not inline them. */
#define SP_DEFINE_COPIES
#include "sprite.h"
