/* What workers need of a POSIX system: processes, shared memory, and *channels* between them. A
 * channel is one end of a pair of sockets. */
#ifndef SP_PROCESSES_H
#define SP_PROCESSES_H

#include "os/os.h"

/* How many this process may use; 1 where there are no processes. */
unsigned sp_os_cores(void);

#ifdef SP_PROCESSES

/* Memory that is zero, and common to the processes that are forked later. NULL if there is none. */
void *sp_os_share(size_t bytes);

bool sp_os_open_channels(int ends[2]);
void sp_os_close(int channel);

/* Returns 0 in the child, a positive number in the parent, or a negative one if there is no child.
 * The child ends when the other end of `channel` is hung up, and reaps its own children. */
long sp_os_fork(int channel);
long sp_os_process(void);
/* Ends a child without flushing what it has inherited. */
_Noreturn void sp_os_leave(void);
/* In a child, closes the program's files, so that their readers can see them end. */
void sp_os_close_all_but(int first, int second);

/* Whether descendants that lose their parent become children of this process, where that can be. */
void sp_os_adopt_orphans(bool adopts);
/* For a process that is ending. Returns whether no trace of it is left. */
bool sp_os_reap(long process, bool waits);

/* Waits until all is written. Returns false if nothing reads it. */
bool sp_os_send(int channel, const void *bytes, size_t size);
/* Returns 0 at the end. */
size_t sp_os_receive(int channel, void *bytes, size_t capacity);

enum { SP_OS_NO_MORE = -1, SP_OS_LOST = -2 };
bool sp_os_send_channel(int over, int channel);
int sp_os_receive_channel(int over);

/* Tells the other end that nothing more will be sent. */
void sp_os_hang_up(int channel);

/* Tells for each channel whether it can be read or has been hung up. A negative one is passed over.
 * Returns whether any is, before the time is up. */
bool sp_os_await(const int *channels, bool *are_ready, size_t count, int milliseconds);

#endif
#endif
