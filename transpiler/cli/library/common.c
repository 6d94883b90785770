_Static_assert(LIB_VALUE == (int)SP_NEXT_VALUE && LIB_END == (int)SP_NEXT_END &&
                   LIB_ERROR == (int)SP_NEXT_ERROR && LIB_PAUSED == (int)SP_NEXT_PAUSED &&
                   LIB_UNFIT == (int)SP_NEXT_UNFIT,
               "the header and the runtime are of different versions");

bool lib_search_configure(lib_search_t *search, const char *options) {
  return sp_inquiry_configure((sp_inquiry *)search, options);
}

const char *lib_search_show(lib_search_t *search) { return sp_inquiry_show((sp_inquiry *)search); }

const char *lib_search_error(const lib_search_t *search) {
  return sp_inquiry_error((const sp_inquiry *)search);
}

bool lib_search_suspended(const lib_search_t *search) {
  return sp_inquiry_suspended((const sp_inquiry *)search);
}

void lib_search_free(lib_search_t *search) { sp_inquiry_free((sp_inquiry *)search); }

const char *lib_binding_description(void) { return sp_description; }

lib_search_t *lib_binding_call(size_t function, const int64_t *words, size_t count) {
  return (lib_search_t *)sp_inquire_in_words(function, words, count);
}

lib_status_t lib_binding_next(lib_search_t *search, uint64_t steps, const int64_t **words,
                              size_t *count) {
  return (lib_status_t)sp_inquiry_next_words((sp_inquiry *)search, steps, words, count);
}
