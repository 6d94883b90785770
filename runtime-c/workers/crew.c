#include "workers/crew.h"

#include "os/fatal.h"
#include "os/processes.h"
#include "workers/parcel.h"
#include "workers/worker.h"

#ifdef SP_PROCESSES

typedef struct sp_member {
  int channel;  /* negative once it has ended */
  long process; /* 0 until it has said */
  bool is_done;
  char *inbox;
  size_t start, end, capacity; /* in bytes; the start is that of a message */
} member;

bool sp_start_crew(sp_crew *crew, sp_bench *bench) {
  memset(bench->seats, 0, sp_options.jobs * sizeof *bench->seats);
  *crew = (sp_crew){.lifeline = sp_start_worker(bench), .farewell.ending.outer_failure = -1};
  if (crew->lifeline >= 0) crew->bench = bench;
  return crew->bench;
}

/* NULL unless all of one has arrived. */
static const sp_value *next_message(const member *it) {
  size_t words = (it->end - it->start) / sizeof(sp_value);
  if (words < SP_MESSAGE_HEADER) return NULL;
  const sp_value *message = (const sp_value *)(it->inbox + it->start);
  return message[1] <= words - SP_MESSAGE_HEADER ? message : NULL;
}

/* Returns what it holds, which lasts until more is received. */
static const sp_value *take_message(member *it) {
  const sp_value *message = next_message(it);
  it->start += (SP_MESSAGE_HEADER + message[1]) * sizeof *message;
  return message + SP_MESSAGE_HEADER;
}

static void receive_from(member *it) {
  enum { ROOM = 1 << 16 };
  if (it->start) memmove(it->inbox, it->inbox + it->start, it->end -= it->start);
  it->start = 0;
  if (it->capacity - it->end < ROOM / 2) {
    it->inbox = sp_realloc(it->inbox, it->capacity = 2 * it->end + ROOM);
  }
  size_t count = sp_os_receive(it->channel, it->inbox + it->end, it->capacity - it->end);
  it->end += count;
  const sp_value *message = next_message(it);
  if (!it->process && message && message[0] == SP_SAYS_HELLO)
    memcpy(&it->process, take_message(it), sizeof it->process);
  if (count) return;
  sp_os_close(it->channel);
  it->channel = -1;
}

/* One whose channel could not be received counts as dead. */
static void admit_member(sp_crew *crew) {
  int channel = sp_os_receive_channel(crew->lifeline);
  if (channel == SP_OS_NO_MORE) {
    sp_os_close(crew->lifeline);
    crew->lifeline = -1;
    return;
  }
  crew->members = sp_realloc(crew->members, (crew->count + 1) * sizeof *crew->members);
  crew->members[crew->count++] = (member){.channel = channel};
  crew->workers++;
}

/* Reads once from each that has sent anything. Returns false if the time is up first. */
static bool receive(sp_crew *crew, int milliseconds) {
  size_t count = crew->count;
  int channels[count + 1];
  bool are_ready[count + 1];
  for (size_t index = 0; index < count; index++) channels[index] = crew->members[index].channel;
  channels[count] = crew->lifeline;
  if (!sp_os_await(channels, are_ready, count + 1, milliseconds)) return false;
  for (size_t index = 0; index < count; index++) {
    if (are_ready[index]) receive_from(&crew->members[index]);
  }
  if (are_ready[count]) admit_member(crew);
  return true;
}

static bool has_ended(const sp_crew *crew) {
  for (size_t index = 0; index < crew->count; index++) {
    if (crew->members[index].channel >= 0) return false;
  }
  return crew->lifeline < 0;
}

/* Every message has been taken. */
static void dismiss_ended(sp_crew *crew) {
  size_t kept = 0;
  for (member *it = crew->members; it && it < crew->members + crew->count; it++) {
    if (it->channel < 0 && !it->is_done) {
      sp_fatal("a worker %s, so the search is incomplete",
               it->channel == SP_OS_LOST ? "needs more open files than are allowed" : "was killed");
    }
  }
  for (size_t index = 0; index < crew->count; index++) {
    member *it = &crew->members[index];
    if (it->channel < 0 && (!it->process || sp_os_reap(it->process, false))) sp_free(it->inbox);
    else crew->members[kept++] = *it;
  }
  crew->count = kept;
  crew->turn = 0;
}

static void add_farewell(sp_farewell *total, const sp_value *words) {
  sp_farewell one;
  memcpy(&one, words, sizeof one);
  total->ending.has_stuck_task |= one.ending.has_stuck_task;
  if (one.ending.outer_failure > total->ending.outer_failure) {
    total->ending.outer_failure = one.ending.outer_failure;
  }
  total->stuck.suspended += one.stuck.suspended;
  if (one.stuck.suspended) total->stuck.waits_in = one.stuck.waits_in;
  if (*one.failed_in) memcpy(total->failed_in, one.failed_in, sizeof one.failed_in);
  total->stuck.looping += one.stuck.looping;
  total->stuck.has_met_nesting_limit |= one.stuck.has_met_nesting_limit;
}

/* All that has arrived is heard before more is received, so no worker can crowd out another. */
static const sp_value *find_message(sp_crew *crew) {
  for (; crew->turn < crew->count; crew->turn++) {
    const sp_value *message = next_message(&crew->members[crew->turn]);
    if (message) return message;
  }
  return NULL;
}

bool sp_crew_has_value(sp_crew *crew) {
  const sp_value *message = find_message(crew);
  return message && message[0] == SP_SAYS_VALUE;
}

sp_finding sp_hear_crew(sp_crew *crew, int milliseconds, uint32_t level, sp_value *result) {
  __atomic_store_n(&crew->bench->demand, crew->bench->demand + 1, __ATOMIC_RELAXED);
  for (;;) {
    const sp_value *message = find_message(crew);
    if (!message) {
      dismiss_ended(crew);
      if (has_ended(crew)) return SP_FOUND_NOTHING;
      if (milliseconds < 0 || !receive(crew, milliseconds)) return SP_FOUND_PAUSE;
      milliseconds = -1; /* news of workers must not keep the caller for ever */
      continue;
    }
    member *sender = &crew->members[crew->turn];
    const sp_value *content = take_message(sender);
    if (message[0] == SP_SAYS_FATAL) sp_fatal("%s", (const char *)content);
    if (message[0] == SP_SAYS_DONE) {
      sender->is_done = true;
      add_farewell(&crew->farewell, content);
      continue;
    }
    *result = sp_unpack(content, message[1], level);
    crew->farewell.ending.has_value = true;
    return message[0] == SP_SAYS_VALUE ? SP_FOUND_VALUE : SP_FOUND_ERROR;
  }
}

/* Once a worker has been reaped, its children are this process's. */
void sp_stop_crew(sp_crew *crew, sp_statistics *total) {
  for (; !has_ended(crew); receive(crew, -1)) {
    for (size_t index = 0; index < crew->count; index++) {
      member *it = &crew->members[index];
      if (it->channel >= 0) sp_os_hang_up(it->channel);
      if (it->process) it->start = it->end = 0;
    }
  }
  for (size_t index = 0; index < crew->count; index++) {
    if (crew->members[index].process) sp_os_reap(crew->members[index].process, true);
    sp_free(crew->members[index].inbox);
  }
  sp_free(crew->members);
  for (sp_seat *seat = crew->bench->seats; seat < crew->bench->seats + sp_options.jobs; seat++) {
    sp_add_stats(total, &(sp_statistics){0}, &seat->stats);
    seat->heap_bytes = 0;
  }
  crew->bench = NULL;
}

#endif
