/* The searches of a library. The compiler writes a function with the library's prefix around each
 * of these, and the header that it writes says what they do. */
#ifndef SP_QUERIES_H
#define SP_QUERIES_H

#include "library/exported_types.h"

#ifdef _WIN32
#define SP_EXPORTED __declspec(dllexport)
#else
#define SP_EXPORTED __attribute__((visibility("default")))
#endif

/* A library's header has the same numbers. */
typedef enum {
  SP_NEXT_VALUE,
  SP_NEXT_END,
  SP_NEXT_ERROR,
  SP_NEXT_PAUSED,
  SP_NEXT_UNFIT
} sp_outcome_of_next;

/* What the host calls a search: one call of an export. It has a machine from its first step to its
 * end. */
typedef struct sp_query sp_query;

/* With a pointer to each argument, or with the words of all (words.h). NULL is a lack of memory,
 * and every function takes it as a search that has failed so. */
sp_query *sp_open_query(size_t export, const void *const *arguments);
sp_query *sp_open_query_in_words(size_t export, const int64_t *words, size_t count);

bool sp_query_configure(sp_query *query, const char *options);

/* UINT64_MAX steps are no limit. */
sp_outcome_of_next sp_query_next(sp_query *query, size_t export, uint64_t steps, void *value);
sp_outcome_of_next sp_query_next_words(sp_query *query, uint64_t steps, const int64_t **words,
                                       size_t *count);

const char *sp_query_show(sp_query *query);
const char *sp_query_error(const sp_query *query);
bool sp_query_suspended(const sp_query *query);
void sp_query_free(sp_query *query);

#endif
