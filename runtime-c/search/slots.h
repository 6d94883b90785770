/* The values that external functions keep (`sp_slot` in sprite_external.h), as roots. */
#ifndef SP_SLOTS_H
#define SP_SLOTS_H

#include "graph/node.h"
#include "sprite_external.h"

/* `sp_keep`, for a value that every task sees alike. */
void sp_fill_slot(sp_slot *slot, sp_value value);

void sp_visit_slots(void (*visit)(sp_value *));
void sp_release_slots(void);

#endif
