/* Handles and their errors, as primitives see them. */
#ifndef SP_PRIM_IO_H
#define SP_PRIM_IO_H

#include "handles.h"

typedef enum { SP_ANY_USE, SP_READING, SP_WRITING } sp_use;

/* NULL if the handle is not open for this use. The next then makes the error. */
sp_handle *sp_usable_handle(int64_t number, sp_use wanted);
sp_value sp_misuse_of_handle(int64_t number, const char *verb);

/* The IOError "cannot VERB NAME: CAUSE", on one line whatever the name holds. */
sp_value sp_io_failure(const char *verb, const char *name, const char *cause);

#endif
