/* The bounds reasoning of `allDifferent`. A *Hall interval* has as many values as there are
 * variables whose bounds lie inside it, so no other variable can have one of them.
 *
 * The variables are taken by rising upper bound, and each is given the lowest value that is still
 * free. The values given form runs. A run that reaches the present upper bound is a Hall interval,
 * since no variable that was given one of its values could have gone before it. */
#ifndef SP_FD_HALL_H
#define SP_FD_HALL_H

#include "CLP/FD/domains.h"

typedef struct {
  int64_t low, high;
  const sp_fd_term *term;
} sp_fd_member;

/* Disjoint ranges, in rising order. */
typedef struct {
  sp_fd_range *item;
  size_t length;
} sp_fd_runs;

/* Arrays in the scratch buffer, each with room for all members. */
typedef struct {
  sp_fd_member *members;
  sp_fd_runs given, hall;
} sp_fd_hall_search;

static int sp_fd_by_high(const void *first, const void *second) {
  const sp_fd_member *one = first, *other = second;
  return (one->high > other->high) - (one->high < other->high);
}

static bool sp_fd_are_sorted(const sp_fd_member *members, size_t count) {
  for (size_t index = 1; index < count; index++) {
    if (members[index - 1].high > members[index].high) return false;
  }
  return true;
}

static void sp_fd_sort_members(sp_fd_member *members, size_t count) {
  enum { FEW = 64 };
  if (count > FEW && !sp_fd_are_sorted(members, count)) {
    qsort(members, count, sizeof *members, sp_fd_by_high);
    sp_fd.work += sp_fd_sorting_work(count);
  }
  for (size_t sorted = 1; sorted < count; sorted++) {
    sp_fd_member next = members[sorted];
    size_t place = sorted;
    for (; place && members[place - 1].high > next.high; place--)
      members[place] = members[place - 1];
    members[place] = next;
  }
}

/* The place of the first run that does not end before the value. */
static inline size_t sp_fd_run_at(const sp_fd_runs *runs, int64_t value) {
  size_t low = 0, high = runs->length;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (runs->item[middle].high < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/* Gives the first free value from `low` on, and returns it with the run that now holds it. */
static inline int64_t sp_fd_give(sp_fd_runs *runs, int64_t low, sp_fd_range *whole) {
  size_t place = sp_fd_run_at(runs, low - 1);
  sp_fd_range *run = runs->item + place, *end = runs->item + runs->length;
  int64_t value = low;
  if (run < end && run->low <= low) {
    value = ++run->high;
    if (run + 1 < end && run[1].low - 1 == value) {
      run->high = run[1].high;
      sp_fd.work += (uint64_t)(end - run) / 8;
      for (sp_fd_range *later = run + 2; later < end; later++) later[-1] = *later;
      runs->length--;
    }
  } else if (run < end && run->low - 1 == low) {
    run->low = low;
  } else {
    sp_fd.work += (uint64_t)(end - run) / 8;
    for (; end > run; end--) *end = end[-1];
    *run = (sp_fd_range){low, low};
    runs->length++;
  }
  *whole = *run;
  return value;
}

/* Raises the lower bounds; or, on the mirror image, lowers the upper ones. */
static bool sp_fd_avoid_hall_intervals(sp_fd_hall_search *search, size_t count, bool is_mirrored) {
  sp_fd_runs *hall = &search->hall;
  search->given.length = hall->length = 0;
  sp_fd_sort_members(search->members, count);
  sp_fd.work += 3 * count;
  for (sp_fd_member *it = search->members; it < search->members + count; it++) {
    size_t place = sp_fd_run_at(hall, it->low);
    if (place < hall->length && hall->item[place].low <= it->low) {
      int64_t low = hall->item[place].high + 1, variable = it->term->index;
      if (!(is_mirrored ? sp_fd_lower(variable, -low - it->term->number)
                        : sp_fd_raise(variable, low - it->term->number)))
        return false;
    }
    sp_fd_range run;
    if (sp_fd_give(&search->given, it->low, &run) > it->high) return false;
    if (run.high < it->high) continue;
    while (hall->length && hall->item[hall->length - 1].low >= run.low) hall->length--;
    hall->item[hall->length++] = run;
  }
  return true;
}

/* The value of a fixed variable has been taken from the others already. So there is more to find
 * only if some but not all of the open ones have no more values each than they are many. */
static bool sp_fd_may_be_crowded(const sp_fd_term *terms, size_t count) {
  size_t *of_size = sp_fd_reserve(SP_FD_SCRATCH_BUFFER, count * sizeof *of_size), open = 0;
  memset(of_size, 0, count * sizeof *of_size);
  for (size_t index = 0; index < count; index++) {
    if (sp_fd_is_fixed(terms[index].index)) continue;
    uint64_t size = sp_fd_size(terms[index].index);
    if (size < count) of_size[size]++;
    open++;
  }
  for (size_t size = 2, within = 0; size < open; size++) {
    if ((within += of_size[size]) >= size) return true;
  }
  return false;
}

static bool sp_fd_distinct(const sp_fd_term *terms, size_t count) {
  if (!sp_fd_may_be_crowded(terms, count)) return true;
  sp_fd_range *runs =
      sp_fd_reserve(SP_FD_SCRATCH_BUFFER, count * (2 * sizeof(sp_fd_range) + sizeof(sp_fd_member)));
  sp_fd_member *members = (sp_fd_member *)(runs + 2 * count);
  sp_fd_hall_search search = {members, {runs, 0}, {runs + count, 0}};
  for (size_t index = 0; index < count; index++) {
    sp_fd_range range = *sp_fd_range_of(terms[index].index);
    int64_t offset = terms[index].number;
    members[index] = (sp_fd_member){range.low + offset, range.high + offset, &terms[index]};
  }
  if (!sp_fd_avoid_hall_intervals(&search, count, false)) return false;
  /* With no interval on one side, the mirror image has none either. */
  if (!search.hall.length) return true;
  for (sp_fd_member *left = members, *right = members + count - 1; left <= right; left++, right--) {
    sp_fd_member one = *left, other = *right;
    *left = (sp_fd_member){-other.high, -other.low, other.term};
    *right = (sp_fd_member){-one.high, -one.low, one.term};
  }
  return sp_fd_avoid_hall_intervals(&search, count, true);
}

#endif
