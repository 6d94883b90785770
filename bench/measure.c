/* measure REPORT COMMAND...: runs the command, and writes to the file REPORT its CPU seconds, its
 * elapsed seconds and its peak resident bytes. Exits with the command's status.
 *
 * A child's peak starts at the size of its parent, so the parent must be this small, not Python. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
enum { RESIDENT_UNIT = 1 };
#else
enum { RESIDENT_UNIT = 1024 };
#endif

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

static int fail(const char *what) {
  perror(what);
  return 127;
}

int main(int argc, char **argv) {
  if (argc < 3) {
    fputs("usage: measure REPORT COMMAND...\n", stderr);
    return 127;
  }
  struct timeval start, end;
  gettimeofday(&start, NULL);
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    _exit(fail(argv[2]));
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return fail(argv[2]);
  gettimeofday(&end, NULL);

  FILE *report = fopen(argv[1], "w");
  if (!report) return fail(argv[1]);
  fprintf(report, "%f %f %lld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime),
          seconds(end) - seconds(start), (long long)usage.ru_maxrss * RESIDENT_UNIT);
  if (fclose(report) != 0) return fail(argv[1]);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
