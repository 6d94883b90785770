/* A *crew* is the workers of one search, as the first process sees them. That process does none of
 * the search itself: it takes the values, and goes on with the program. */
#ifndef SP_CREW_H
#define SP_CREW_H

#include "workers/board.h"

typedef struct {
  sp_bench *bench;           /* NULL unless it is at work */
  int lifeline;              /* negative once it has ended */
  struct sp_member *members; /* in the order of their birth */
  size_t count, turn;
  uint64_t workers;     /* so far */
  sp_farewell farewell; /* of all that have ended */
} sp_crew;

/* Hands it the innermost search, which has no running task. Returns whether a worker has started.
 */
bool sp_start_crew(sp_crew *crew, sp_bench *bench);

/* Gives a value or an error, with its nodes at that level; a pause if the time is up; or nothing,
 * at the end. It is fatal if a worker has died. */
sp_finding sp_hear_crew(sp_crew *crew, int milliseconds, uint32_t level, sp_value *result);

/* Whether the next thing to be heard is a value that has arrived already. */
bool sp_crew_has_value(sp_crew *crew);

/* Returns when no worker is left, and adds up their counts. */
void sp_stop_crew(sp_crew *crew, sp_statistics *total);

#endif
