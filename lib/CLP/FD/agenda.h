/* The propagators that have to run, and their order.
 *
 * They are taken in *sweeps*, up the model's array and down again, as a lift serves floors. The
 * array is in the order in which bounds flow (ordering.h). So one sweep carries the lower bounds
 * along all of x1 < x2 < ... < xn, and the next the upper ones. A queue would need n rounds. */
#ifndef SP_FD_AGENDA_H
#define SP_FD_AGENDA_H

#include "CLP/FD/workspace.h"

static inline uint64_t sp_fd_bit(uint64_t place) { return UINT64_C(1) << place % 64; }

static inline size_t sp_fd_summary_words(void) {
  return (size_t)sp_fd.model.header->propagators / (64 * 64) + 1;
}

/* Of one agenda, with its summary. */
static inline size_t sp_fd_agenda_words(void) {
  return (size_t)sp_fd.model.header->propagators / 64 + 1 + sp_fd_summary_words();
}

/* Every call leaves the buffer full of zeros, so each model can divide it in its own way. */
static inline void sp_fd_open_agendas(void) {
  size_t words = sp_fd_agenda_words(), summary_words = sp_fd_summary_words();
  uint64_t *next = sp_fd_reserve(SP_FD_AGENDA_BUFFER, SP_FD_AGENDAS * words * sizeof *next);
  for (int tier = 0; tier < SP_FD_AGENDAS; tier++, next += words) {
    sp_fd.agendas[tier] =
        (sp_fd_agenda){.summary = next, .bits = next + summary_words, .ahead = UINT64_MAX};
  }
  size_t variables = (size_t)sp_fd.model.header->variables;
  sp_fd.fixed = sp_fd_reserve(SP_FD_FIXED_BUFFER, variables * sizeof *sp_fd.fixed);
  sp_fd.fixed_count = 0;
}

static inline int sp_fd_agenda_for(int64_t kind) {
  return kind == SP_FD_IN_CURRY   ? SP_FD_FOR_CURRY
         : kind == SP_FD_DISTINCT ? SP_FD_COSTLY
                                  : SP_FD_CHEAP;
}

static inline void sp_fd_schedule(int64_t tier, int64_t propagator) {
  sp_fd_agenda *agenda = &sp_fd.agendas[tier];
  size_t word = (size_t)propagator / 64;
  if (!agenda->bits[word]) {
    agenda->summary[word / 64] |= sp_fd_bit(word);
    if (!agenda->busy++ && agenda->word != word) agenda->word = word, agenda->ahead = UINT64_MAX;
  }
  agenda->bits[word] |= sp_fd_bit((uint64_t)propagator);
}

/* A link that wakes a propagator has the place of its word among those of all agendas. */
static sp_fd_term sp_fd_link_to(int64_t propagator) {
  size_t tier = (size_t)sp_fd_agenda_for(sp_fd.model.propagators[propagator].kind);
  size_t first = tier * sp_fd_agenda_words() + sp_fd_summary_words();
  return (sp_fd_term){propagator, (int64_t)first + propagator / 64};
}

static inline void sp_fd_schedule_links(const sp_fd_term *link, const sp_fd_term *end) {
  for (uint64_t *words = sp_fd.buffers[SP_FD_AGENDA_BUFFER].start; link < end; link++) {
    uint64_t *word = words + link->number;
    if (*word) *word |= sp_fd_bit((uint64_t)link->index);
    else sp_fd_schedule(sp_fd_agenda_for(sp_fd.model.propagators[link->index].kind), link->index);
  }
}

/* The first of some bits that a sweep meets. */
static inline unsigned sp_fd_first_met(uint64_t bits, bool descends) {
  return (unsigned)(descends ? 63 - __builtin_clzll(bits) : __builtin_ctzll(bits));
}

/* The bits that a sweep meets after this one. */
static inline uint64_t sp_fd_bits_after(uint64_t bit, bool descends) {
  return descends ? bit - 1 : ~(2 * bit - 1);
}

/* Moves the sweep to the next word that is busy. False if there is none in its direction. */
static bool sp_fd_sweep_on(sp_fd_agenda *agenda) {
  size_t group = agenda->word / 64, last = agenda->descends ? 0 : sp_fd_summary_words() - 1;
  uint64_t busy =
      agenda->summary[group] & sp_fd_bits_after(sp_fd_bit(agenda->word), agenda->descends);
  for (; !busy; busy = agenda->summary[group]) {
    if (group == last) return false;
    group = agenda->descends ? group - 1 : group + 1;
    sp_fd.work += group % 4 == 0;
  }
  agenda->word = 64 * group + sp_fd_first_met(busy, agenda->descends);
  return true;
}

/* Clears a bit that is set. */
static inline void sp_fd_strike(sp_fd_agenda *agenda, size_t word, uint64_t bit) {
  if (agenda->bits[word] ^= bit) return;
  agenda->summary[word / 64] ^= sp_fd_bit(word);
  agenda->busy--;
}

/* Takes the next propagator from an agenda that is busy. */
static inline int64_t sp_fd_take(sp_fd_agenda *agenda) {
  uint64_t waiting;
  while (!(waiting = agenda->bits[agenda->word] & agenda->ahead)) {
    bool is_only_word = agenda->busy == 1 && agenda->bits[agenda->word];
    if (is_only_word || !sp_fd_sweep_on(agenda)) agenda->descends = !agenda->descends;
    agenda->ahead = UINT64_MAX;
  }
  size_t word = agenda->word;
  unsigned place = sp_fd_first_met(waiting, agenda->descends);
  agenda->ahead = sp_fd_bits_after(sp_fd_bit(place), agenda->descends);
  sp_fd_strike(agenda, word, sp_fd_bit(place));
  return (int64_t)(64 * word + place);
}

/* For the cheap propagator that is running: what it has changed gives it nothing more to do. */
static inline void sp_fd_unschedule(int64_t propagator) {
  sp_fd_agenda *agenda = &sp_fd.agendas[SP_FD_CHEAP];
  size_t word = (size_t)propagator / 64;
  uint64_t bit = sp_fd_bit((uint64_t)propagator);
  if (agenda->bits[word] & bit) sp_fd_strike(agenda, word, bit);
}

static inline void sp_fd_clear_agendas(void) {
  for (sp_fd_agenda *agenda = sp_fd.agendas; agenda < sp_fd.agendas + SP_FD_AGENDAS; agenda++) {
    for (size_t group = 0; agenda->busy; group++) {
      for (uint64_t *busy = &agenda->summary[group]; *busy; *busy &= *busy - 1, agenda->busy--)
        agenda->bits[64 * group + sp_fd_first_met(*busy, false)] = 0;
    }
  }
}

/* ---- Between two calls of a long propagation ---- */

/* The start of the blob. The agendas' words follow, and then the fixed variables. */
typedef struct {
  struct {
    sp_fd_word busy, word, ahead, descends;
  } sweeps[SP_FD_AGENDAS];
  sp_fd_word fixed_count;
} sp_fd_backlog;

static sp_value sp_fd_save_backlog(void) {
  size_t words = SP_FD_AGENDAS * sp_fd_agenda_words();
  sp_value blob =
      sp_fd_new_blob(sizeof(sp_fd_backlog) / sizeof(sp_fd_word) + words + sp_fd.fixed_count);
  sp_fd_backlog *backlog = sp_blob_bytes(blob);
  for (int tier = 0; tier < SP_FD_AGENDAS; tier++) {
    const sp_fd_agenda *agenda = &sp_fd.agendas[tier];
    backlog->sweeps[tier].busy = (int64_t)agenda->busy;
    backlog->sweeps[tier].word = (int64_t)agenda->word;
    backlog->sweeps[tier].ahead = (int64_t)agenda->ahead;
    backlog->sweeps[tier].descends = agenda->descends;
  }
  backlog->fixed_count = (int64_t)sp_fd.fixed_count;
  sp_fd_word *saved = (sp_fd_word *)(backlog + 1);
  memcpy(saved, sp_fd.agendas[0].summary, words * sizeof *saved);
  for (size_t index = 0; index < sp_fd.fixed_count; index++)
    saved[words + index] = sp_fd.fixed[index];
  sp_fd.work += (words + sp_fd.fixed_count) / 4;
  return blob;
}

static void sp_fd_restore_backlog(sp_value blob) {
  size_t words = SP_FD_AGENDAS * sp_fd_agenda_words();
  const sp_fd_backlog *backlog = sp_blob_bytes(blob);
  for (int tier = 0; tier < SP_FD_AGENDAS; tier++) {
    sp_fd_agenda *agenda = &sp_fd.agendas[tier];
    agenda->busy = (size_t)backlog->sweeps[tier].busy;
    agenda->word = (size_t)backlog->sweeps[tier].word;
    agenda->ahead = (uint64_t)backlog->sweeps[tier].ahead;
    agenda->descends = backlog->sweeps[tier].descends;
  }
  sp_fd.fixed_count = (size_t)backlog->fixed_count;
  const sp_fd_word *saved = (const sp_fd_word *)(backlog + 1);
  memcpy(sp_fd.agendas[0].summary, saved, words * sizeof *saved);
  for (size_t index = 0; index < sp_fd.fixed_count; index++)
    sp_fd.fixed[index] = (uint32_t)saved[words + index];
  sp_fd.work += (words + sp_fd.fixed_count) / 4;
}

#endif
