/* A *parcel* is a graph as a row of words, for another process of the same executable. */
#ifndef SP_PARCEL_H
#define SP_PARCEL_H

#include "graph/vector.h"

/* Adds the graph as the running task sees it. Sharing and cycles are kept. */
void sp_pack(sp_vector *words, sp_value value);

/* Its choices, variables and calls get that level. */
sp_value sp_unpack(const sp_value *words, size_t count, uint32_t level);

#endif
