#include "graph/stats.h"

#include <inttypes.h>
#include <stdio.h>

#include "os/os.h"

SP_PER_THREAD sp_statistics sp_stats;

void sp_add_stats(sp_statistics *total, const sp_statistics *before, const sp_statistics *after) {
#define ADD(count) total->count += after->count - before->count
  ADD(steps), ADD(pull_tabs), ADD(choices), ADD(forks), ADD(allocated_bytes), ADD(copied_bytes);
  ADD(minor_collections), ADD(major_collections), ADD(collection_seconds), ADD(other_seconds);
#undef ADD
  if (after->longest_queue > total->longest_queue) total->longest_queue = after->longest_queue;
  if (after->peak_heap_bytes > total->peak_heap_bytes)
    total->peak_heap_bytes = after->peak_heap_bytes;
}

static void print_count(const char *name, uint64_t count, const char *unit) {
  fprintf(stderr, "%-15s %" PRIu64 "%s\n", name, count, unit);
}

void sp_print_stats(bool steps_counted) {
  print_count("steps", sp_stats.steps,
              steps_counted ? ""
                            : " (resumptions only: optimised code without choices counts none)");
  print_count("pull-tabs", sp_stats.pull_tabs, "");
  print_count("choices", sp_stats.choices, "");
  print_count("forks", sp_stats.forks, "");
  print_count("longest queue", sp_stats.longest_queue, "");
  print_count("allocation", sp_stats.allocated_bytes, " bytes");
  print_count("copied", sp_stats.copied_bytes, " bytes");
  print_count("peak heap", sp_stats.peak_heap_bytes, " bytes");
  fprintf(stderr, "%-15s %" PRIu64 " minor, %" PRIu64 " major, %.3f s\n", "collections",
          sp_stats.minor_collections, sp_stats.major_collections, sp_stats.collection_seconds);
  fprintf(stderr, "%-15s %.3f s\n", "time", sp_os_cpu_seconds() + sp_stats.other_seconds);
}
