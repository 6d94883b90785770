#include "workers/worker.h"

#include <stdlib.h>

#include "eval/world.h"
#include "graph/chunks.h"
#include "graph/collector.h"
#include "os/output.h"
#include "os/processes.h"
#include "search/tasks.h"
#include "workers/parcel.h"
#include "workers/spread.h"

uint64_t sp_steps_between_looks(void) {
  enum { MOST = 1 << 18 };
  return sp_options.slice / 4 < MOST ? sp_options.slice / 4 + 1 : MOST;
}

#ifdef SP_POSIX

enum {
  FULL_OUTBOX = 4096, /* words */
  WANTED_TASKS = 64,
  MOST_TASKS = 8192,
  SHORT_LIFE = 4,       /* looks. A worker that ends so soon was not worth its fork */
  TASKS_PER_LOOK = 512, /* and it must last a look longer for so many that were spread for it */
  LONGEST_REST = 4096,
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

  uint64_t looks;         /* since it last shared its work, or tried to */
  uint64_t rest;          /* how many it lets pass before it tries again */
  const sp_seat *partner; /* of the worker with the other half, until that is judged */
  unsigned partners_tenure;
  uint64_t worthwhile_life;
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
  const sp_search *search = sp_current_search();
  sp_farewell farewell = {{false, search->has_stuck_task, search->outer_failure}, sp_stuck, ""};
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
  uint64_t steps = sp_steps_between_looks() / 8;
  size_t at_hand = sp_count_tasks(sp_tasks.base);
  sp_hold_tasks();
  size_t tasks = sp_spread((sp_spread_limits){WANTED_TASKS, MOST_TASKS, steps, false});
  const sp_seat *own_seat = worker.seat;
  unsigned own_tenure = own_seat->tenure, tenure = seat->tenure;
  int own_channel = worker.channel;
  long child = tasks > 1 ? fork_worker(worker.lifeline, seat) : -1;
  worker.looks = 0;
  worker.worthwhile_life = SHORT_LIFE + tasks / TASKS_PER_LOOK;
  /* A long queue that needed no spreading tells nothing about the next try. */
  bool is_judged = at_hand < WANTED_TASKS || tasks > 2 * at_hand || child < 0;
  worker.partner = !is_judged ? NULL : child ? seat : own_seat;
  worker.partners_tenure = child ? tenure : own_tenure;
  if (child < 0) sp_leave_seat(seat);
  if (child == 0) {
    sp_os_close(own_channel);
    sp_account_heap_in(&seat->heap_bytes);
  }
  if (child >= 0) sp_deal(child == 0, 2);
  sp_release_tasks();
}

/* Where the other half ends at once, as in a long row of cheap alternatives, a worker rests ever
 * longer between tries. */
static void judge_partner(void) {
  if (__atomic_load_n(&worker.partner->tenure, __ATOMIC_RELAXED) != worker.partners_tenure) {
    if (worker.rest < LONGEST_REST) worker.rest = 2 * worker.rest + 1;
  } else if (worker.looks >= worker.worthwhile_life) {
    worker.rest = 0;
  } else {
    return;
  }
  worker.partner = NULL;
}

static void consider_sharing(void) {
  worker.looks++;
  if (worker.partner) judge_partner();
  uint64_t cost_of_fork = sp_heap_bytes() >> 25; /* in looks */
  if (worker.looks <= worker.rest / 2 + cost_of_fork || sp_count_tasks(sp_tasks.base) < 2) return;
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
  sp_remotes = (sp_remote_state){0};
  sp_world.has_savepoint = sp_tasks.performs = false;
  sp_world.open_catches = 0;
  sp_tasks.parked = SP_NIL;
  sp_tasks.base = sp_view.depth;
  for (uint32_t depth = 0; depth < sp_tasks.base; depth++) {
    sp_search *search = &sp_tasks.searches[depth];
    search->work = (sp_work){SP_NIL, SP_NIL, SP_NIL, true};
    sp_queue_start(&search->queue);
    sp_set_deadline(depth, UINT64_MAX);
  }
  sp_current_search()->is_errand = false;
  sp_options.planned_heap = sp_options.max_heap / (sp_options.jobs + 1);
  sp_account_heap_in(NULL);
  sp_collect_between_runs(true);
  sp_chunks_trim(0);
  sp_account_heap_in(&worker.seat->heap_bytes);
}

static _Noreturn void work(void) {
  worker.wanted_at = sp_os_elapsed_seconds();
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
