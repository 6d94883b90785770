/* Arguments, pauses, a given heap, and running out of memory. */
#include "check.h"

static char *limited[] = {"host", "+RTS", "--max-heap", "1M"};
static char region[256 * 1024 + 1];

static void expect_queens(size_t steps, int least_pauses) {
  start_job("queens", 6, 0, NULL);
  tally all = take_all(steps);
  CHECK(all.last == SP_END && all.values == 4 && all.sum == 4 * 21 && all.pauses >= least_pauses);
}

static void pauses(void) {
  expect_queens(0, 100);
  expect_queens(50, 20);
  expect_queens(SIZE_MAX, 0);
  start_job("inSet", 6, 0, NULL);
  tally in_set = take_all(50);
  CHECK(in_set.sum == 4 && in_set.pauses >= 20);

  sp_value value;
  start_job("spin", 0, 0, NULL);
  for (int round = 0; round < 100; round++) CHECK(sp_next_within(1000, &value) == SP_PAUSED);
  CHECK(!sp_give(sp_unit()));
  /* Pauses do not keep the slice from ending. */
  start_job("spinOrOne", 0, 0, NULL);
  while (sp_next_within(1000, &value) == SP_PAUSED) continue;
  CHECK(sp_to_int(value) == 1);
  start_job("queens", 8, 0, NULL);
  CHECK(sp_next_within(1, &value) == SP_PAUSED && sp_next(&value) == SP_VALUE);
}

static void expect_exhaustion(const char *job, int argc, char **argv, const char *words) {
  sp_value value;
  start_job(job, 3, argc, argv);
  CHECK(sp_next(&value) == SP_ERROR && says(words) && sp_next(&value) == SP_END);
  CHECK(sp_stop() && says(words));
  expect_queens(SIZE_MAX, 0);
}

static void memory(void) {
  expect_exhaustion("hog", 4, limited, "--max-heap");
#ifdef SP_LONGJMP
  expect_exhaustion("squares", 4, limited, "--max-heap");
#endif
  /* Nothing of a region is lost, however often it is filled. */
  sp_set_heap(region + 1, sizeof region - 1);
  for (int round = 0; round < 20; round++) expect_exhaustion("hog", 0, NULL, "out of memory");
  sp_value board;
  start_job("", 0, 0, NULL);
  board = sp_from_float(1);
  CHECK(board > (uintptr_t)region && board < (uintptr_t)(region + sizeof region));

  static char long_name[100000];
  CHECK(sp_start(0, NULL) && !sp_give(sp_from_string(long_name, sizeof long_name)));
  CHECK(says("out of memory") && sp_next(&board) == SP_END);
#ifdef SP_LONGJMP
  sp_set_heap(region, 100);
  CHECK(!sp_start(0, NULL) && says("out of memory"));
#endif
  sp_set_heap(NULL, 0);
  start_job("primes", 1000, 0, NULL);
  CHECK(take_all(SIZE_MAX).sum == 7927);
}

static void errors(void) {
  sp_value value;
  start_job("error", 2000, 0, NULL);
  CHECK(sp_next(&value) == SP_ERROR && strlen(sp_error_message()) > 2000);
#ifdef SP_LONGJMP
  start_job("queens", 1, 0, NULL);
  CHECK(sp_give(sp_unit()) && sp_next(&value) == SP_ERROR && says("ill-typed"));
#endif
  CHECK(sp_start(0, NULL) && sp_next(&value) == SP_VALUE);
  char *text = sp_show(value);
  CHECK(strcmp(text, "<function>") == 0);
  free(text);
  CHECK(sp_stop() && !sp_give(sp_unit()));
}

int main(void) {
  pauses();
  memory();
  errors();
  puts("passed");
  return 0;
}
