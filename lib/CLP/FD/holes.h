/* The *holes* of a variable that is too wide for bits: the values missing between its bounds.
 *
 * They lie in sorted runs, one for each binary digit of their number: 11 holes are runs of 8, 2
 * and 1. A new hole goes to the end, and sorts only the run that it completes. So it changes few
 * pages, in whatever order the holes come. */
#ifndef SP_FD_HOLES_H
#define SP_FD_HOLES_H

#include "CLP/FD/workspace.h"

/* The words of a list's head. */
enum { SP_FD_FIRST_HOLE, SP_FD_HOLE_COUNT, SP_FD_HOLE_HEAD_WORDS };

static uint64_t sp_fd_holes_below(int64_t head, int64_t value) {
  const int64_t *holes = sp_fd.state + sp_fd.state[head + SP_FD_FIRST_HOLE];
  uint64_t below = 0;
  for (size_t end = (size_t)sp_fd.state[head + SP_FD_HOLE_COUNT]; end; end &= end - 1) {
    size_t start = end & (end - 1), low = start, high = end;
    for (; low < high; sp_fd.work++) {
      size_t middle = low + (high - low) / 2;
      if (holes[middle] < value) low = middle + 1;
      else high = middle;
    }
    below += low - start;
  }
  return below;
}

__attribute__((noinline)) static uint64_t sp_fd_holes_within(int64_t head, int64_t low,
                                                             int64_t high) {
  return sp_fd_holes_below(head, high + 1) - sp_fd_holes_below(head, low);
}

/* The first value that is no hole, on the way from `value` to `bound`, which is none. Its strides
 * double while they pass only holes. */
__attribute__((noinline)) static int64_t sp_fd_past_holes(int64_t head, int64_t value,
                                                          int64_t bound) {
  bool rises = value < bound;
  for (int64_t stride = 1; stride;) {
    uint64_t left = rises ? (uint64_t)bound - (uint64_t)value : (uint64_t)value - (uint64_t)bound;
    if ((uint64_t)stride <= left) {
      int64_t low = rises ? value : value - stride + 1;
      if (sp_fd_holes_within(head, low, low + stride - 1) == (uint64_t)stride) {
        value += rises ? stride : -stride;
        stride *= 2;
        continue;
      }
    }
    stride /= 2;
  }
  return value;
}

static int sp_fd_by_value(const void *first, const void *second) {
  const int64_t *one = first, *other = second;
  return (*one > *other) - (*one < *other);
}

/* This may move the state. */
static void sp_fd_add_hole(int64_t head, int64_t value) {
  int64_t first = sp_fd.state[head + SP_FD_FIRST_HOLE];
  int64_t count = sp_fd.state[head + SP_FD_HOLE_COUNT];
  bool is_full = !(count & (count - 1)); /* the room is a power of two */
  if (is_full) {
    int64_t moved = sp_fd_extend_state(count ? 2 * count : 1);
    memcpy(sp_fd.state + moved, sp_fd.state + first, (size_t)count * sizeof *sp_fd.state);
    first = sp_fd.state[head + SP_FD_FIRST_HOLE] = moved;
  }
  sp_fd.state[first + count++] = value;
  sp_fd.state[head + SP_FD_HOLE_COUNT] = count;
  sp_fd_touch_all(head, SP_FD_HOLE_HEAD_WORDS);
  int64_t run = count & -count, start = first + count - run;
  qsort(sp_fd.state + start, (size_t)run, sizeof *sp_fd.state, sp_fd_by_value);
  sp_fd_touch_all(start, run);
  sp_fd.work += 4 + sp_fd_sorting_work((size_t)run);
}

#endif
