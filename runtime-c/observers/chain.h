/* The call records of a traced program, and a chain of them as text. */
#ifndef SP_CHAIN_H
#define SP_CHAIN_H

#include "eval/calls.h"

sp_value sp_trace_call(const sp_site *site, sp_value caller, size_t count,
                       const sp_value *arguments);

/* `frames` are records, the innermost first. Returns some twenty lines at most, for the caller to
 * free. */
char *sp_describe_chain(const sp_value *frames, size_t count);

#endif
