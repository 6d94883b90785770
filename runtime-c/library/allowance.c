#include "library/allowance.h"

#include "graph/chunks.h"
#include "os/options.h"
#include "os/os_threads.h"

#ifdef SP_LIBRARY

/* Both are atomic. */
static size_t allowed_bytes, bytes_of_all;

static SP_PER_THREAD size_t own_bytes;

static size_t account(size_t bytes) {
  size_t all = __atomic_add_fetch(&bytes_of_all, bytes - own_bytes, __ATOMIC_RELAXED);
  own_bytes = bytes;
  return all;
}

void sp_share_allowance(void) {
  size_t allowed = __atomic_load_n(&allowed_bytes, __ATOMIC_RELAXED);
  if (!allowed) {
    uint64_t half = sp_os_memory_bytes() / 2;
    allowed = half && half < SIZE_MAX / 2 ? (size_t)half : SIZE_MAX / 2;
    __atomic_store_n(&allowed_bytes, allowed, __ATOMIC_RELAXED);
  }
  sp_options.max_heap = allowed;
  sp_account_heap_with(account);
}

void sp_give_up_allowance(void) { account(0); }

#endif
