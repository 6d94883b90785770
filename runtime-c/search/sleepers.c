#include "search/sleepers.h"

/* The table is a digital search tree: the next two bits of a ticket choose the child. A node whose
 * sleeper has left stays while it has children, and the next new sleeper that passes takes it. */
enum { TICKET, SLEEPER, CHILDREN, WIDTH = 4, NODE_SIZE = CHILDREN + WIDTH };

static sp_value with_sleeper(sp_value table, sp_value ticket, sp_value bits, sp_value sleeper,
                             bool is_new) {
  sp_value node[NODE_SIZE] = {ticket, SP_NIL, SP_NIL, SP_NIL, SP_NIL, SP_NIL};
  if (table != SP_NIL) memcpy(node, sp_node_of(table)->field, sizeof node);
  if (is_new ? node[SLEEPER] == SP_NIL : node[SLEEPER] != SP_NIL && node[TICKET] == ticket) {
    node[TICKET] = ticket;
    node[SLEEPER] = sleeper;
  } else {
    sp_value *child = &node[CHILDREN + bits % WIDTH];
    *child = with_sleeper(*child, ticket, bits / WIDTH, sleeper, is_new);
  }
  for (int index = SLEEPER; index < NODE_SIZE; index++) {
    if (node[index] != SP_NIL) return sp_new_record(node, sizeof node);
  }
  return SP_NIL;
}

sp_value sp_find_sleeper(const sp_sleepers *all, sp_value ticket) {
  sp_value node = all->table;
  for (sp_value bits = ticket >> 1; node != SP_NIL; bits /= WIDTH) {
    if (sp_get(node, TICKET) == ticket && sp_get(node, SLEEPER) != SP_NIL) break;
    node = sp_get(node, CHILDREN + bits % WIDTH);
  }
  return node == SP_NIL ? SP_NIL : sp_get(node, SLEEPER);
}

/* Tickets are small integers, which may wrap around on a 32-bit target. */
sp_value sp_add_sleeper(sp_sleepers *all, sp_value sleeper) {
  do all->newest += SP_NEXT_TICKET;
  while (sp_find_sleeper(all, all->newest) != SP_NIL);
  all->table = with_sleeper(all->table, all->newest, all->newest >> 1, sleeper, true);
  return all->newest;
}

void sp_replace_sleeper(sp_sleepers *all, sp_value ticket, sp_value sleeper) {
  all->table = with_sleeper(all->table, ticket, ticket >> 1, sleeper, false);
  if (all->table == SP_NIL) *all = SP_NO_SLEEPERS;
  while (all->table != SP_NIL && sp_find_sleeper(all, all->newest) == SP_NIL) {
    all->newest -= SP_NEXT_TICKET;
    sp_poll_charge(1);
  }
}

/* A mailbox is a pair: the part of its list that has not been read, and a *cursor* for the writers.
 * The cursor holds the end of the list, and is a call so that each task can assign its own. */
static sp_value new_cursor(uint32_t level) {
  return sp_new_function2(SP_SYMBOL_SEQUENCE, level, sp_new_free(level), SP_UNIT);
}

static sp_value cursor_for(sp_sleepers *all, uint32_t depth) {
  for (sp_value list = all->mailboxes; list != SP_NIL; list = sp_rest(list)) {
    sp_value cursor = sp_follow(sp_get(sp_first(list), 1));
    if (sp_owner_of_node(cursor) == depth) return cursor;
  }
  sp_value cursor = new_cursor(sp_leaf_at(depth));
  all->mailboxes = sp_push(sp_new_value2(SP_SYMBOL_PAIR, sp_first(cursor), cursor), all->mailboxes);
  return cursor;
}

void sp_mail_ticket(sp_value letter) {
  sp_node *cursor = sp_node_of(sp_follow(sp_first(letter)));
  uint32_t leaf = sp_leaf_for(cursor);
  sp_value end = sp_follow(cursor->field[0]), next = new_cursor(leaf);
  sp_assign(cursor, next, leaf);
  sp_bind(end, sp_push(sp_get(letter, 1), sp_first(next)));
}

void sp_sleep_on(sp_sleepers *all, sp_value ticket, sp_value awaited) {
  if (sp_has_symbol(awaited, SP_SYMBOL_RECORD)) {
    for (sp_value list = sp_first(awaited); list != SP_NIL;)
      sp_sleep_on(all, ticket, sp_pop(&list));
  } else if (sp_has_symbol(awaited, SP_SYMBOL_SUBSEARCH)) {
    all->polled = sp_push(sp_new_value2(SP_SYMBOL_PAIR, awaited, ticket), all->polled);
  } else if (sp_is_awaited(awaited)) {
    sp_value variable = sp_follow(awaited);
    uint32_t owner = sp_owner_of_node(variable);
    if (owner < sp_view.depth)
      ticket = sp_new_value2(SP_SYMBOL_PAIR, cursor_for(all, owner), ticket);
    sp_notes notes = sp_notes_of(variable);
    notes.waiters = sp_push(ticket, notes.waiters);
    sp_set_notes(variable, notes);
  } else {
    sp_wake_sleeper(all, ticket);
  }
}

bool sp_is_awaited(sp_value awaited) {
  if (!sp_has_symbol(awaited, SP_SYMBOL_RECORD)) {
    return sp_has_symbol(awaited, SP_SYMBOL_SUBSEARCH) || sp_is_free(sp_follow(awaited));
  }
  for (sp_value list = sp_first(awaited); list != SP_NIL; sp_poll_charge(1)) {
    if (!sp_is_awaited(sp_pop(&list))) return false;
  }
  return true;
}

sp_value sp_awaited_by(const sp_sleepers *all, sp_value own) {
  sp_value awaited = SP_NIL;
  for (sp_value list = all->mailboxes; list != SP_NIL;)
    awaited = sp_push(sp_first(sp_pop(&list)), awaited);
  for (sp_value list = all->polled; list != SP_NIL; sp_poll_charge(1)) {
    sp_value set = sp_first(sp_pop(&list));
    if (set != own) awaited = sp_push(set, awaited);
  }
  return awaited;
}

/* The ticket moves past at most `reach` newer ones, which keeps the cost constant. */
static sp_value inserted(sp_value ticket, sp_value list, int reach) {
  if (list == SP_NIL || sp_first(list) <= ticket || reach == 0) return sp_push(ticket, list);
  return sp_push(sp_first(list), inserted(ticket, sp_rest(list), reach - 1));
}

void sp_wake_sleeper(sp_sleepers *all, sp_value ticket) {
  enum { REACH = 16 };
  all->woken = inserted(ticket, all->woken, REACH);
}

void sp_read_mail(sp_sleepers *all) {
  sp_value mailboxes = all->mailboxes, polled = all->polled;
  all->mailboxes = all->polled = SP_NIL;
  while (mailboxes != SP_NIL) {
    sp_value mailbox = sp_pop(&mailboxes), unread = sp_first(mailbox);
    for (; sp_is_value(unread = sp_follow(unread)); unread = sp_rest(unread))
      sp_wake_sleeper(all, sp_first(unread));
    mailbox = sp_new_value2(SP_SYMBOL_PAIR, unread, sp_get(mailbox, 1));
    all->mailboxes = sp_push(mailbox, all->mailboxes);
  }
  for (; polled != SP_NIL; sp_poll_charge(1)) {
    sp_value pair = sp_pop(&polled);
    if (sp_is_awaited(sp_first(pair))) all->polled = sp_push(pair, all->polled);
    else sp_wake_sleeper(all, sp_get(pair, 1));
  }
}

sp_value sp_next_woken(sp_sleepers *all) {
  while (all->woken != SP_NIL) {
    sp_value ticket = sp_pop(&all->woken);
    if (sp_find_sleeper(all, ticket) != SP_NIL) return ticket;
  }
  return 0;
}
