/* The stress build's check of the heap. Other builds have none of this. */
#ifndef SP_VERIFY_H
#define SP_VERIFY_H

#include "graph/chunks.h"
#include "graph/vector.h"

/* Notes a root that the collection under way has brought up to date. */
void sp_verify_root(sp_value root);

/* Checks all that the roots and the remembered nodes reach after a collection. A fault is fatal. */
void sp_verify_heap(const sp_chunk *aged, const sp_chunk *old, const sp_vector *remembered);

/* Forgets all, also of a collection that memory did not suffice for. */
void sp_verify_stop(void);

#endif
