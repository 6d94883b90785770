/* The stress build's check of the heap after each collection. Other builds have none of this. */
#ifndef SP_VERIFY_H
#define SP_VERIFY_H

#include "graph/collector.h"

extern const sp_heap_checker sp_verifier;

#endif
