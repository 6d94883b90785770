/* The limit on the heaps of all searches that have none of their own: half of the memory. Without
 * one, the system would end a search that never stops growing by killing its host. */
#ifndef SP_ALLOWANCE_H
#define SP_ALLOWANCE_H

/* For the goal of the running machine, after its start and after its end. */
void sp_share_allowance(void);
void sp_give_up_allowance(void);

#endif
