#include <stdlib.h>

#include "sprite_external.h"

SP_FUNCTION(Selection_selected, 0) { return sp_from_int(atoi(getenv("SPRITE_TEST_GOAL"))); }
