#include "host/callers.h"

#include <stddef.h>

#include "os/target.h"

#ifdef SP_HAS_THREADS
#define EXCHANGE(place, expected, new) __sync_val_compare_and_swap(place, expected, new)
#define CLEAR(place) __atomic_store_n(place, NULL, __ATOMIC_RELEASE)
#else
#define EXCHANGE(place, expected, new) \
  (*(place) == (expected) ? (*(place) = (new), (void *)(expected)) : *(place))
#define CLEAR(place) (*(place) = NULL)
#endif

/* Its address names the thread. */
static SP_THREAD_LOCAL struct {
  const char *refusal;
  bool is_shut_out;
  bool has_finished; /* the last search that it took part in is over */
} caller;

static SP_PER_THREAD struct {
  void *owner;  /* the thread that made the last call, while the search is under way */
  void *inside; /* the thread that is in a call */
} use;

bool sp_is_in_call(void) { return EXCHANGE(&use.inside, NULL, NULL) == &caller; }
bool sp_refuse(const char *reason) { return caller.refusal = reason, false; }
const char *sp_refusal(void) { return caller.refusal; }

static bool shut_out(void) {
  caller.is_shut_out = true;
  return sp_refuse("another thread is using the search; for one on each thread, compile the "
                   "runtime and the program with -DSP_THREADS");
}

bool sp_begin_call(sp_purpose purpose) {
  void *self = &caller;
  if (caller.is_shut_out && purpose != SP_STARTS) return shut_out();
  /* A thread that only tidies up after its own search must not stop the next one. */
  bool claims = purpose == SP_STARTS || (purpose == SP_STOPS && caller.has_finished);
  void *owner = EXCHANGE(&use.owner, NULL, claims ? self : NULL);
  if (claims && owner && owner != self) return shut_out();
  void *inside = EXCHANGE(&use.inside, NULL, self);
  if (inside == self) return sp_refuse("an external function cannot start or run a search");
  if (inside) {
    (void)EXCHANGE(&use.owner, self, NULL);
    return shut_out();
  }
  if (owner) (void)EXCHANGE(&use.owner, owner, self);
  caller.refusal = NULL;
  caller.is_shut_out = false;
  return true;
}

void sp_end_call(bool is_under_way) {
  CLEAR(&use.inside);
  if ((caller.has_finished = !is_under_way)) (void)EXCHANGE(&use.owner, (void *)&caller, NULL);
}
