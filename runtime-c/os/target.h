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

/* The name of the section that holds a library's variables. Two libraries that are linked into one
 * program each need their own. */
#ifndef SP_STATE
#define SP_STATE "sp_state"
#endif

/* On the declaration of a variable that several files use. The code of a shared library then reaches
 * it directly, and not through a table of addresses. GCC would warn of it on a static one. */
#if defined SP_LIBRARY && !defined SP_ONE_FILE && (defined __ELF__ || defined __APPLE__)
#define SP_INTERNAL __attribute__((visibility("hidden")))
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wattributes"
#endif
#else
#define SP_INTERNAL
#endif

/* With -DSP_THREADS each thread has a machine of its own, and with -DSP_LIBRARY each search has
 * (machines.h). Every variable that is not constant has this in its declaration. */
#ifdef SP_THREADS
#define SP_PER_THREAD __thread SP_INTERNAL
#elif defined SP_LIBRARY && defined __APPLE__
#define SP_PER_THREAD SP_INTERNAL __attribute__((section("__DATA," SP_STATE)))
#elif defined SP_LIBRARY && defined _WIN32
#define SP_PER_THREAD __attribute__((section(".data$" SP_STATE "_m")))
#elif defined SP_LIBRARY
#define SP_PER_THREAD SP_INTERNAL __attribute__((section(SP_STATE)))
#else
#define SP_PER_THREAD
#endif

/* For the few variables that belong to a thread of the host, whichever machine it uses. GCC for
 * Windows would need a library for them, which a program must not. */
#if defined SP_POSIX || defined SP_THREADS || \
    (defined SP_WINDOWS && (defined __clang__ || defined SP_LIBRARY))
#define SP_HAS_THREADS 1
#define SP_THREAD_LOCAL __thread
#else
#define SP_THREAD_LOCAL
#endif

/* Whether the runtime may fork and catch signals, which concern all threads of a process. */
#if defined SP_POSIX && !defined SP_THREADS && !defined SP_LIBRARY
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
