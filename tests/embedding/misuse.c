/* What the interface refuses, in a build without -DSP_THREADS. */
#include <pthread.h>

#include "check.h"

static void on_another_thread(void *(*run)(void *)) {
  pthread_t thread;
  CHECK(!pthread_create(&thread, NULL, run, NULL) && !pthread_join(thread, NULL));
}

static int next_number(void) {
  sp_value value;
  CHECK(sp_next(&value) == SP_VALUE);
  return (int)sp_to_int(value);
}

static void *intrude(void *unused) {
  sp_value value;
  CHECK(!sp_start(0, NULL) && says("-DSP_THREADS"));
  CHECK(!sp_give(sp_from_int(1)) && says("-DSP_THREADS"));
  CHECK(sp_next(&value) == SP_ERROR && says("-DSP_THREADS") && sp_next(&value) == SP_END);
  sp_stop();
  return unused;
}

static void *go_on(void *unused) {
  CHECK(next_number() == 12);
  return unused;
}

static bool count_from(int first) { return sp_start(0, NULL) && sp_give(sp_from_int(first)); }

static void *run_own(void *unused) {
  CHECK(count_from(20) && take_all(1000).sum == 20 + 21 + 22 + 23);
  return unused;
}

/* A thread is refused, or else gets all of its own values. */
static void *compete(void *first) {
  for (int done = 0; done < 200;) {
    if (!count_from((int)(intptr_t)first)) continue;
    for (int index = 0; index < 4; index++) CHECK(next_number() == (intptr_t)first + index);
    sp_stop();
    done++;
  }
  return NULL;
}

int main(void) {
  sp_value value;
  CHECK(!sp_give(sp_from_int(1)) && says("sp_give must come after sp_start"));
  CHECK(sp_next(&value) == SP_ERROR && says("after sp_start") && sp_next(&value) == SP_END);

  CHECK(count_from(10) && next_number() == 10);
  CHECK(!sp_give(sp_from_int(1)) && says("before the first sp_next"));
  on_another_thread(intrude);
  CHECK(next_number() == 11);
  /* Threads may still take turns: with one search, or each with its own once the last has ended. */
  on_another_thread(go_on);
  CHECK(next_number() == 13 && sp_next(&value) == SP_END);
  on_another_thread(run_own);

  CHECK(sp_start(0, NULL) && sp_give(sp_from_int(1)) && sp_give(sp_from_int(2)));
  CHECK(sp_next(&value) == SP_ERROR && says("applied what is no function"));
  CHECK(count_from(-1) && next_number() == 1);
  sp_stop();

  pthread_t rivals[2];
  for (intptr_t index = 0; index < 2; index++)
    CHECK(!pthread_create(&rivals[index], NULL, compete, (void *)(100 * index)));
  for (int index = 0; index < 2; index++) CHECK(!pthread_join(rivals[index], NULL));
  puts("passed");
}
