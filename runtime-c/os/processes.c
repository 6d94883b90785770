#ifndef _GNU_SOURCE
#define _GNU_SOURCE 1
#endif

#include "os/processes.h"

#ifndef SP_PROCESSES

unsigned sp_os_cores(void) { return 1; }

#else

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

#include "os/fatal.h"

/* A container's share of the processors, rounded up; 0 if it has no limit. */
static long cores_of_container(void) {
  FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
  if (!file) return 0;
  long quota, period;
  bool is_limited = fscanf(file, "%ld %ld", &quota, &period) == 2 && period > 0;
  fclose(file);
  return is_limited ? (quota + period - 1) / period : 0;
}

unsigned sp_os_cores(void) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN), share = cores_of_container();
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  if (share > 0 && share < cores) cores = share;
  return cores > 0 ? (unsigned)cores : 1;
}

void *sp_os_share(size_t bytes) {
  void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return block == MAP_FAILED ? NULL : block;
}

/* ---- Processes ---- */

static volatile sig_atomic_t own_channel;

_Noreturn void sp_os_leave(void) { _exit(0); }

/* The signal also comes when the channel has room again. */
static void on_news(int number) {
  (void)number;
  int error = errno;
  if (poll(&(struct pollfd){own_channel, POLLIN, 0}, 1, 0) > 0) sp_os_leave();
  errno = error;
}

/* By a signal, so that a long collection or multiplication does not delay the end. */
static void end_on_hang_up(int channel) {
  own_channel = channel;
  struct sigaction action = {.sa_handler = on_news, .sa_flags = SA_RESTART};
  sigaction(SIGIO, &action, NULL);
  fcntl(channel, F_SETOWN, getpid());
  fcntl(channel, F_SETFL, fcntl(channel, F_GETFL) | O_ASYNC);
}

long sp_os_fork(int channel) {
  fflush(stdout);
  pid_t child = fork();
  if (child != 0) return child;
  signal(SIGCHLD, SIG_IGN);
  signal(SIGPIPE, SIG_IGN);
  end_on_hang_up(channel);
  /* Whether Ctrl-C ends the program is for its first process to say, which may be in `system`. */
  signal(SIGINT, SIG_IGN);
  signal(SIGQUIT, SIG_IGN);
  return 0;
}

long sp_os_process(void) { return getpid(); }

void sp_os_close_all_but(int first, int second) {
  enum { USUAL_LIMIT = 1024 };
  for (int file = STDERR_FILENO + 1; file < USUAL_LIMIT || file < first || file < second; file++) {
    if (file != first && file != second) close(file);
  }
}

/* The first process of a container may never reap them. */
void sp_os_adopt_orphans(bool adopts) {
#ifdef PR_SET_CHILD_SUBREAPER
  prctl(PR_SET_CHILD_SUBREAPER, (unsigned long)adopts, 0UL, 0UL, 0UL);
#else
  (void)adopts;
#endif
}

bool sp_os_reap(long process, bool waits) {
  pid_t result;
  do result = waitpid((pid_t)process, NULL, waits ? 0 : WNOHANG);
  while (result < 0 && errno == EINTR);
  return result > 0 || (result < 0 && kill((pid_t)process, 0) != 0);
}

/* ---- Channels ---- */

static int kept_from_commands(int channel) {
  fcntl(channel, F_SETFD, FD_CLOEXEC);
  return channel;
}

bool sp_os_open_channels(int ends[2]) {
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return false;
  kept_from_commands(ends[0]);
  kept_from_commands(ends[1]);
  return true;
}

void sp_os_close(int channel) { close(channel); }
void sp_os_hang_up(int channel) { shutdown(channel, SHUT_WR); }

bool sp_os_send(int channel, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = write(channel, (const char *)bytes + done, size - done);
    if (count >= 0) done += (size_t)count;
    else if (errno != EINTR) return false;
  }
  return true;
}

size_t sp_os_receive(int channel, void *bytes, size_t capacity) {
  ssize_t count;
  do count = read(channel, bytes, capacity);
  while (count < 0 && errno == EINTR);
  return count > 0 ? (size_t)count : 0;
}

/* A message of one byte, with room for a descriptor. */
typedef struct {
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
  struct msghdr message;
  struct iovec part;
  char byte;
} envelope;

static struct msghdr *prepared(envelope *it) {
  memset(it, 0, sizeof *it);
  it->part = (struct iovec){&it->byte, 1};
  it->message.msg_iov = &it->part;
  it->message.msg_iovlen = 1;
  it->message.msg_control = it->control;
  it->message.msg_controllen = sizeof it->control;
  return &it->message;
}

bool sp_os_send_channel(int over, int channel) {
  envelope it;
  struct msghdr *message = prepared(&it);
  struct cmsghdr *header = CMSG_FIRSTHDR(message);
  header->cmsg_level = SOL_SOCKET;
  header->cmsg_type = SCM_RIGHTS;
  header->cmsg_len = CMSG_LEN(sizeof channel);
  memcpy(CMSG_DATA(header), &channel, sizeof channel);
  ssize_t count;
  do count = sendmsg(over, message, 0);
  while (count < 0 && errno == EINTR);
  return count == 1;
}

int sp_os_receive_channel(int over) {
  envelope it;
  struct msghdr *message = prepared(&it);
  ssize_t count;
  do count = recvmsg(over, message, 0);
  while (count < 0 && errno == EINTR);
  if (count <= 0) return SP_OS_NO_MORE;
  struct cmsghdr *header = CMSG_FIRSTHDR(message);
  if (!header) return SP_OS_LOST;
  int channel;
  memcpy(&channel, CMSG_DATA(header), sizeof channel);
  return kept_from_commands(channel);
}

bool sp_os_await(const int *channels, bool *are_ready, size_t count, int milliseconds) {
  struct pollfd *polled = sp_malloc(count * sizeof *polled);
  for (size_t i = 0; i < count; i++) polled[i] = (struct pollfd){channels[i], POLLIN, 0};
  bool is_any = poll(polled, (nfds_t)count, milliseconds) > 0;
  for (size_t i = 0; i < count; i++) are_ready[i] = is_any && polled[i].revents;
  free(polled);
  return is_any;
}

#endif
