/* The values that external functions keep (`sp_slot` in sprite_external.h), as roots. */
#ifndef SP_SLOTS_H
#define SP_SLOTS_H

#include "graph/node.h"

void sp_visit_slots(void (*visit)(sp_value *));
void sp_release_slots(void);

#endif
