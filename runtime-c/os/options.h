/* The runtime's options, from SPRITE_RTS and from between +RTS and -RTS. */
#ifndef SP_OPTIONS_H
#define SP_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "abi.h"
#include "os/target.h"

typedef enum { SP_SEARCH_FAIR, SP_SEARCH_DFS, SP_SEARCH_BFS } sp_strategy;

/* A size of 0 leaves the choice to the runtime. */
typedef struct {
  uint64_t first;
  sp_strategy strategy;
  uint64_t slice;
  size_t max_heap, nursery, stack;
  size_t planned_heap; /* what this process's collector plans with: at most `max_heap` */
  unsigned jobs;
  uint32_t shard, shards; /* from 0; and 0 if the search is whole */
  bool stats, help, interactive;
  const char *search_tree, *folded;
} sp_settings;

extern SP_PER_THREAD sp_settings sp_options;

typedef struct {
  const char *name; /* of the program */
  /* Its own arguments, without its name and the runtime's options. */
  int count;
  char **arguments;
  char *text;                         /* a copy of the options, which they point into */
  char complaint[SP_SIZED(256, 128)]; /* what was wrong with an option */
} sp_command_line_state;

extern SP_PER_THREAD sp_command_line_state sp_command_line;

/* Reads `options`, which may be NULL, and then the arguments. Returns NULL, or what is wrong. */
const char *sp_read_options(int argc, char **argv, const char *options);
void sp_forget_options(void);

/* For memory that is known to end there; 0 is no limit. */
void sp_plan_with_at_most(size_t bytes);

extern const char sp_options_help[];

#endif
