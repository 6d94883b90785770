#include "os/cleanups.h"

static SP_PER_THREAD sp_cleanup *due;

void sp_at_stop(sp_cleanup *place, void (*run)(void)) {
  if (place->run) return;
  *place = (sp_cleanup){run, due};
  due = place;
}

void sp_run_cleanups(void) {
  while (due) {
    sp_cleanup first = *due;
    *due = (sp_cleanup){0};
    due = first.next;
    first.run();
  }
}
