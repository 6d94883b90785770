/* What evaluation must know of IO. The rest is in actions.h. */
#ifndef SP_WORLD_H
#define SP_WORLD_H

#include "eval/evaluate.h"

/* What an action is applied to. */
#define SP_WORLD SP_UNIT
/* What `unsafePerformIO` passes: its effects wait for nothing. */
#define SP_UNSAFE_WORLD SP_TRUE

typedef struct {
  bool has_one_task; /* the outermost search has no other in the heap, and no savepoint */
  bool has_savepoint;
  size_t open_catches; /* the `catch`es that the world is inside */
} sp_world_state;

extern SP_PER_THREAD sp_world_state sp_world;

/* Whether the outermost search has no alternatives left, not even as choice points. */
SP_INLINE bool sp_is_alone(void) {
  return sp_world.has_one_task && (sp_view.leaf == sp_view.trunk || sp_view.depth > 0);
}

SP_INLINE bool sp_needs_savepoint(void) { return sp_world.open_catches > 0 && sp_is_alone(); }

SP_INLINE sp_value sp_new_reference(sp_value value) {
  return sp_new_value1(SP_SYMBOL_REFERENCE, value);
}

SP_INLINE sp_value sp_read_reference(sp_value reference) {
  return sp_new_value1(SP_SYMBOL_IO_RESULT, sp_first(reference));
}

SP_INLINE sp_value sp_write_reference(sp_value reference, sp_value value) {
  sp_set(reference, 0, value);
  return SP_UNIT;
}

/* An IOError of that constructor. */
sp_value sp_new_error(uint32_t symbol, const char *message);

/* A node that raises the IOError. */
SP_INLINE sp_value sp_new_raise(sp_value error) {
  return sp_new_function2(SP_SYMBOL_RAISE, 0, error, SP_UNIT);
}

#endif
