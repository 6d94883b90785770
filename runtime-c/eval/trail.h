/* The running task's choice points and its trail: between two task switches the machine backtracks.
 *
 * Choice point i stands for the alternatives that are left of a fork, and opens the branch at
 * level `base + i + 1`, where `base` is the level of the last branch in the heap. A link at the
 * leaf goes on the trail. One at a level in between, which Prolog never has, goes into the *log* of
 * the choice point that opened that level: a list in the heap, as branches.h has them.
 *
 * Both arrays are *spilled* into the heap before anything but a fork or a failure changes the tasks
 * (tasks.h), and before a collection. So they are small, and are no roots. */
#ifndef SP_TRAIL_H
#define SP_TRAIL_H

#include "graph/heap.h"

#ifdef SP_STRESS
enum { SP_MOST_CHOICE_POINTS = 3, SP_MOST_TRAILED = 4 };
#else
enum { SP_MOST_CHOICE_POINTS = SP_SIZED(512, 24), SP_MOST_TRAILED = SP_SIZED(4096, 64) };
#endif

/* What a node held before it became a link. Its other fields are untouched. */
typedef struct {
  sp_node *node;
  uint32_t head, mark;
  sp_value field;
} sp_trail_entry;

/* What a task has left to do. Lists are never changed, so a fork shares them. */
typedef struct {
  sp_value stack; /* the nodes to evaluate, the innermost first; the last has the thread's value */
  sp_value threads; /* the other threads, and checks under way or put off (conjunction.h) */
  sp_value sparks;  /* the `&` nodes whose right sides could be threads */
  bool is_main;     /* whether the running thread's value is the task's */
} sp_work;

#define SP_NO_WORK ((sp_work){SP_NIL, SP_NIL, SP_NIL, true})

SP_INLINE void sp_visit_work(sp_work *work, void (*visit)(sp_value *)) {
  visit(&work->stack);
  visit(&work->threads);
  visit(&work->sparks);
}

typedef struct {
  sp_trail_entry *trail; /* the top of the trail when it was made */
  sp_value log;
  /* The rest is filled in only when the C stack has been stored (choices.h). */
  sp_work work;
  sp_value subject, alternatives; /* as for a forked task (tasks.c) */
  uint32_t index, end;
  uint32_t site; /* unless the subject is a choice node (choices.h) */
} sp_choice_point;

/* A set's argument may need the node that calls the set. In a trial (sets/trial.h) that node is then
 * entered a second time, as if it depended on itself, though another value of the set may do without
 * the argument. So after a dropped trial such nodes start again, once, and there are no more trials. */
typedef enum { SP_TRIALS_GO_ON, SP_TRIAL_WAS_DROPPED, SP_TRIALS_END, SP_TRIALS_HAVE_ENDED } sp_trials;

typedef struct {
  sp_trail_entry *trail;  /* the first free entry */
  sp_choice_point *bottom; /* the first of the innermost search */
  sp_choice_point *top;   /* the first free choice point */
  sp_choice_point *limit; /* generated code makes none from here on, and asks the scheduler */
  bool keeps_every_fork;  /* the search is drawn, breadth first or a tree, so that forks show */
  bool need_nodes;        /* a choice in C has needed its own result, so none runs in C again */
  sp_trials trials;
  uint64_t candidates;    /* that generators have tested ahead of a fork */
  sp_value narrowed;      /* the last variable that a case had to fork on; it is no root */
  uint32_t narrowed_in;   /* the site of that case */
  sp_choice_point points[SP_MOST_CHOICE_POINTS];
  sp_trail_entry entries[SP_MOST_TRAILED];
} sp_backtracking_state;

extern SP_PER_THREAD sp_backtracking_state sp_choices;

SP_INLINE sp_trail_entry sp_state_of(sp_node *node) {
  return (sp_trail_entry){node, node->head, node->mark, node->field[0]};
}

/* A link keeps the node's size, since undoing it brings the other fields back into use. */
SP_INLINE uint32_t sp_link_head(uint32_t head) {
  return SP_HEAD(SP_SYMBOL_LINK, 0) | (head & SP_HEAD(0, SP_MAX_FIELDS));
}

SP_INLINE void sp_write_link(sp_trail_entry old, uint32_t mark, sp_value value) {
  sp_set_header(old.node, sp_link_head(old.head), mark);
  old.node->field[0] = value;
}

SP_INLINE bool sp_has_choice_points(void) { return sp_choices.top != sp_choices.bottom; }

SP_INLINE bool sp_has_trail_room(void) {
  return sp_choices.trail != sp_choices.entries + SP_MOST_TRAILED;
}

/* Makes a link that backtracking undoes. The node has passed the write barrier, which undoing then
 * need not. */
SP_INLINE void sp_link_on_trail(sp_trail_entry old, uint32_t mark, sp_value value) {
  *sp_choices.trail++ = old;
  sp_write_link(old, mark, value);
}

SP_INLINE void sp_undo_trail(sp_trail_entry *height) {
  for (sp_trail_entry *entry = sp_choices.trail; entry != height;) {
    entry--;
    sp_set_header(entry->node, entry->head, entry->mark);
    entry->node->field[0] = entry->field;
  }
  sp_choices.trail = height;
}

/* Puts back what the nodes of a log held. */
void sp_undo_log(sp_value log);

/* Leaves the branch that the newest choice point opened. */
SP_INLINE void sp_undo_choice_point(sp_choice_point *point) {
  sp_undo_trail(point->trail);
  if (SP_UNLIKELY(point->log != SP_NIL)) sp_undo_log(point->log);
}

#endif
