#include "search/searches.h"

#include <stdlib.h>

#include "graph/stats.h"
#include "os/options.h"

SP_PER_THREAD sp_task_state sp_tasks = {.parked = SP_NIL, .hand_over_at = UINT64_MAX};

static void find_earliest_deadlines(uint32_t depth) {
  for (; depth <= sp_view.depth; depth++) {
    sp_search *search = &sp_tasks.searches[depth];
    bool outer_first = depth > 0 && search[-1].earliest_deadline < search->deadline;
    search->earliest_deadline = outer_first ? search[-1].earliest_deadline : search->deadline;
  }
}

void sp_set_deadline(uint32_t depth, uint64_t steps) {
  sp_tasks.searches[depth].deadline = steps > UINT64_MAX / 2 ? UINT64_MAX : sp_stats.steps + steps;
  find_earliest_deadlines(depth);
}

void sp_shorten_turns(uint32_t first, uint32_t last, uint64_t steps) {
  for (sp_search *search = sp_tasks.searches + first; search <= sp_tasks.searches + last;
       search++) {
    uint64_t left = search->deadline > sp_stats.steps ? search->deadline - sp_stats.steps : 0;
    if (search->deadline != UINT64_MAX) search->deadline -= steps < left ? steps : left;
  }
  find_earliest_deadlines(first);
}

sp_search *sp_start_search(uint64_t steps) {
  if (sp_view.depth >= sp_tasks.capacity) {
    sp_tasks.capacity = 2 * sp_view.depth + 4;
    sp_tasks.searches =
        sp_realloc(sp_tasks.searches, sp_tasks.capacity * sizeof *sp_tasks.searches);
  }
  sp_search *search = sp_current_search();
  search->running = search->as_tree = false;
  search->vertex = search->ripeness = 0;
  search->work = SP_NO_WORK;
  sp_queue_start(&search->queue);
  sp_set_deadline(sp_view.depth, sp_options.strategy == SP_SEARCH_FAIR ? steps : UINT64_MAX);
  return search;
}

void sp_stop_searches(void) {
  if (sp_tasks.sets) sp_tasks.sets->stop();
  free(sp_tasks.searches);
  sp_tasks.searches = NULL;
  sp_tasks.sets = NULL;
  sp_tasks.capacity = sp_tasks.charged_forks = 0;
  sp_tasks.parked = SP_NIL;
  sp_vector_free(&sp_tasks.held);
  sp_vector_free(&sp_tasks.arguments);
  sp_fingerprint_stop();
}

void sp_visit_searches(void (*visit)(sp_value *)) {
  for (uint32_t depth = 0; depth <= sp_view.depth; depth++) {
    sp_search *search = &sp_tasks.searches[depth];
    sp_visit_work(&search->work, visit);
    sp_queue_visit(&search->queue, visit);
    visit(&sp_view.fingerprints[depth].branch);
    visit(&sp_view.fingerprints[depth].copy);
  }
  for (size_t index = 0; index < sp_tasks.held.length; index++) visit(&sp_tasks.held.item[index]);
  visit(&sp_tasks.parked);
  if (sp_tasks.sets) sp_tasks.sets->visit(visit);
}

void sp_start_first_turn(void) {
  if (sp_options.strategy == SP_SEARCH_FAIR) sp_set_deadline(0, sp_options.slice);
}

void sp_stop_being_alone(void) {
  sp_world.has_one_task = false;
  sp_start_first_turn();
}

void sp_make_savepoint(void) {
  sp_stop_being_alone();
  sp_world.has_savepoint = true;
  sp_retain_branch();
  sp_grow_branch();
}
