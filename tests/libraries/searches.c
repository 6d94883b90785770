/* Searches of two libraries at once. The argument is how many to open and free. */
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "puzzles.h"
#include "shapes.h"

#include "check.h"

enum { THREADS = 4 };

static void expect_error(puzzles_search_t *search, const char *part) {
  const int64_t *words;
  size_t count;
  CHECK(puzzles_binding_next(search, UINT64_MAX, &words, &count) == PUZZLES_ERROR);
  CHECK(has(puzzles_search_error(search), part));
  CHECK(puzzles_binding_next(search, UINT64_MAX, &words, &count) == PUZZLES_END);
  puzzles_search_free(search);
}

static int64_t only_value(puzzles_search_t *search) {
  int64_t value;
  CHECK(puzzles_deep_next(search, &value) == PUZZLES_VALUE);
  CHECK(puzzles_deep_next(search, NULL) == PUZZLES_END && !puzzles_search_error(search));
  puzzles_search_free(search);
  return value;
}

static void end_badly(void) {
  int64_t value;
  puzzles_search_t *search = puzzles_bang(5);
  CHECK(puzzles_bang_next(search, &value) == PUZZLES_VALUE && value == 5);
  expect_error(search, "error: bang 5");
  CHECK(puzzles_search_configure(search = puzzles_hog(1), "--max-heap 2M"));
  expect_error(search, "out of memory");
}

/* Three searches advance in turn, while others start, fail and are dropped. */
static void *interleave(void *argument) {
  int64_t first = (intptr_t)argument, next = first, number, solutions = 0, splits = 0;
  puzzles_search_t *queens = puzzles_queens(6), *numbers = puzzles_from(first);
  shapes_search_t *words = shapes_splits(shapes_String_make("interleaved"));
  puzzles_status_t status;
  do {
    puzzles_List_Int board;
    status = puzzles_queens_next_within(queens, 200, &board);
    CHECK(puzzles_from_next(numbers, &number) == PUZZLES_VALUE && number == next++);
    shapes_Tuple2_String_String parts;
    if (shapes_splits_next(words, &parts) == SHAPES_VALUE) {
      CHECK(parts._1.length == (size_t)splits && is(parts._2.bytes, &"interleaved"[splits++]));
    }
    if (status != PUZZLES_VALUE) continue;
    solutions++;
    end_badly();
    puzzles_search_t *dropped = puzzles_spin(0);
    CHECK(puzzles_spin_next_within(dropped, 1000, NULL) == PUZZLES_PAUSED);
    puzzles_search_free(dropped);
    CHECK(board.length == 6 && board.items[0] + board.items[5] == 7);
  } while (status == PUZZLES_VALUE || status == PUZZLES_PAUSED);
  CHECK(status == PUZZLES_END && solutions == 4 && splits == 12);
  puzzles_search_free(queens);
  shapes_search_free(words);
  return numbers;
}

static void interleave_on_threads(void) {
  pthread_t threads[THREADS];
  for (intptr_t index = 0; index < THREADS; index++)
    CHECK(!pthread_create(&threads[index], NULL, interleave, (void *)(1000000 * index)));
  for (int index = 0; index < THREADS; index++) {
    void *numbers;
    int64_t number;
    CHECK(!pthread_join(threads[index], &numbers));
    /* A search outlives the thread that opened it. */
    CHECK(puzzles_from_next(numbers, &number) == PUZZLES_VALUE && number / 1000000 == index);
    puzzles_search_free(numbers);
  }
}

/* Constants, sets, the solver and an external's slot each have variables of their own. */
static void keep_state_apart(void) {
  puzzles_search_t *pairs[2], *tables[2], *slots[2], *sets[2];
  puzzles_List_Int list;
  int64_t number;
  for (int index = 0; index < 2; index++) {
    pairs[index] = puzzles_pairsOfSum(10 + index);
    tables[index] = puzzles_square(100 + index);
    slots[index] = puzzles_remembered(10 * index);
    sets[index] = puzzles_countQueens(5 + index);
  }
  for (int round = 0; round < 2; round++) {
    for (int index = 0; index < 2; index++) {
      CHECK(puzzles_pairsOfSum_next(pairs[index], &list) == PUZZLES_VALUE);
      CHECK(list.items[0] == round && list.items[1] == 10 + index - round);
      CHECK(puzzles_square_next(tables[index], &number) == PUZZLES_VALUE);
      CHECK(number == (100 + index + round) * (100 + index + round));
      CHECK(puzzles_remembered_next(slots[index], &list) == PUZZLES_VALUE);
      CHECK(list.length == 1 && list.items[0] == 10 * index + round);
      CHECK(puzzles_countQueens_next_within(sets[index], 100, NULL) == PUZZLES_PAUSED);
    }
  }
  CHECK(only_value(sets[0]) == 10 && only_value(sets[1]) == 4);
  for (int index = 0; index < 2; index++) {
    puzzles_search_free(pairs[index]);
    puzzles_search_free(tables[index]);
    puzzles_search_free(slots[index]);
  }
}

static void expect_file(const char *wanted) {
  char text[8] = "";
  FILE *file = fopen("left", "r");
  CHECK(file && is(fgets(text, sizeof text, file), wanted) && !fclose(file));
}

static void finish_output(void) {
  expect_error(puzzles_leave(3), "exited with the status 3");
  expect_file("written");
  puzzles_search_t *search = puzzles_note();
  CHECK(puzzles_note_next(search, NULL) == PUZZLES_VALUE);
  expect_file("noted");
  puzzles_search_free(search);
}

static void end_with_a_message(void) {
  puzzles_search_t *search = puzzles_from(1);
  CHECK(puzzles_search_configure(search, "--serch dfs"));
  expect_error(search, "unknown runtime option `--serch`");
  CHECK(puzzles_from_next(search = puzzles_from(1), NULL) == PUZZLES_VALUE);
  CHECK(!puzzles_search_configure(search, "--search dfs"));
  expect_error(search, "only before it starts");
  CHECK(puzzles_queens_next(search = puzzles_from(1), &(puzzles_List_Int){0}) == PUZZLES_ERROR);
  CHECK(has(puzzles_search_error(search), "`from` has been asked for a value of `queens`"));
  puzzles_search_free(search);
  expect_error(puzzles_binding_call(1000, NULL, 0), "no function 1000");
  expect_error(puzzles_binding_call(0, NULL, 0), "no value of the type Int");
  expect_error(puzzles_binding_call(0, (int64_t[]){4, 4}, 2), "too many words");

  CHECK(puzzles_waits_next(search = puzzles_waits(), NULL) == PUZZLES_VALUE);
  CHECK(puzzles_waits_next(search, NULL) == PUZZLES_END && puzzles_search_suspended(search));
  puzzles_search_free(search);
}

static void spare_the_host(void) {
  puzzles_search_t *search = puzzles_digits(100000);
  CHECK(puzzles_search_configure(search, "--max-heap 1M"));
  expect_error(search, "out of memory");
  CHECK(puzzles_search_configure(search = puzzles_endlessLine(), "--max-heap 1M"));
  expect_error(search, "memory");
  CHECK(puzzles_pour_next_within(search = puzzles_pour(), 1 << 21, NULL) == PUZZLES_PAUSED);
  puzzles_search_free(search);

  puzzles_Tuple2_Int_String said;
  CHECK(puzzles_children_next(search = puzzles_children(), &said) == PUZZLES_VALUE);
  CHECK(said._1 == 0 && has(said._2.bytes, "0000000000000000"));
  puzzles_search_free(search);

  /* A later search reaps the child that an earlier one has left. */
  siginfo_t first, now = {0};
  for (int round = 0; round < 2; round++) {
    CHECK(puzzles_abandon_next(search = puzzles_abandon(), NULL) == PUZZLES_VALUE);
    puzzles_search_free(search);
    CHECK(!waitid(P_ALL, 0, round ? &now : &first, round ? WEXITED : WEXITED | WNOWAIT));
  }
  CHECK(now.si_pid != first.si_pid);
}

static puzzles_search_t *outer;

static int64_t search_within(int64_t depth) {
  CHECK(puzzles_nested_next(outer, NULL) == PUZZLES_ERROR);
  CHECK(has(puzzles_search_error(outer), "one call at a time"));
  return only_value(puzzles_deep(2 * depth));
}

static void search_from_an_external(void) {
  int64_t sum;
  outer = puzzles_nested((intptr_t)search_within, 1000);
  CHECK(puzzles_nested_next(outer, &sum) == PUZZLES_VALUE && sum == 3000);
  puzzles_search_free(outer);
}

static int notices[2];

static int64_t notify(int64_t unused) { return write(notices[1], "!", 1) + unused; }

static void *listen_for_line(void *unused) {
  puzzles_search_t *search = puzzles_listen((intptr_t)notify);
  puzzles_String line;
  CHECK(puzzles_listen_next(search, &line) == PUZZLES_VALUE && is(line.bytes, "done"));
  puzzles_search_free(search);
  return unused;
}

static void search_while_another_waits(void) {
  int input[2];
  pthread_t listener;
  CHECK(!pipe(input) && !pipe(notices) && dup2(input[0], STDIN_FILENO) == STDIN_FILENO);
  CHECK(!pthread_create(&listener, NULL, listen_for_line, NULL));
  CHECK(read(notices[0], &(char){0}, 1) == 1);
  CHECK(only_value(puzzles_countQueens(5)) == 10);
  CHECK(write(input[1], "done\n", 5) == 5 && !pthread_join(listener, NULL));
}

static void *recurse(void *unused) {
  CHECK(only_value(puzzles_deep(300000)) == 300000);
  return unused;
}

static void recurse_on_a_small_stack(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 256 << 10));
  CHECK(!pthread_create(&thread, &attributes, recurse, NULL) && !pthread_join(thread, NULL));
  pthread_attr_destroy(&attributes);
}

static void *spin(void *search) {
  CHECK(write(notices[1], "!", 1) == 1);
  puzzles_spin_next(search, NULL);
  abort();
}

/* The endless search is still under way when the process ends. */
static void search_beside_an_endless_one(bool forks) {
  pthread_t spinner;
  CHECK(!pthread_create(&spinner, NULL, spin, puzzles_spin(0)) && !pthread_detach(spinner));
  CHECK(read(notices[0], &(char){0}, 1) == 1);
  for (int round = 0; round < 3; round++) CHECK(only_value(puzzles_deep(round)) == round);
  if (!forks) return;
  int status;
  if (fork() == 0) _exit((int)only_value(puzzles_deep(9)));
  CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 9);
}

static long pages_in_use(void) {
  long mapped, resident;
  FILE *file = fopen("/proc/self/statm", "r");
  CHECK(file && fscanf(file, "%ld %ld", &mapped, &resident) == 2 && !fclose(file));
  return mapped + resident;
}

/* Some never start, some are dropped, some fail and some end. */
static void open_and_free(int count) {
  for (int index = 0; index < count; index++) {
    puzzles_search_t *search = index % 2 ? puzzles_bang(index) : puzzles_square(index % 50);
    for (int left = index / 2 % 4; left > 0; left--) puzzles_bang_next(search, &(int64_t){0});
    puzzles_search_show(search);
    puzzles_search_free(search);
  }
}

int main(int count, char **words) {
  bool is_sanitized = count == 1;
  open_and_free(1000);
  if (!is_sanitized) {
    long before = pages_in_use();
    open_and_free(atoi(words[1]));
    CHECK(pages_in_use() - before < 32);
  }
  puzzles_search_free(interleave(NULL));
  interleave_on_threads();
  keep_state_apart();
  finish_output();
  end_with_a_message();
  spare_the_host();
  search_from_an_external();
  search_while_another_waits();
  recurse_on_a_small_stack();
  search_beside_an_endless_one(!is_sanitized);
  puts("passed");
}
