/* What the first process and its workers have in common: some shared memory, and their messages. */
#ifndef SP_BOARD_H
#define SP_BOARD_H

#include "graph/stats.h"
#include "observers/reasons.h"
#include "os/options.h"
#include "search/scheduler.h"
#include "sets/remote.h"

/* A *seat* is one of the `--jobs` places. A worker has one to itself, and leaves its counts there
 * for the next to add to. */
typedef struct {
  int is_taken;
  unsigned tenure; /* how many workers have left it */
  size_t steps;    /* that they have taken, as far as a word counts */
  size_t heap_bytes;
  sp_statistics stats;
} sp_seat;

/* Of one divided search. */
typedef struct {
  unsigned demand; /* goes up for as long as the first process wants values */
  sp_seat seats[SP_MOST_JOBS];
} sp_bench;

typedef struct {
  size_t first_heap_bytes, peak_heap_bytes;
  sp_bench benches[SP_MOST_REMOTES];
} sp_board;

/* NULL until a search is divided. */
extern sp_board *sp_shared;

bool sp_open_board(void);

/* Makes this process's heap count towards the limit of all, in that place. */
void sp_account_heap_in(size_t *own_bytes);
size_t sp_heap_bytes_of_all(void);

/* Returns NULL if all are taken. */
sp_seat *sp_take_seat(sp_bench *bench);
void sp_leave_seat(sp_seat *seat);

/* A message is a row of words: its kind, how many more follow the second, and those. */
typedef enum {
  SP_SAYS_HELLO, /* the worker's process */
  SP_SAYS_VALUE, /* a parcel */
  SP_SAYS_ERROR, /* a parcel */
  SP_SAYS_FATAL, /* a text */
  SP_SAYS_DONE,  /* a farewell */
} sp_message_kind;

enum { SP_MESSAGE_HEADER = 2 };

typedef struct {
  sp_ending ending;
  sp_stuck_tasks stuck;
  char failed_in[SP_REASON_BYTES];
} sp_farewell;

#endif
