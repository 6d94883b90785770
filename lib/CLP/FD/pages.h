/* A state as a value in the heap, which never changes: a tree whose leaves are its *pages*.
 *
 * A page is a blob of 64 words of the state, and then its winner (selection.h). A branch has eight
 * subtrees, of which the last may be absent, and then its winner.
 *
 * Storing makes new pages for those that were touched, and new branches above them. All else is
 * shared with the state that was loaded. Loading compares the two trees, and skips what they share.
 * So each costs what differs, whatever the size of the state. */
#ifndef SP_FD_PAGES_H
#define SP_FD_PAGES_H

#include "CLP/FD/selection.h"

enum { SP_FD_FAN_BITS = 3, SP_FD_FAN = 1 << SP_FD_FAN_BITS };
enum { SP_FD_PAGE_WORK = 6 }; /* of copying a page or a branch */

#define SP_FD_ABSENT sp_unit()

/* It is in Space.c, since the compiler looks for constructors only there. */
static inline sp_value sp_fd_new_branch(const sp_value parts[SP_FD_FAN], int64_t winner);

/* A page has height 0. */
static inline int sp_fd_height_of(sp_value tree) {
  int height = 0;
  for (; !sp_is_blob(tree); tree = sp_field(tree, 0)) height++;
  return height;
}

static inline size_t sp_fd_pages_under(int height) { return (size_t)1 << SP_FD_FAN_BITS * height; }

/* Which subtree of a branch leads to the page. */
static inline unsigned sp_fd_way_to(size_t page, int height) {
  return (page >> SP_FD_FAN_BITS * (height - 1)) % SP_FD_FAN;
}

static inline sp_value sp_fd_find_page(sp_value tree, int height, size_t page) {
  if (page >= sp_fd_pages_under(height)) return SP_FD_ABSENT;
  for (; height && tree != SP_FD_ABSENT; height--)
    tree = sp_field(tree, sp_fd_way_to(page, height));
  return tree;
}

static inline int64_t sp_fd_winner_of(sp_value tree) {
  if (sp_is_blob(tree)) return ((sp_fd_word *)sp_blob_bytes(tree))[SP_FD_PAGE_WORDS];
  return sp_to_int(sp_field(tree, SP_FD_FAN));
}

/* The same pages, in a tree that is higher by one. */
static sp_value sp_fd_raised(sp_value tree) {
  sp_value parts[SP_FD_FAN] = {tree};
  for (unsigned way = 1; way < SP_FD_FAN; way++) parts[way] = SP_FD_ABSENT;
  return sp_fd_new_branch(parts, sp_fd_winner_of(tree));
}

/* ---- Loading ---- */

static inline void sp_fd_load_page(sp_value blob, size_t page) {
  if (page >= sp_fd.page_room) sp_fd_reserve_pages(page + 1);
  memcpy(sp_fd.state + page * SP_FD_PAGE_WORDS, sp_blob_bytes(blob),
         SP_FD_PAGE_WORDS * sizeof *sp_fd.state);
  sp_fd.work += SP_FD_PAGE_WORK;
}

/* Loads a subtree that starts at page `first`, where the copy now has `old`, of the same height. */
static void sp_fd_load_difference(sp_value tree, sp_value old, int height, size_t first) {
  if (!height) {
    sp_fd_load_page(tree, first);
    return;
  }
  sp_fd.work += SP_FD_PAGE_WORK;
  for (unsigned way = 0; way < SP_FD_FAN; way++, first += sp_fd_pages_under(height - 1)) {
    sp_value part = sp_field(tree, way);
    if (part == SP_FD_ABSENT) break;
    sp_value old_part = old == SP_FD_ABSENT ? old : sp_field(old, way);
    if (part != old_part) sp_fd_load_difference(part, old_part, height - 1, first);
  }
}

/* Makes the copy equal to a state. It has dirty pages if the last propagation failed. */
static inline void sp_fd_load(sp_value tree) {
  sp_value old = sp_fd.loaded.value;
  if (tree == old && !sp_fd.dirty_count) return;
  int height = sp_fd_height_of(tree);
  while (sp_fd.dirty_count) {
    size_t page = sp_fd.dirty[--sp_fd.dirty_count];
    sp_fd.is_dirty[page] = false;
    sp_value blob = sp_fd_find_page(tree, height, page);
    if (blob != SP_FD_ABSENT) sp_fd_load_page(blob, page);
  }
  if (tree == old) return;
  int old_height = old ? sp_fd_height_of(old) : height;
  for (; old_height > height; old_height--) old = sp_field(old, 0);
  for (; old_height < height; old_height++) old = sp_fd_raised(old);
  sp_fd_load_difference(tree, old ? old : SP_FD_ABSENT, height, 0);
  sp_keep(&sp_fd.loaded, tree);
}

/* ---- Storing ---- */

static inline int64_t sp_fd_winner_among(const sp_value parts[SP_FD_FAN]) {
  sp_fd_contest contest = {SP_FD_NO_WINNER, 0};
  for (unsigned way = 0; way < SP_FD_FAN && parts[way] != SP_FD_ABSENT; way++) {
    int64_t winner = sp_fd_winner_of(parts[way]);
    if (winner != SP_FD_NO_WINNER && !sp_fd_compete(&contest, winner)) break;
  }
  return contest.winner;
}

static inline sp_value sp_fd_new_page(size_t page) {
  sp_value blob = sp_fd_new_blob(SP_FD_PAGE_WORDS + 1);
  sp_fd_word *words = sp_blob_bytes(blob);
  memcpy(words, sp_fd.state + page * SP_FD_PAGE_WORDS, SP_FD_PAGE_WORDS * sizeof *words);
  words[SP_FD_PAGE_WORDS] = sp_fd_winner_of_page(page);
  sp_fd.work += 2 * SP_FD_PAGE_WORK;
  return blob;
}

/* Moves to the front those pages that lie in the same subtree of a branch as the first does, and
 * returns how many they are. */
static inline size_t sp_fd_gather(uint32_t *pages, size_t count, int height) {
  size_t gathered = 1;
  for (size_t index = 1; index < count; index++) {
    uint32_t page = pages[index];
    if (sp_fd_way_to(page, height) != sp_fd_way_to(pages[0], height)) continue;
    pages[index] = pages[gathered];
    pages[gathered++] = page;
  }
  return gathered;
}

/* A branch like `old`, which may be absent, but with these pages as the copy has them. */
static sp_value sp_fd_store_branch(sp_value old, int height, uint32_t *pages, size_t count) {
  sp_value parts[SP_FD_FAN];
  unsigned way = 0;
  while (old != SP_FD_ABSENT && way < SP_FD_FAN &&
         (parts[way] = sp_field(old, way)) != SP_FD_ABSENT)
    way++;
  while (way < SP_FD_FAN) parts[way++] = SP_FD_ABSENT;
  for (size_t stored; count; pages += stored, count -= stored) {
    sp_value *part = &parts[sp_fd_way_to(pages[0], height)];
    stored = height == 1 ? 1 : sp_fd_gather(pages, count, height);
    *part = height == 1 ? sp_fd_new_page(pages[0])
                        : sp_fd_store_branch(*part, height - 1, pages, stored);
  }
  sp_fd.work += 2 * SP_FD_PAGE_WORK;
  return sp_fd_new_branch(parts, sp_fd_winner_among(parts));
}

/* The copy as a value. If no state was loaded, all its pages must be dirty. */
static sp_value sp_fd_store(void) {
  sp_value tree = sp_fd.loaded.value ? sp_fd.loaded.value : sp_fd_new_page(0);
  int height = sp_fd_height_of(tree);
  size_t count = sp_fd.dirty_count;
  while (sp_fd.dirty_count) {
    size_t page = sp_fd.dirty[--sp_fd.dirty_count];
    sp_fd.is_dirty[page] = false;
    for (; page >= sp_fd_pages_under(height); height++) tree = sp_fd_raised(tree);
  }
  if (count)
    tree = height ? sp_fd_store_branch(tree, height, sp_fd.dirty, count) : sp_fd_new_page(0);
  sp_keep(&sp_fd.loaded, tree);
  return tree;
}

#endif
