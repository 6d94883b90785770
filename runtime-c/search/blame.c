#include "search/blame.h"

#include "eval/branches.h"
#include "eval/world.h"
#include "os/text.h"

/* A note is a small integer: the site, and in its lowest bit whether a variable was narrowed. In a
 * traced program it is a pair of that and a call record. */
void sp_note_fork(sp_value subject, sp_value alternatives, uint32_t site) {
  if (sp_program.goal_kind == SP_GOAL_PURE || sp_view.depth > 0) return;
  bool is_narrowing = alternatives && !sp_is_nullary(alternatives);
  bool has_node = !is_narrowing && alternatives != SP_LAST_ALTERNATIVE;
  sp_value note = SP_SMALL((has_node ? sp_site_of_choice(subject) : site) << 1 | is_narrowing);
  if (sp_choices_hold_calls()) {
    note = sp_new_value2(SP_SYMBOL_PAIR, note, has_node ? sp_call_of_choice(subject) : sp_caller());
  }
  sp_set_fork_note(note);
}

static const char *users_of(const char *function) {
  for (const char *const *pair = sp_program.users; pair && *pair; pair += 2) {
    if (strcmp(pair[0], function) == 0) return pair[1];
  }
  return NULL;
}

static void add_culprit(sp_text *text, uint32_t site, bool is_narrowing) {
  if (!site) {
    if (is_narrowing) sp_text_add(text, ": a free variable was narrowed");
    return;
  }
  const char *function = sp_symbols[site].name, *users = users_of(function);
  sp_text_add(text, ": ");
  sp_text_add(text, function);
  sp_text_add(text, is_narrowing ? " narrowed a free variable" : " made a choice");
  if (!users) return;
  sp_text_add(text, " for ");
  sp_text_add(text, users);
}

sp_value sp_new_nondeterminism_error(sp_value other_branch) {
  SP_PART(FORKS);
  sp_value note = sp_note_of_fork_from(other_branch);
  if (sp_is_node(note)) {
    sp_running_call = sp_get(note, 1);
    sp_show_observer(SP_SEES_NONDETERMINISM);
    note = sp_first(note);
  }
  sp_text text = {0};
  sp_text_add(&text, "an IO action is not deterministic");
  add_culprit(&text, (uint32_t)sp_small_of(note) >> 1, sp_small_of(note) & 1);
  sp_value error = sp_new_error(SP_SYMBOL_NONDET_ERROR, text.bytes);
  sp_free(text.bytes);
  return error;
}
