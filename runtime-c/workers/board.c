#include "workers/board.h"

#include "graph/chunks.h"
#include "os/processes.h"

sp_board *sp_shared;

#ifdef SP_PROCESSES

/* Each word of the board has one writer at a time, but for the peak, which need not be exact. */
#define LOAD(place) __atomic_load_n(&(place), __ATOMIC_RELAXED)
#define STORE(place, value) __atomic_store_n(&(place), value, __ATOMIC_RELAXED)

static size_t *account;

bool sp_open_board(void) { return sp_shared || (sp_shared = sp_os_share(sizeof *sp_shared)); }

size_t sp_heap_bytes_of_all(void) {
  size_t total = LOAD(sp_shared->first_heap_bytes);
  for (sp_bench *bench = sp_shared->benches; bench < sp_shared->benches + SP_MOST_REMOTES;
       bench++) {
    for (unsigned seat = 0; seat < sp_options.jobs; seat++)
      total += LOAD(bench->seats[seat].heap_bytes);
  }
  return total;
}

static size_t account_for(size_t own_bytes) {
  STORE(*account, own_bytes);
  size_t total = sp_heap_bytes_of_all();
  if (total > LOAD(sp_shared->peak_heap_bytes)) STORE(sp_shared->peak_heap_bytes, total);
  return total;
}

void sp_account_heap_in(size_t *own_bytes) {
  account = own_bytes;
  sp_account_heap_with(own_bytes ? account_for : NULL);
}

sp_seat *sp_take_seat(sp_bench *bench) {
  for (sp_seat *seat = bench->seats; seat < bench->seats + sp_options.jobs; seat++) {
    if (!LOAD(seat->is_taken) && !__atomic_exchange_n(&seat->is_taken, 1, __ATOMIC_ACQUIRE))
      return seat;
  }
  return NULL;
}

void sp_leave_seat(sp_seat *seat) {
  STORE(seat->heap_bytes, 0);
  STORE(seat->tenure, seat->tenure + 1);
  __atomic_store_n(&seat->is_taken, 0, __ATOMIC_RELEASE);
}

#endif
