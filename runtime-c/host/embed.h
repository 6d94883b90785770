/* What the command needs of the embedding interface, beyond its public part. */
#ifndef SP_EMBED_PRIVATE_H
#define SP_EMBED_PRIVATE_H

#include "sprite_embed.h"

/* Whether the value that `sp_next` gave is the result of an action. */
bool sp_was_action(void);

#endif
