#include "workers/worker.h"

#include <stdlib.h>

#include "eval/world.h"
#include "graph/chunks.h"
#include "graph/collector.h"
#include "os/output.h"
#include "os/processes.h"
#include "search/tasks.h"
#include "sets/read_ahead.h"
#include "sprite_system.h"
#include "workers/parcel.h"
#include "workers/spread.h"

uint64_t sp_steps_between_looks(void) {
  enum { MOST = 1 << 18 };
  return sp_options.slice / 4 < MOST ? sp_options.slice / 4 + 1 : MOST;
}

#ifdef SP_PROCESSES

enum {
  FULL_OUTBOX = 4096, /* words */
  WANTED_TASKS = 64,
  FEWEST_TASKS = 512, /* that a spine is followed for, at the first try */
  MOST_TASKS = 8192,
  TASKS_PER_LOOK = 1024, /* so many cost as much to spread as the steps between two looks */
  LONG_LIFE = 32,        /* looks */
  WASTE = 32,            /* one part in so many of the time may go on tries that gain nothing */
};

/* A worker stands still when the first process has wanted nothing for so many seconds. */
#define PATIENCE 0.1

static struct {
  sp_bench *bench;
  sp_seat *seat;
  int lifeline, channel;

  sp_vector outbox;
  size_t whole_words; /* of the outbox: those of complete messages */
  uint64_t sent_at;   /* the step */
  sp_statistics published;

  unsigned demand; /* as last seen */
  double wanted_at;

  /* In steps: what sharing has gained less what it has cost. A worker in debt does not try again.
   * So a long row of alternatives that are cheaper to run than to share is soon left alone. */
  int64_t credit;
  int64_t rest; /* the further debt for a try that makes no worker */
  size_t most_tasks;
  uint64_t shared_at;     /* the step */
  const sp_seat *partner; /* of the worker with the other half, while that lives */
  unsigned partners_tenure;
  size_t partners_steps;
} worker;

/* ---- Messages ---- */

static void send_outbox(void) {
  if (!sp_os_send(worker.channel, worker.outbox.item, worker.whole_words * sizeof(sp_value))) {
    sp_os_leave();
  }
  worker.outbox.length = worker.whole_words = 0;
  worker.sent_at = sp_stats.steps;
}

/* This needs no memory, so that a lack of it can be told. */
static void send_bytes(int channel, sp_message_kind kind, const void *bytes, size_t size) {
  enum { MOST = SP_WORDS(512) };
  sp_value message[SP_MESSAGE_HEADER + MOST] = {kind, SP_WORDS(size)};
  memcpy(message + SP_MESSAGE_HEADER, bytes, size);
  sp_os_send(channel, message, (SP_MESSAGE_HEADER + message[1]) * sizeof *message);
}

/* A rare value is sent at once, and frequent ones together. */
static void post(sp_message_kind kind, sp_value value) {
  sp_vector *outbox = &worker.outbox;
  sp_vector_push(outbox, kind);
  sp_vector_push(outbox, 0);
  sp_pack(outbox, value);
  outbox->item[worker.whole_words + 1] = outbox->length - worker.whole_words - SP_MESSAGE_HEADER;
  worker.whole_words = outbox->length;
  bool is_rare = sp_stats.steps - worker.sent_at >= sp_steps_between_looks() / 4;
  if (is_rare || outbox->length >= FULL_OUTBOX) send_outbox();
}

static sp_statistics read_stats(void) {
  sp_statistics now = sp_stats;
  now.allocated_bytes += sp_nursery_used();
  now.other_seconds = sp_os_cpu_seconds();
  return now;
}

static void publish_stats(void) {
  sp_statistics now = read_stats();
  sp_add_stats(&worker.seat->stats, &worker.published, &now);
  size_t steps = worker.seat->steps + (size_t)(now.steps - worker.published.steps);
  __atomic_store_n(&worker.seat->steps, steps, __ATOMIC_RELAXED);
  worker.published = now;
}

static _Noreturn void end_with(sp_message_kind kind, const void *bytes, size_t size) {
  publish_stats();
  sp_leave_seat(worker.seat);
  fflush(stdout);
  send_outbox();
  send_bytes(worker.channel, kind, bytes, size);
  sp_os_leave();
}

static void on_fatal(const char *message) { end_with(SP_SAYS_FATAL, message, strlen(message) + 1); }

static _Noreturn void finish(void) {
  sp_farewell farewell = {{.outer_failure = -1}, sp_stuck, ""};
  if (sp_view.depth > 0) {
    farewell.ending.has_stuck_task = sp_current_set()->has_stuck_task;
    farewell.ending.outer_failure = sp_current_set()->outer_failure;
  }
  const char *failed_in = sp_interruption.failed_in;
  snprintf(farewell.failed_in, sizeof farewell.failed_in, "%s", failed_in ? failed_in : "");
  end_with(SP_SAYS_DONE, &farewell, sizeof farewell);
}

/* ---- New workers ---- */

/* The channel is announced before the fork, so that no worker can die unnoticed. Returns as
 * `sp_os_fork` does. */
static long fork_worker(int lifeline, sp_seat *seat) {
  int ends[2];
  if (!sp_os_open_channels(ends)) return -1;
  bool is_announced = sp_os_send_channel(lifeline, ends[0]);
  sp_os_close(ends[0]);
  long child = is_announced ? sp_os_fork(ends[1]) : -1;
  if (child < 0)
    send_bytes(ends[1], SP_SAYS_DONE, &(sp_farewell){.ending.outer_failure = -1},
               sizeof(sp_farewell));
  if (child != 0) {
    sp_os_close(ends[1]);
    return child;
  }
  worker.seat = seat;
  worker.channel = ends[1];
  worker.published = read_stats();
  sp_stuck.suspended = sp_stuck.looping = 0;
  long process = sp_os_process();
  send_bytes(worker.channel, SP_SAYS_HELLO, &process, sizeof process);
  return 0;
}

static bool has_room_for_copy(void) {
  size_t limit = sp_options.max_heap;
  return !limit || sp_heap_bytes_of_all() + 2 * sp_heap_bytes() <= limit;
}

static void share_work(sp_seat *seat) {
  uint64_t look = sp_steps_between_looks();
  size_t at_hand = sp_count_tasks(sp_tasks.base);
  sp_hold_tasks();
  size_t tasks = sp_spread((sp_spread_limits){WANTED_TASKS, worker.most_tasks, look / 8, false});
  publish_stats();
  const sp_seat *seats[] = {worker.seat, seat};
  unsigned tenures[] = {seats[0]->tenure, seats[1]->tenure};
  size_t steps[] = {seats[0]->steps, seats[1]->steps};
  int own_channel = worker.channel;
  bool is_worthwhile = tasks >= WANTED_TASKS || (tasks > 1 && !sp_are_tasks_entangled());
  long child = is_worthwhile ? fork_worker(worker.lifeline, seat) : -1;
  uint64_t cost = look / 2 + look * (tasks > at_hand ? tasks - at_hand : 0) / TASKS_PER_LOOK;
  worker.credit -= (int64_t)(cost + look * (sp_heap_bytes() >> 26));
  /* Each try in vain doubles the wait for the next. There is no limit, since a try may also make a
   * task walk down its frames again. */
  worker.rest = child >= 0 ? 0 : 2 * worker.rest + (int64_t)look;
  worker.credit -= worker.rest;
  /* Many tasks burden the collector, so there are only more if the last lot was soon done. */
  if (worker.most_tasks < MOST_TASKS && sp_stats.steps - worker.shared_at < LONG_LIFE * look)
    worker.most_tasks *= 2;
  worker.shared_at = sp_stats.steps;
  worker.partner = child < 0 ? NULL : seats[child > 0];
  worker.partners_tenure = tenures[child > 0];
  worker.partners_steps = steps[child > 0];
  if (child < 0) sp_leave_seat(seat);
  if (child == 0) {
    sp_os_close(own_channel);
    sp_account_heap_in(&seat->heap_bytes);
  }
  if (child >= 0) sp_deal(child == 0, 2);
  sp_release_tasks();
}

static void credit_partners_work(void) {
  bool has_left =
      __atomic_load_n(&worker.partner->tenure, __ATOMIC_RELAXED) != worker.partners_tenure;
  size_t steps = __atomic_load_n(&worker.partner->steps, __ATOMIC_RELAXED);
  worker.credit += (int64_t)(steps - worker.partners_steps);
  worker.partners_steps = steps;
  if (has_left) worker.partner = NULL;
}

static void consider_sharing(void) {
  enum { MOST_CREDIT = 16 /* looks */ };
  int64_t look = (int64_t)sp_steps_between_looks();
  worker.credit += look / WASTE + 1;
  if (worker.partner) credit_partners_work();
  if (worker.credit > MOST_CREDIT * look) worker.credit = MOST_CREDIT * look;
  if (worker.credit < 0 || sp_count_tasks(sp_tasks.base) < 2) return;
  sp_seat *seat = has_room_for_copy() ? sp_take_seat(worker.bench) : NULL;
  if (seat) share_work(seat);
}

/* ---- Working ---- */

static void wait_for_demand(void) {
  enum { NAP = 20 /* ms */ };
  for (int wait = 0;; wait = NAP) {
    bool is_hung_up;
    if (sp_os_await(&worker.channel, &is_hung_up, 1, wait)) sp_os_leave();
    unsigned demand = __atomic_load_n(&worker.bench->demand, __ATOMIC_RELAXED);
    double now = sp_os_elapsed_seconds();
    if (demand != worker.demand) worker.wanted_at = now;
    worker.demand = demand;
    if (now - worker.wanted_at < PATIENCE) return;
  }
}

static void look(void) {
  send_outbox();
  publish_stats();
  wait_for_demand();
  consider_sharing();
  sp_tasks.pause_at = sp_stats.steps + sp_steps_between_looks();
}

/* Lets go of all that is the first process's: its files, and the searches around this one. */
static void forget_outside(void) {
  sp_on_fatal = on_fatal;
  atexit(sp_os_leave);
  sp_os_close_all_but(worker.lifeline, worker.channel);
  sp_library_buffers = NULL;
  sp_sweep_with(NULL);
  sp_forget_remotes();
  sp_tasks.watches_waits = sp_tasks.may_wait = false;
  sp_world.has_savepoint = sp_tasks.performs = false;
  sp_tasks.pauses_promptly = sp_tasks.is_cautious = false;
  sp_world.open_catches = 0;
  sp_tasks.parked = SP_NIL;
  sp_forget_held_values();
  sp_tasks.base = sp_view.depth;
  for (uint32_t depth = 0; depth < sp_tasks.base; depth++) {
    sp_search *search = &sp_tasks.searches[depth];
    search->work = SP_NO_WORK;
    sp_queue_start(&search->queue);
    sp_set_deadline(depth, UINT64_MAX);
  }
  if (sp_view.depth > 0) sp_current_set()->is_errand = false;
  sp_options.planned_heap = sp_options.max_heap / (sp_options.jobs + 1);
  sp_account_heap_in(NULL);
  sp_collect_between_runs(true);
  sp_chunks_trim(0);
  sp_account_heap_in(&worker.seat->heap_bytes);
}

static _Noreturn void work(void) {
  worker.wanted_at = sp_os_elapsed_seconds();
  worker.most_tasks = FEWEST_TASKS;
  for (look();;) {
    sp_value value;
    switch (sp_run(&value)) {
    case SP_FOUND_VALUE: post(SP_SAYS_VALUE, value); break;
    case SP_FOUND_PAUSE: look(); break;
    case SP_FOUND_ERROR: post(SP_SAYS_ERROR, value); finish();
    case SP_FOUND_NOTHING: finish();
    default: sp_fatal("a worker needed what only the first process has");
    }
  }
}

int sp_start_worker(sp_bench *bench) {
  int ends[2];
  if (!sp_os_open_channels(ends)) return -1;
  long child = fork_worker(ends[1], sp_take_seat(bench));
  if (child == 0) {
    worker.bench = bench;
    worker.lifeline = ends[1];
    forget_outside();
    work();
  }
  sp_os_close(ends[1]);
  if (child > 0) return ends[0];
  sp_os_close(ends[0]);
  return -1;
}

#endif
