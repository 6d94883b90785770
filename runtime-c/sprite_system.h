/* What the library's own C needs of the runtime, beyond sprite_external.h. It is not for users, and
 * may change with any release.
 *
 * Nothing here shows how a value or a node is laid out, so the runtime can change that without a
 * change under lib/.
 *
 * The headers below know nothing of the graph. They give the operating system, `sp_fatal` and
 * `sp_malloc`, text that grows, and the encodings of characters. */
#ifndef SP_SYSTEM_H
#define SP_SYSTEM_H

#include "os/fatal.h"
#include "os/machines.h"
#include "os/os.h"
#include "os/text.h"
#include "os/utf8.h"
#include "os/wide.h"
#include "sprite_external.h"

/* ---- Externals ---- */

/* Defines an external that does not wait for free variables. Its arguments were in head normal form
 * when each was evaluated, and may have been bound since: read them through `sp_resolve`. The
 * compiler takes its result to depend on the state of the variables, and never shares two calls. */
#define SP_FUNCTION_ON_VARIABLES(name, arity) SP_FUNCTION(name, arity)

/* Defines an external that reads input, though it is no action. */
#define SP_FUNCTION_THAT_READS(name, arity) SP_FUNCTION(name, arity)

/* Defines an action that only writes to a handle that is open, and so never waits for input. */
#define SP_ACTION_THAT_WRITES(name, arity) SP_ACTION(name, arity)

/* The same, for one whose last argument is a lazy string with only its first cell evaluated. */
#define SP_ACTION_THAT_WRITES_CELLS(name, arity) SP_ACTION(name, arity)

/* What `sp_fail` and `sp_io_error` return. It is no value, so it also stands for an absent one. */
#define SP_NO_VALUE ((sp_value)0)

/* Counts an external's work as that many steps of 2 to 5 ns. Otherwise a loop around a costly
 * external would keep its turn for far longer than a slice. */
void sp_charge_steps(uint64_t steps);

/* The steps that the program has taken. Only one that can make a choice counts them. */
uint64_t sp_steps_so_far(void);

/* Has an IOError raised in the running action once that many more steps are taken, and then again
 * and again until this is called with UINT64_MAX. The action must be inside a `catch`. */
void sp_limit_steps(uint64_t steps);

/* ---- Constructors, by their numbers in the program ---- */

typedef struct {
  const char *name, *module;
  unsigned arity;
} sp_constructor;

/* All constructors have numbers from 1 up to below this, but not every number is one's. */
uint32_t sp_constructor_limit(void);
/* Its name is NULL if the number is no constructor's. */
sp_constructor sp_describe_constructor(uint32_t number);
uint32_t sp_constructor_number(sp_value term);

/* ---- Terms. Nothing here evaluates ---- */

/* What a value stands for in the running task. `sp_field` does this to its result. */
sp_value sp_resolve(sp_value value);

/* The number of a constructor's fields; 0 for anything else. */
unsigned sp_field_count(sp_value term);
bool sp_is_cons(sp_value term);
bool sp_is_character(sp_value term);
/* Whether it is that `Int`. Quicker than `sp_to_int`, but may be false for one beyond 2^30. */
bool sp_is_small_int(sp_value term, int64_t number);

/* A copy of a normal term. `replace` sees each constructor that has fields, from the root down. It
 * returns what is to stand in its place, or SP_NO_VALUE to have it copied. */
sp_value sp_copy_replacing(sp_value term, sp_value (*replace)(sp_value part));

/* Declares that only literals, blobs and other such constructors lie below a constructor that has
 * fields and was made in this call, and returns it. The runtime then neither searches it for calls
 * each time that it is an external's argument, nor copies it out of a set. */
sp_value sp_as_constant(sp_value constructor);

/* A *blob* is a value that holds bytes of the library's own, aligned to a word. The caller fills it
 * before it returns to Curry, and never changes it afterwards. To Curry it is an `Int`. */
sp_value sp_new_blob(size_t bytes);
void *sp_blob_bytes(sp_value blob);
/* Tells a blob from a constructor that has fields. */
bool sp_is_blob(sp_value blob_or_constructor);

/* An `IORef`, whose contents are its field 0. No search copies it or undoes a write to it. */
sp_value sp_new_ioref(sp_value contents);
void sp_write_ioref(sp_value reference, sp_value contents);

/* ---- Free variables, as the running task sees them ---- */

/* The variable that a value is, or SP_NO_VALUE. The external's result then holds only while that is
 * unbound. The functions that take a `variable` take one from here. */
sp_value sp_unbound_variable(sp_value value);

/* A list of the variables that any expression holds, each once. */
sp_value sp_variables_in(sp_value expression);

/* A positive number that no other variable has. */
int64_t sp_variable_id(sp_value variable);

/* Whether it belongs to the argument of a set function that is being evaluated. Its attributes must
 * not be changed then. */
bool sp_is_outside_set(sp_value variable);

/* Whether a `catch` would be unable to undo a change of its attributes. Binding any variable ends
 * that. */
bool sp_is_beyond_undoing(sp_value variable);

/* An attribute's name is a string. When its variable is bound to `t`, the task evaluates `hook
 * value t` before anything else. A variable that lacks the attribute has SP_NO_VALUE for it. */
sp_value sp_get_attribute(sp_value variable, sp_value name);
void sp_put_attribute(sp_value variable, sp_value name, sp_value hook, sp_value value);

/* Puts off a call until the task does something that could show that it would fail. Only a hook may
 * do so. */
void sp_put_off(sp_value call);
bool sp_is_putting_off(void);
/* Takes all that has been put off from the task, as one call; or returns nil. */
sp_value sp_take_put_off(void);

/* Says that narrowing a new variable, which nothing else holds, is a choice of a finite search
 * whose values must come in depth-first order. `search` is any number that names the search. */
void sp_keep_in_order(sp_value unknown, uint64_t search);

/* ---- Numbers and text ---- */

sp_value sp_show_integer(sp_value integer);
sp_value sp_show_float(double number);
/* From a string of valid digits in a radix from 2 to 16. */
sp_value sp_read_natural(sp_value digits, unsigned radix);
/* From a string that is a valid literal with no sign. */
double sp_read_float(sp_value literal);
/* The `Int` of a finite float with no fraction. */
sp_value sp_from_whole_float(double whole);

/* These add what a program would print for the value, and for the constructor alone. */
void sp_add_shown(sp_text *text, sp_value value);
void sp_add_shown_constructor(sp_text *text, uint32_t number);
/* Makes a string of such text, charges the steps of showing it, and frees the text. */
sp_value sp_from_shown(sp_text text);

/* A string, in reverse, of the characters that start in the first `most` bytes of some UTF-8. It
 * stops before a character that the text's end cuts short, unless that is the first. `used` gets
 * the number of bytes that were decoded. */
sp_value sp_decode_reversed(const char *text, size_t length, size_t most, size_t *used);

/* Bytes on their way in or out. Those not yet taken lie from `start` to `end`. */
typedef struct {
  char *bytes;
  size_t start, end, capacity;
} sp_buffer;

/* Adds the characters after a string's cell to the buffer, while they need no evaluation and fit.
 * It stops before a newline if asked to. Returns the last cell whose character has been added, or
 * else `cell`. */
sp_value sp_encode_evaluated(sp_value cell, sp_buffer *buffer, bool stops_at_newline);

/* Whether the rest of a string, after this cell, is seen at a glance to need evaluation. */
bool sp_is_rest_a_call(sp_value cell);

/* ---- Memory ---- */

typedef struct {
  uint64_t peak_bytes, allocated_bytes, collections;
} sp_memory_use;

sp_memory_use sp_memory_so_far(void);

/* Has all garbage collected soon after the external returns. */
void sp_request_major_collection(void);

/* Counts memory outside the heap, which only a collection can free, towards a major one. */
void sp_charge_collector(size_t bytes);

/* Whether one buffer outside the heap may be so large. In a library it must keep to the heap's limit,
 * since the system would otherwise end the host. */
bool sp_may_buffer(size_t bytes);

/* For the one module that refers to values without keeping them alive. `sweep` is called at the end
 * of each collection, and `survives` also brings a reference up to date. */
void sp_sweep_with(void (*sweep)(bool (*survives)(sp_value *reference)));

typedef struct sp_cleanup {
  void (*run)(void);
  struct sp_cleanup *next;
} sp_cleanup;

/* For a module that keeps memory of its own between calls: has the function called once, when the
 * goal is stopped. `place` starts as zeros. */
void sp_at_stop(sp_cleanup *place, void (*run)(void));

/* ---- The process ---- */

const char *sp_program_name(void);
/* Without its name and the runtime's options. */
char *const *sp_program_arguments(int *count);

/* These flush all output, close the program's files and end the process. In a library they end only
 * the search, with an error. */
_Noreturn void sp_exit(int status);
_Noreturn void sp_exit_with_failure(void);

/* How the runtime reaches the buffers of the library's handles, which a program need not have. */
typedef struct {
  void (*share_stdout)(void);   /* comes before code that may print through stdio */
  void (*flush_standard)(void); /* comes before the runtime writes a line */
  bool (*finish)(void);         /* flushes and closes all; false if output was lost */
} sp_buffers;

/* NULL until the program has used a handle. */
extern SP_PER_THREAD const sp_buffers *sp_library_buffers;

/* Complains that output to a file was lost, with the cause unless `error` is 0. Returns false. */
bool sp_report_loss(const char *name, int error);

/* Comes after the last flush of standard output, with its error number or 0. Returns whether all
 * was written, also what C code printed through stdio; and complains if not. */
bool sp_confirm_stdout(int error);

#endif
