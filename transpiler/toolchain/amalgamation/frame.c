/* @TITLE@
 *
 * It needs no other file and no flag: `cc -O2 -c THIS.c`, and link with -lm. All but the functions of
 * its header is static. With -DSP_THREADS, searches on several threads run at the same time. */

/* What any of the parts asks of C's library must come before its first header. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#define _TIME_BITS 64
#endif

#ifndef SP_LIBRARY
#define SP_LIBRARY 1
#endif
#undef SP_SEMIHOSTING /* a board belongs to the host */
#define SP_ONE_FILE 1
#define SP_STATE "@STATE@"
@SWITCHES@
/* No library needs all of the runtime. */
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
@HEADERS@
/* Or a program that is linked with this would export its functions. */
#ifdef _WIN32
#undef SP_EXPORTED
#define SP_EXPORTED
#endif

/* GCC checks formats as Microsoft's printf reads them, but MinGW has its own. */
#if defined _WIN32 && !defined __clang__
#pragma GCC diagnostic ignored "-Wformat"
#endif
@SOURCES@
/* ======== The program ======== */
@PROGRAM@
/* ======== The user's externals ======== */

/* A visibility means nothing once a name is static. */
#pragma GCC diagnostic ignored "-Wattributes"
@EXTERNALS@
#line 1 "the runtime for Windows"
@WINDOWS_SOURCES@
