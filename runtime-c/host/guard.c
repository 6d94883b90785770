#include "host/guard.h"

#include "host/goal.h"
#include "search/tasks.h"

#ifdef SP_LONGJMP
#include <setjmp.h>

static SP_PER_THREAD jmp_buf way_back;

static void go_back(const char *message) {
  sp_on_fatal = NULL;
  sp_abandon_goal(message);
  longjmp(way_back, 1);
}
#endif

static void hand_back(void) {
  sp_on_fatal = NULL;
  sp_is_hosts_turn = true;
}

bool sp_guarded(void (*work)(void *data), void *data) {
  sp_is_hosts_turn = false;
#ifdef SP_LONGJMP
  if (setjmp(way_back)) return hand_back(), false;
  sp_on_fatal = go_back;
#else
  sp_tasks.is_cautious = true;
#endif
  work(data);
  return hand_back(), true;
}
