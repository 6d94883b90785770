/* What the runtime is being built for. A macro here that is given with -D must be the same for the
 * runtime and for the program. */
#ifndef SP_TARGET_H
#define SP_TARGET_H

/* The implementation of os.h. */
#if !defined SP_PLAIN_OS && defined __wasi__
#define SP_WASI 1
#elif !defined SP_PLAIN_OS && (defined __unix__ || defined __APPLE__)
#define SP_POSIX 1
#elif !defined SP_PLAIN_OS && defined _WIN32
#define SP_WINDOWS 1
#else
#define SP_PLAIN 1
#endif

/* With -DSP_THREADS each thread has a machine of its own. Every variable that is not constant has
 * this in its declaration. */
#ifdef SP_THREADS
#define SP_PER_THREAD __thread
#else
#define SP_PER_THREAD
#endif

/* Whether the runtime may fork and catch signals, which concern all threads of a process. */
#if defined SP_POSIX && !defined SP_THREADS
#define SP_PROCESSES 1
#endif

/* Whether a host gets control back from the middle of an allocation. */
#if !defined __wasm__ && !defined SP_NO_LONGJMP
#define SP_LONGJMP 1
#endif

/* For a machine with tens of kilobytes: small buffers, and no code that only large inputs repay. */
#ifndef SP_SMALL_MEMORY
#if defined __ARM_ARCH_PROFILE && __ARM_ARCH_PROFILE == 'M'
#define SP_SMALL_MEMORY 1
#else
#define SP_SMALL_MEMORY 0
#endif
#endif
#define SP_SIZED(usual, small) (SP_SMALL_MEMORY ? (small) : (usual))

#endif
