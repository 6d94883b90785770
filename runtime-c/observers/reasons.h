/* Why a goal had no value, as far as every build can tell. */
#ifndef SP_REASONS_H
#define SP_REASONS_H

#include "eval/evaluate.h"

/* The most bytes of a reason: the name of a function, and after ", " whatever more is known. */
enum { SP_REASON_BYTES = SP_SIZED(256, 96) };

/* The failure of `read`. It evaluates nothing. */
sp_value sp_fail_to_parse(sp_value text);

#endif
