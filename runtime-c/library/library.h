/* The searches of a library. The compiler writes a function with the library's prefix around each
 * of these, and the header that it writes says what they do. */
#ifndef SP_LIBRARY_H
#define SP_LIBRARY_H

#include "library/types.h"

#ifdef _WIN32
#define SP_EXPORTED __declspec(dllexport)
#else
#define SP_EXPORTED __attribute__((visibility("default")))
#endif

/* A library's header has the same numbers. */
typedef enum { SP_NEXT_VALUE, SP_NEXT_END, SP_NEXT_ERROR, SP_NEXT_PAUSED, SP_NEXT_UNFIT } sp_outcome_of_next;

/* One call of an export. It has a machine from its first step to its end. */
typedef struct sp_inquiry sp_inquiry;

/* With a pointer to each argument, or with the words of all (words.h). NULL is a lack of memory, and
 * every function takes it as a search that has failed so. */
sp_inquiry *sp_inquire(size_t export, const void *const *arguments);
sp_inquiry *sp_inquire_in_words(size_t export, const int64_t *words, size_t count);

bool sp_inquiry_configure(sp_inquiry *inquiry, const char *options);

/* UINT64_MAX steps are no limit. */
sp_outcome_of_next sp_inquiry_next(sp_inquiry *inquiry, size_t export, uint64_t steps, void *value);
sp_outcome_of_next sp_inquiry_next_words(sp_inquiry *inquiry, uint64_t steps, const int64_t **words,
                                         size_t *count);

const char *sp_inquiry_show(sp_inquiry *inquiry);
const char *sp_inquiry_error(const sp_inquiry *inquiry);
bool sp_inquiry_suspended(const sp_inquiry *inquiry);
void sp_inquiry_free(sp_inquiry *inquiry);

#endif
