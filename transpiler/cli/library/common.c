_Static_assert(LIB_VALUE == (int)SP_NEXT_VALUE && LIB_END == (int)SP_NEXT_END &&
                   LIB_ERROR == (int)SP_NEXT_ERROR && LIB_PAUSED == (int)SP_NEXT_PAUSED &&
                   LIB_UNFIT == (int)SP_NEXT_UNFIT,
               "the header and the runtime are of different versions");

bool lib_search_configure(lib_search_t *search, const char *options) {
  return sp_query_configure((sp_query *)search, options);
}

const char *lib_search_show(lib_search_t *search) { return sp_query_show((sp_query *)search); }

const char *lib_search_error(const lib_search_t *search) {
  return sp_query_error((const sp_query *)search);
}

bool lib_search_suspended(const lib_search_t *search) {
  return sp_query_suspended((const sp_query *)search);
}

void lib_search_free(lib_search_t *search) { sp_query_free((sp_query *)search); }

const char *lib_binding_description(void) { return sp_description; }

lib_search_t *lib_binding_call(size_t function, const int64_t *words, size_t count) {
  return (lib_search_t *)sp_open_query_in_words(function, words, count);
}

lib_status_t lib_binding_next(lib_search_t *search, uint64_t steps, const int64_t **words,
                              size_t *count) {
  return (lib_status_t)sp_query_next_words((sp_query *)search, steps, words, count);
}
