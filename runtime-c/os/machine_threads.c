/* Machines that are threads. A caller hands its work to the machine's thread, and waits. */
#include "os/machines.h"

#if defined SP_LIBRARY && defined SP_THREADS

#include <stdlib.h>

#include "os/os_threads.h"

enum { STACK_BYTES = 8 << 20 };

struct sp_machine {
  sp_thread thread;
  sp_monitor monitor;
  sp_machine_work *work; /* NULL while there is none to do */
  void *data;
  bool is_needed;
};

static void serve(void *argument) {
  sp_machine *machine = argument;
  sp_os_lock(&machine->monitor);
  while (machine->is_needed) {
    while (!machine->work) sp_os_await_change(&machine->monitor);
    machine->is_needed = machine->work(machine->data);
    machine->work = NULL;
    sp_os_announce_change(&machine->monitor);
  }
  sp_os_unlock(&machine->monitor);
}

SP_PER_THREAD void (*sp_after_waiting)(void);

/* No machine is in another's way. */
sp_machine *sp_step_aside(void) { return NULL; }
void sp_come_back(sp_machine *machine) { (void)machine; }
void sp_note_stacks(const sp_stack_use stacks[SP_LARGE_STACKS]) { (void)stacks; }

sp_machine *sp_new_machine(void) {
  sp_machine *machine = malloc(sizeof *machine);
  if (!machine) return NULL;
  *machine = (sp_machine){
      .thread = {.run = serve, .data = machine}, .monitor = SP_NEW_MONITOR, .is_needed = true};
  if (sp_os_start_thread(&machine->thread, STACK_BYTES)) return machine;
  free(machine);
  return NULL;
}

bool sp_work_on(sp_machine *machine, sp_machine_work *work, void *data) {
  sp_os_lock(&machine->monitor);
  machine->work = work;
  machine->data = data;
  sp_os_announce_change(&machine->monitor);
  while (machine->work) sp_os_await_change(&machine->monitor);
  bool is_needed = machine->is_needed;
  sp_os_unlock(&machine->monitor);
  if (is_needed) return true;
  sp_os_join_thread(&machine->thread);
  free(machine);
  return false;
}

#endif
