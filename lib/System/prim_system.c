/* The primitives of System.Environment, System.CPUTime and the runner of properties. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sprite_system.h"

static sp_value from_text(const char *text) {
  return text ? sp_from_string(text, strlen(text)) : sp_nil();
}

SP_ACTION(System_Environment_getArgs, 0) {
  int count;
  char *const *arguments = sp_program_arguments(&count);
  sp_value list = sp_nil();
  while (count-- > 0) list = sp_cons(from_text(arguments[count]), list);
  return list;
}

SP_ACTION(System_Environment_getProgName, 0) { return from_text(sp_program_name()); }

SP_ACTION(System_Environment_getHostname, 0) {
  char name[256];
  sp_os_host_name(name, sizeof name);
  return from_text(name);
}

SP_FUNCTION(System_Environment_isWindows, 0) { return sp_from_bool(sp_os_is_windows()); }

/* The Curry side has checked each name and value. */

SP_ACTION(System_Environment_prim_getVariable, 1) {
  char *name = sp_to_string(args[0], NULL);
  sp_value value = from_text(sp_os_get_variable(name));
  free(name);
  return value;
}

SP_ACTION(System_Environment_prim_setVariable, 2) {
  char *name = sp_to_string(args[0], NULL);
  bool is_just = sp_constructor_index(args[1]) == 1;
  char *value = is_just ? sp_to_string(sp_field(args[1], 0), NULL) : NULL;
  sp_value result = sp_os_set_variable(name, value)
                        ? sp_unit()
                        : sp_io_error("cannot change the environment: %s", strerror(errno));
  free(name);
  free(value);
  return result;
}

static sp_value milliseconds(double seconds) { return sp_from_int((int64_t)(seconds * 1000)); }

SP_ACTION(System_CPUTime_getCPUTime, 0) { return milliseconds(sp_os_cpu_seconds()); }
SP_ACTION(System_CPUTime_getElapsedTime, 0) { return milliseconds(sp_os_elapsed_seconds()); }

SP_ACTION(Test_Prop_Runner_prim_exitWithFailure, 0) {
  sp_exit_with_failure();
}
