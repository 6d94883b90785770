#include "observers/search_tree.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "eval/variables.h"
#include "graph/symbols.h"
#include "observers/print.h"
#include "os/os.h"
#include "search/searches.h"

/* Vertices are numbered from 1. A task beyond the edge of the picture has vertex 0. */
enum { MOST_VERTICES = 300, LONGEST_LABEL = 40 };

static SP_PER_THREAD struct {
  FILE *file;
  uint32_t vertices;
  bool cut_short[MOST_VERTICES + 1];
} picture;

/* An endless search is ended from outside, so a file that can be rewritten is kept complete: each
 * statement overwrites the closing brace, and is longer than it. */
static void close_for_now(void) {
  long end = ftell(picture.file);
  if (end < 0) return;
  fputs("}\n", picture.file);
  fflush(picture.file);
  fseek(picture.file, end, SEEK_SET);
}

static uint32_t current_vertex(void) {
  return sp_view.depth == 0 ? sp_tasks.searches[0].vertex : 0;
}

static void write_label(const char *margin, const char *label) {
  fprintf(picture.file, "label=\"%s", margin);
  size_t length = 0;
  for (; *label && (length < LONGEST_LABEL || (*label & 0xc0) == 0x80); label++, length++) {
    if (*label == '"' || *label == '\\') fputc('\\', picture.file);
    fputc(*label, picture.file);
  }
  fputs(*label ? "...\"" : "\"", picture.file);
}

static void describe(const char *label, const char *style) {
  if (!current_vertex()) return;
  fprintf(picture.file, "  n%" PRIu32 " [", current_vertex());
  write_label("", label);
  fprintf(picture.file, ", %s];\n", style);
  close_for_now();
}

static void draw_fork(sp_value subject) {
  bool variable = sp_is_free(subject);
  uint64_t id = sp_read_id(sp_node_of(subject)->field + (variable ? SP_FREE_ID : SP_CHOICE_ID));
  if (!variable) id &= UINT32_MAX; /* without the site (choices.h) */
  char label[32];
  snprintf(label, sizeof label, "%s%" PRIu64, variable ? "_x" : "?", id);
  describe(label, "shape=ellipse");
}

static void draw_value(sp_value value) {
  if (!current_vertex()) return;
  sp_text text = {0};
  sp_print_value(&text, value);
  describe(text.bytes, "shape=box, style=\"filled,rounded\", fillcolor=palegreen");
  free(text.bytes);
}

static void draw_end(const char *how) { describe(how, "fontcolor=firebrick"); }

static void write_alternative(sp_value subject, sp_value alternatives, size_t index) {
  if (!sp_is_free(subject)) {
    write_label(" ", index ? "right" : "left");
    return;
  }
  sp_value pattern = sp_alternative(alternatives, index);
  sp_text text = {0};
  if (pattern == SP_ANY_OTHER) sp_text_add(&text, "other");
  else sp_print_value(&text, pattern);
  write_label(" ", text.bytes);
  free(text.bytes);
}

static void draw_alternative(sp_value subject, sp_value alternatives, size_t index) {
  uint32_t parent = current_vertex();
  if (!parent) return;
  sp_tasks.searches[0].vertex = picture.vertices < MOST_VERTICES ? ++picture.vertices : 0;
  if (current_vertex()) {
    fprintf(picture.file, "  n%" PRIu32 " -> n%" PRIu32 " [", parent, current_vertex());
    write_alternative(subject, alternatives, index);
    fputs("];\n", picture.file);
  } else if (!picture.cut_short[parent]) {
    picture.cut_short[parent] = true;
    fprintf(picture.file, "  n%" PRIu32 " -> more%" PRIu32 " [style=dashed];\n", parent, parent);
  } else {
    return;
  }
  close_for_now();
}

static const sp_picture_hooks hooks = {draw_fork, draw_alternative, draw_value, draw_end};

bool sp_drawing_start(const char *path) {
  if (!(picture.file = sp_os_open(path, "wb"))) return false;
  sp_tasks.picture = &hooks;
  picture.vertices = 1;
  memset(picture.cut_short, 0, sizeof picture.cut_short);
  /* A vertex that is never described is a task that had not ended. */
  fputs("digraph search {\n"
        "  graph [ordering=out, ranksep=0.25];\n"
        "  node [fontname=\"Helvetica\", shape=plaintext, height=0.3, width=0.4, label=\"...\"];\n"
        "  edge [fontname=\"Helvetica\", fontsize=10, color=gray50, arrowhead=none];\n"
        "  n1;\n",
        picture.file);
  close_for_now();
  return true;
}

bool sp_drawing_stop(void) {
  if (!sp_tasks.picture) return true;
  sp_tasks.picture = NULL;
  fputs("}\n", picture.file);
  bool written = !ferror(picture.file);
  return fclose(picture.file) == 0 && written;
}
