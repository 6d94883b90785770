/* `--shard I/N`: a part of the outermost search, found without any message.
 *
 * Evaluation is deterministic, so all shards begin alike. In each *round*, a group of shards that
 * have done the same so far spreads its tasks, and deals them to at most 32 smaller groups. A
 * thousand shards thus take two rounds of a few thousand tasks. A shard that is alone in its group
 * searches what it has left. */
#ifndef SP_SHARDS_H
#define SP_SHARDS_H

/* Returns NULL, or why the goal or the options do not allow the shard. */
const char *sp_check_shard(void);

/* For a goal that is found to be an action only when it is evaluated. */
extern const char sp_shard_of_action[];

/* Starts the scheduler, and if there are shards leaves it with the tasks of this one. */
void sp_start_shard(void);

#endif
