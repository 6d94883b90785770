/* What a library needs of the system's threads and memory. A target that has no threads gets
 * locks that do nothing. */
#ifndef SP_OS_THREADS_H
#define SP_OS_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "os/target.h"

#ifdef SP_LIBRARY

#ifdef SP_POSIX
#include <pthread.h>
#endif

/* A lock, with one condition to wait for. */
#ifdef SP_POSIX
typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t change;
} sp_monitor;
#define SP_NEW_MONITOR {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER}
#else
typedef struct {
  void *lock, *change;
} sp_monitor;
#define SP_NEW_MONITOR {NULL, NULL}
#endif

void sp_os_lock(sp_monitor *monitor);
void sp_os_unlock(sp_monitor *monitor);
/* These two need the lock. The first may return though nothing has changed. */
void sp_os_await_change(sp_monitor *monitor);
void sp_os_announce_change(sp_monitor *monitor);

typedef struct {
  void (*run)(void *data);
  void *data;
#ifdef SP_POSIX
  pthread_t id;
#else
  void *handle;
#endif
} sp_thread;

/* The thread must stay where it is until it has been joined. It gets no signals. */
bool sp_os_start_thread(sp_thread *thread, size_t stack_bytes);
void sp_os_join_thread(sp_thread *thread);

/* What is left of the calling thread's stack. 0 if that is unknown, as on a coroutine's. */
size_t sp_os_spare_stack(void);

/* The machine's memory, or the container's if that is less; 0 if it is unknown. */
uint64_t sp_os_memory_bytes(void);

#endif
#endif
