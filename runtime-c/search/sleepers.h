/* Those who wait: the threads of a task, or the tasks of a set. Waking costs what is woken.
 *
 * Each *sleeper* is kept under a number, its *ticket*, and hangs only that ticket on the variable
 * that it waits for (variables.h). So a copy of the variable takes no stack with it. A ticket that
 * is out of date does no harm: a sleeper that is woken for nothing waits again.
 *
 * A sleeper inside a set may wait for a variable from outside. The task that binds the variable
 * cannot reach into the set, so it adds the ticket to a *mailbox*: a list of the outer search that
 * ends in a free variable. Whoever waits for the whole set waits for the end of that list.
 *
 * Nothing here is changed in place, so a fork shares it. */
#ifndef SP_SLEEPERS_H
#define SP_SLEEPERS_H

#include "eval/variables.h"

typedef struct {
  sp_value table;     /* the sleepers by ticket; nil if there is none */
  sp_value newest;    /* the highest ticket in the table */
  sp_value woken;     /* tickets; while they are few, the newest first */
  sp_value mailboxes; /* one for each outer search that is awaited */
  sp_value polled;    /* pairs of an awaited set, which cannot hold tickets, and a ticket */
} sp_sleepers;

/* What to add to a ticket, as a word, to get the next. */
enum { SP_NEXT_TICKET = SP_SMALL(1) - SP_SMALL(0) };

#define SP_NO_SLEEPERS ((sp_sleepers){SP_NIL, SP_SMALL(0), SP_NIL, SP_NIL, SP_NIL})

/* Returns the new sleeper's ticket. */
sp_value sp_add_sleeper(sp_sleepers *all, sp_value sleeper);
/* Returns nil if no sleeper has the ticket. */
sp_value sp_find_sleeper(const sp_sleepers *all, sp_value ticket);
/* Puts another in the place of a sleeper, or with nil removes it. */
void sp_replace_sleeper(sp_sleepers *all, sp_value ticket, sp_value sleeper);

/* Makes a sleeper of the innermost search wait. It may await a variable, the next value of a set
 * that it is inside, or any one of a list of these. Such a list stands in a record, since a
 * variable may be bound to a list. */
void sp_sleep_on(sp_sleepers *all, sp_value ticket, sp_value awaited);

/* Whether one who awaits this must go on waiting. */
bool sp_is_awaited(sp_value awaited);

/* A list of what the sleepers await from outer searches, without the set `own`. */
sp_value sp_awaited_by(const sp_sleepers *all, sp_value own);

void sp_wake_sleeper(sp_sleepers *all, sp_value ticket);

/* Wakes a sleeper inside a set, given what it hung on a variable in place of a plain ticket. */
void sp_mail_ticket(sp_value letter);

/* Wakes the sleepers whose tickets have been mailed, or whose sets have gone on. */
void sp_read_mail(sp_sleepers *all);

/* Takes the ticket of a woken sleeper from the list, or returns 0. */
sp_value sp_next_woken(sp_sleepers *all);

#endif
