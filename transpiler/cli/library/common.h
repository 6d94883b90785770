/* For each Curry function `f` there are three functions below:
 *
 *   lib_search_t *search = lib_f(ARGUMENTS);
 *   for (RESULT value; lib_f_next(search, &value) == LIB_VALUE;) use(value);
 *   if (lib_search_error(search)) complain(lib_search_error(search));
 *   lib_search_free(search);
 *
 * The first copies its arguments and opens a search, which runs only within the calls for its next
 * value. The third function, which ends in `_next_within`, gives up after about so many steps. Both
 * take NULL for a value that is not wanted. What a value points to belongs to the search, and lasts
 * until the next call for a value, or until the search is freed.
 *
 * Any number of searches may be open. Any thread may use any of them, one thread at a time.
 *
 * A type's `make` functions only fill in its struct. A `read` function tells whether a value has that
 * constructor, and if so copies each field for which it has been given a place that is not NULL. */
typedef struct lib_search_t lib_search_t;

typedef enum {
  LIB_VALUE,  /**< the next value; for an action, its result */
  LIB_END,    /**< there are no more */
  LIB_ERROR,  /**< the search has failed; after this comes the end */
  LIB_PAUSED, /**< the steps are used up; the next call goes on from there */
  /** The next value has a free variable, or an integer beyond 64 bits, so it can only be shown. The
   * search can go on. */
  LIB_UNFIT,
} lib_status_t;

/** Gives a search runtime options before it starts, such as "--max-heap 64M --search dfs". A wrong
 * one is an error of the search. */
LIB_API bool lib_search_configure(lib_search_t *search, const char *options);

/** The last value as Curry prints it, or NULL if there is none. It lasts as long as the value. */
LIB_API const char *lib_search_show(lib_search_t *search);

/** Why the search has failed, or NULL. It lasts until the search is freed. */
LIB_API const char *lib_search_error(const lib_search_t *search);

/** Whether a part of the search was given up, since it waited for a variable that nothing binds. */
LIB_API bool lib_search_suspended(const lib_search_t *search);

/** Ends the search, wherever it is, and frees all its memory. */
LIB_API void lib_search_free(lib_search_t *search);

/* For bindings of other languages: the module's functions and types as JSON, and calls whose values
 * are words. The runtime's `words.h` has their form. */
LIB_API const char *lib_binding_description(void);
LIB_API lib_search_t *lib_binding_call(size_t function, const int64_t *words, size_t count);
LIB_API lib_status_t lib_binding_next(lib_search_t *search, uint64_t steps, const int64_t **words,
                                      size_t *count);
