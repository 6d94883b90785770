#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif

#include "os/os_threads.h"

#if defined SP_LIBRARY && defined SP_POSIX

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void sp_os_lock(sp_monitor *monitor) { pthread_mutex_lock(&monitor->lock); }
void sp_os_unlock(sp_monitor *monitor) { pthread_mutex_unlock(&monitor->lock); }
void sp_os_announce_change(sp_monitor *monitor) { pthread_cond_broadcast(&monitor->change); }

void sp_os_await_change(sp_monitor *monitor) {
  pthread_cond_wait(&monitor->change, &monitor->lock);
}

static void *run_thread(void *argument) {
  sp_thread *thread = argument;
  thread->run(thread->data);
  return NULL;
}

bool sp_os_start_thread(sp_thread *thread, size_t stack_bytes) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, stack_bytes);
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool is_started = pthread_create(&thread->id, &attributes, run_thread, thread) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  return is_started;
}

void sp_os_join_thread(sp_thread *thread) { pthread_join(thread->id, NULL); }

typedef struct {
  uintptr_t low, high;
} stack_bounds;

static stack_bounds find_stack(void) {
  void *low = NULL;
  size_t bytes = 0;
#ifdef __APPLE__
  bytes = pthread_get_stacksize_np(pthread_self());
  low = (char *)pthread_get_stackaddr_np(pthread_self()) - bytes;
#elif defined __linux__
  /* The header has it only under _GNU_SOURCE, which would change other functions too. */
  extern int pthread_getattr_np(pthread_t, pthread_attr_t *);
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &low, &bytes);
    pthread_attr_destroy(&attributes);
  }
#endif
  return (stack_bounds){(uintptr_t)low, bytes ? (uintptr_t)low + bytes : 1};
}

size_t sp_os_spare_stack(void) {
  static SP_THREAD_LOCAL stack_bounds stack;
  if (!stack.high) stack = find_stack();
  uintptr_t here = (uintptr_t)__builtin_frame_address(0);
  return stack.low < here && here < stack.high ? here - stack.low : 0;
}

/* Lowers `least` to the number in a file of a control group, if there is one. */
static void heed_limit(const char *group, const char *name, uint64_t *least) {
  char path[600];
  snprintf(path, sizeof path, "/sys/fs/cgroup%s/%s", group, name);
  FILE *file = fopen(path, "re");
  if (!file) return;
  uint64_t limit;
  if (fscanf(file, "%" SCNu64, &limit) == 1 && limit < *least) *least = limit;
  fclose(file);
}

/* Linux kills a process that passes the limit of its group, or of any group around that. */
static void heed_control_groups(uint64_t *least) {
  char line[512], *group = NULL;
  FILE *file = fopen("/proc/self/cgroup", "re");
  if (!file) return;
  while (!group && fgets(line, sizeof line, file)) {
    if (strncmp(line, "0::", 3) == 0) group = line + 3;
  }
  fclose(file);
  for (char *end = group ? group + strcspn(group, "\n") : NULL; end; end = strrchr(group, '/')) {
    *end = '\0';
    heed_limit(group, "memory.max", least);
  }
  heed_limit("/memory", "memory.limit_in_bytes", least);
}

uint64_t sp_os_memory_bytes(void) {
  long pages = sysconf(_SC_PHYS_PAGES), page_bytes = sysconf(_SC_PAGESIZE);
  uint64_t bytes = pages > 0 && page_bytes > 0 ? (uint64_t)pages * (uint64_t)page_bytes : 0;
  heed_control_groups(&bytes);
  return bytes;
}

#elif defined SP_LIBRARY && defined SP_WINDOWS

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

void sp_os_lock(sp_monitor *monitor) { AcquireSRWLockExclusive((SRWLOCK *)&monitor->lock); }
void sp_os_unlock(sp_monitor *monitor) { ReleaseSRWLockExclusive((SRWLOCK *)&monitor->lock); }

void sp_os_await_change(sp_monitor *monitor) {
  SleepConditionVariableSRW((CONDITION_VARIABLE *)&monitor->change, (SRWLOCK *)&monitor->lock,
                            INFINITE, 0);
}

void sp_os_announce_change(sp_monitor *monitor) {
  WakeAllConditionVariable((CONDITION_VARIABLE *)&monitor->change);
}

static DWORD WINAPI run_thread(void *argument) {
  sp_thread *thread = argument;
  thread->run(thread->data);
  return 0;
}

bool sp_os_start_thread(sp_thread *thread, size_t stack_bytes) {
  thread->handle =
      CreateThread(NULL, stack_bytes, run_thread, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  return thread->handle != NULL;
}

void sp_os_join_thread(sp_thread *thread) {
  WaitForSingleObject(thread->handle, INFINITE);
  CloseHandle(thread->handle);
}

size_t sp_os_spare_stack(void) {
  static SP_THREAD_LOCAL uintptr_t low, high;
  uintptr_t here = (uintptr_t)__builtin_frame_address(0);
  MEMORY_BASIC_INFORMATION block;
  if (!high && VirtualQuery((void *)here, &block, sizeof block)) {
    low = (uintptr_t)block.AllocationBase;
    high = (uintptr_t)block.BaseAddress + block.RegionSize;
  }
  return low < here && here < high ? here - low : 0;
}

uint64_t sp_os_memory_bytes(void) {
  MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
  return GlobalMemoryStatusEx(&memory) ? memory.ullTotalPhys : 0;
}

#elif defined SP_LIBRARY

void sp_os_lock(sp_monitor *monitor) { (void)monitor; }
void sp_os_unlock(sp_monitor *monitor) { (void)monitor; }
void sp_os_await_change(sp_monitor *monitor) { (void)monitor; }
void sp_os_announce_change(sp_monitor *monitor) { (void)monitor; }
bool sp_os_start_thread(sp_thread *thread, size_t bytes) {
  return (void)thread, (void)bytes, false;
}
void sp_os_join_thread(sp_thread *thread) { (void)thread; }
size_t sp_os_spare_stack(void) { return 0; }
uint64_t sp_os_memory_bytes(void) { return 0; }

#endif
