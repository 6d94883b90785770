/* The counts that `--stats` prints. */
#ifndef SP_STATS_H
#define SP_STATS_H

#include <stdbool.h>
#include <stdint.h>

#include "os/target.h"

typedef struct {
  uint64_t steps; /* also the clock of the time slices */
  uint64_t pull_tabs, choices, forks, longest_queue;
  uint64_t allocated_bytes, copied_bytes, peak_heap_bytes;
  uint64_t minor_collections, major_collections;
  double collection_seconds;
  double other_seconds; /* the processor time of the workers */
} sp_statistics;

extern SP_PER_THREAD sp_statistics sp_stats;

/* Adds to `total` what has been counted between two readings. Of a peak it keeps the greater. */
void sp_add_stats(sp_statistics *total, const sp_statistics *before, const sp_statistics *after);

void sp_print_stats(bool steps_counted);

#endif
