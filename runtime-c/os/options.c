#include "os/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "os/fatal.h"
#include "os/placement.h"
#include "os/processes.h"

#ifdef SP_STRESS
#define DEFAULT_SLICE 1
#else
#define DEFAULT_SLICE (1 << 20)
#endif

SP_PER_THREAD sp_settings sp_options = {.slice = DEFAULT_SLICE, .jobs = 1};
SP_PER_THREAD sp_command_line_state sp_command_line = {.name = "program"};

const char sp_options_help[] =
    "Options of the runtime go between +RTS and -RTS, or in the variable SPRITE_RTS.\n"
    "After --RTS every argument is the program's own.\n"
    "\n"
    "  --first N              stop after N values\n"
    "  --interactive          ask before each further value\n"
    "  --search fair|dfs|bfs  the search order; only fair, the default, finds every value\n"
    "  --jobs N|auto          search with N processes, or with one for each core\n"
    "  --shard I/N|auto       do part I of N of the search; auto asks Slurm or mpirun\n"
    "  --max-heap SIZE        fail rather than use more heap than this, such as 512M\n"
    "  --stats                print counts and times to standard error\n"
    "  --search-tree FILE     draw the search for Graphviz\n"
    "  --folded FILE          where a build with --profile writes its stacks\n"
    "  --slice STEPS          how long a task runs before the next has its turn\n"
    "  --nursery SIZE         how much is allocated between collections\n"
    "  --stack SIZE           how much of the C stack evaluation may use\n"
    "  --help                 show this text\n"
    "\n"
    "Examples:\n"
    "  ./queens +RTS --first 1\n"
    "  ./queens +RTS --jobs auto\n"
    "  parallel ./queens +RTS --shard {}/100 ::: $(seq 100)\n"
    "  ./filter +RTS --max-heap 64M --stats -RTS input.txt\n"
    "  SPRITE_RTS='--search dfs' ./puzzle\n"
    "  ./coins +RTS --search-tree tree.dot && dot -Tsvg tree.dot -o tree.svg\n";

static const char *complain(const char *option, const char *wanted, const char *given) {
  snprintf(sp_command_line.complaint, sizeof sp_command_line.complaint, "%s needs %s%s%.80s%s",
           option, wanted, given ? ", not `" : "", given ? given : "", given ? "`" : "");
  return sp_command_line.complaint;
}

/* Reads a positive number; with `scaled`, K, M or G may follow. Returns 0 if it is not one. */
static uint64_t read_number(const char *text, bool scaled) {
  uint64_t number = 0;
  for (; *text >= '0' && *text <= '9'; text++) {
    if (number > UINT64_MAX / 20) return 0;
    number = number * 10 + (uint64_t)(*text - '0');
  }
  static const char units[] = "kKmMgG";
  const char *unit = scaled && *text ? strchr(units, *text) : NULL;
  if (unit) {
    unsigned shift = 10 * (1 + (unsigned)(unit - units) / 2);
    if (number > UINT64_MAX >> shift) return 0;
    number <<= shift;
    text += text[1] == 'B' ? 2 : 1;
  }
  return *text ? 0 : number;
}

static const char *set_count(uint64_t *count, const char *option, const char *text) {
  *count = text ? read_number(text, false) : 0;
  return *count ? NULL : complain(option, "a positive number", text);
}

static const char *set_size(size_t *size, const char *option, const char *text) {
  uint64_t number = text ? read_number(text, true) : 0;
  *size = number > SIZE_MAX / 2 ? SIZE_MAX / 2 : (size_t)number;
  return *size ? NULL : complain(option, "a size such as 512M", text);
}

static const char *set_file(const char **path, const char *option, const char *text) {
  return (*path = text) ? NULL : complain(option, "the name of a file", NULL);
}

static const char *set_strategy(const char *option, const char *text) {
  static const char *const names[] = {"fair", "dfs", "bfs"};
  for (int index = 0; text && index < 3; index++) {
    if (strcmp(text, names[index]) == 0) {
      sp_options.strategy = (sp_strategy)index;
      return NULL;
    }
  }
  return complain(option, "fair, dfs or bfs", text);
}

static const char *set_jobs(const char *option, const char *text) {
  uint64_t jobs = text ? read_number(text, false) : 0;
  if (text && strcmp(text, "auto") == 0)
    jobs = sp_os_cores() < SP_MOST_JOBS ? sp_os_cores() : SP_MOST_JOBS;
  sp_options.jobs = (unsigned)jobs;
  return jobs && jobs <= SP_MOST_JOBS ? NULL
                                      : complain(option, "auto, or a number from 1 to 512", text);
}

static const char *set_shard(const char *option, const char *text) {
  if (text && strcmp(text, "auto") == 0)
    return sp_find_placement(&sp_options.shard, &sp_options.shards);
  char first[24];
  size_t length = text ? strcspn(text, "/") : 0;
  if (length && length < sizeof first && text[length]) {
    snprintf(first, length + 1, "%s", text);
    uint64_t shard = read_number(first, false), shards = read_number(text + length + 1, false);
    sp_options.shard = (uint32_t)shard - 1;
    sp_options.shards = (uint32_t)shards;
    if (shard && shard <= shards && shards <= UINT32_MAX) return NULL;
  }
  return complain(option, "auto, or I/N with I from 1 to N", text);
}

static const char *set_option(const char *name, const char *value) {
  if (strcmp(name, "--first") == 0) return set_count(&sp_options.first, name, value);
  if (strcmp(name, "--slice") == 0) return set_count(&sp_options.slice, name, value);
  if (strcmp(name, "--search") == 0) return set_strategy(name, value);
  if (strcmp(name, "--jobs") == 0) return set_jobs(name, value);
  if (strcmp(name, "--shard") == 0) return set_shard(name, value);
  if (strcmp(name, "--max-heap") == 0) return set_size(&sp_options.max_heap, name, value);
  if (strcmp(name, "--nursery") == 0) return set_size(&sp_options.nursery, name, value);
  if (strcmp(name, "--stack") == 0) return set_size(&sp_options.stack, name, value);
  if (strcmp(name, "--search-tree") == 0) return set_file(&sp_options.search_tree, name, value);
  if (strcmp(name, "--folded") == 0) return set_file(&sp_options.folded, name, value);
  if (strcmp(name, "--stats") == 0) return "--stats takes no value";
  if (strcmp(name, "--interactive") == 0) return "--interactive takes no value";
  if (strcmp(name, "--help") == 0) return "--help takes no value";
  snprintf(sp_command_line.complaint, sizeof sp_command_line.complaint,
           "unknown runtime option `%s`; +RTS --help lists them", name);
  return sp_command_line.complaint;
}

static const char *read_words(char **words, int count) {
  for (int index = 0; index < count; index++) {
    const char *word = words[index];
    if (strcmp(word, "--stats") == 0) {
      sp_options.stats = true;
    } else if (strcmp(word, "--interactive") == 0) {
      sp_options.interactive = true;
    } else if (strcmp(word, "--help") == 0 || strcmp(word, "-?") == 0) {
      sp_options.help = true;
    } else {
      char name[64];
      const char *equals = strchr(word, '=');
      size_t length = strcspn(word, "=");
      if (length >= sizeof name) length = sizeof name - 1;
      memcpy(name, word, length);
      name[length] = '\0';
      const char *value = equals ? equals + 1 : ++index < count ? words[index] : NULL;
      const char *wrong = set_option(name, value);
      if (wrong) return wrong;
    }
  }
  return NULL;
}

static const char *read_text(const char *options) {
  size_t length = strlen(options);
  char *text = sp_command_line.text = sp_realloc(sp_command_line.text, length + 1);
  memcpy(text, options, length + 1);
  char **words = sp_malloc((length / 2 + 1) * sizeof *words);
  int count = 0;
  for (char *rest = text; *(rest += strspn(rest, " \t\r\n"));) {
    words[count++] = rest;
    rest += strcspn(rest, " \t\r\n");
    if (*rest) *rest++ = '\0';
  }
  const char *wrong = read_words(words, count);
  free(words);
  return wrong;
}

static bool ends_options(const char *word) {
  return strcmp(word, "-RTS") == 0 || strcmp(word, "--RTS") == 0;
}

/* Without the folder, or the ending that it has on Windows. */
static void name_program(const char *path) {
  const char *name = path;
  for (; *path; path++) {
    if (*path == '/' || (*path == '\\' && sp_os_is_windows())) name = path + 1;
  }
  sp_command_line.name = name;
#ifdef _WIN32
  static SP_PER_THREAD char stem[1024];
  if (path - name > 4 && _stricmp(path - 4, ".exe") == 0) {
    snprintf(stem, sizeof stem, "%.*s", (int)(path - name - 4), name);
    sp_command_line.name = stem;
  }
#endif
}

void sp_plan_with_at_most(size_t bytes) {
  if (bytes && (!sp_options.planned_heap || bytes < sp_options.planned_heap))
    sp_options.planned_heap = bytes;
}

void sp_forget_options(void) {
  free(sp_command_line.arguments);
  free(sp_command_line.text);
  sp_command_line.arguments = NULL;
  sp_command_line.text = NULL;
  sp_command_line.count = 0;
}

const char *sp_read_options(int argc, char **argv, const char *options) {
  sp_options = (sp_settings){.slice = DEFAULT_SLICE, .jobs = 1};
  sp_command_line.name = "program";
  if (argc > 0) name_program(argv[0]);
  sp_command_line.arguments =
      sp_realloc(sp_command_line.arguments, ((size_t)argc + 1) * sizeof *argv);
  sp_command_line.count = 0;
  const char *wrong = options ? read_text(options) : NULL;
  bool all_own = false;
  for (int index = 1; index < argc && !wrong; index++) {
    if (!all_own && strcmp(argv[index], "+RTS") == 0) {
      int first = ++index;
      while (index < argc && !ends_options(argv[index])) index++;
      wrong = read_words(argv + first, index - first);
      all_own = index < argc && strcmp(argv[index], "--RTS") == 0;
    } else if (!all_own && strcmp(argv[index], "--RTS") == 0) {
      all_own = true;
    } else {
      sp_command_line.arguments[sp_command_line.count++] = argv[index];
    }
  }
  sp_command_line.arguments[sp_command_line.count] = NULL;
  sp_options.planned_heap = sp_options.max_heap;
  sp_plan_with_at_most(sp_os_heap_bytes() / 8 * 7); /* the rest is for C's own blocks */
  return wrong;
}
