/* Who may call the functions of sprite_embed.h.
 *
 * Without -DSP_THREADS all threads share one search. They may hand it from one to another, but a
 * thread must not start its own while another's is under way, nor call while another does. Such a
 * thread is refused until it starts a search, so it never gets another's values. */
#ifndef SP_CALLERS_H
#define SP_CALLERS_H

#include <stdbool.h>

typedef enum { SP_STARTS, SP_GOES_ON, SP_STOPS } sp_purpose;

/* Comes before a call does anything. If it returns true, `sp_end_call` must follow. */
bool sp_begin_call(sp_purpose purpose);
void sp_end_call(bool is_under_way);

/* Whether this thread is between those two, and so in an external function. */
bool sp_is_in_call(void);

/* Refuses this thread's call, for that reason. Returns false. */
bool sp_refuse(const char *reason);

/* Why this thread's last call was refused, or NULL. */
const char *sp_refusal(void);

#endif
