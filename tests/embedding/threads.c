/* A search on each of several threads, all at once. One of them keeps running out of memory. */
#include <pthread.h>

#include "check.h"

enum { THREADS = 3, ROUNDS = 3 };

static pthread_barrier_t all_ready;

static void expect(const char *job, int number, int sum) {
  start_job(job, number, 0, NULL);
  pthread_barrier_wait(&all_ready);
  tally all = take_all(5000);
  CHECK(all.last == SP_END && all.sum == sum);
}

static void *search(void *is_hog) {
  static char *limited[] = {"hog", "+RTS", "--max-heap", "1M"};
  pthread_barrier_wait(&all_ready);
  for (int round = 0; round < ROUNDS; round++) {
    expect("queens", 8, 92 * 36);
    expect("inSet", 7, 40);
    expect("primes", 2000, 17393);
    expect("solver", 5, 24 * 15);
    start_job(is_hog ? "hog" : "error", 1, 4, limited);
    CHECK(take_all(5000).last == SP_ERROR && says(is_hog ? "out of memory" : "error: x"));
  }
  CHECK(sp_stop());
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  pthread_barrier_init(&all_ready, NULL, THREADS);
  for (int index = 0; index < THREADS; index++)
    CHECK(pthread_create(&threads[index], NULL, search, index ? NULL : threads) == 0);
  for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);
  puts("passed");
  return 0;
}
