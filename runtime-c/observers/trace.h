/* The observer of a build with --trace.
 *
 * A call record is a node with the call's site, its arguments and its caller's record. The *chain*
 * of a failure is the records of the frames that were waiting for it, each followed by those of its
 * callers that have no frame left, such as after a tail call. A chain is made into text at once,
 * since backtracking takes back what its arguments had come to. */
#ifndef SP_TRACE_H
#define SP_TRACE_H

#include "observers/chain.h"

extern const sp_observer sp_tracer;

#endif
