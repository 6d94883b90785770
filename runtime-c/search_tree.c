#include "search_tree.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "print.h"
#include "symbols.h"
#include "tasks.h"
#include "variables.h"

/* Vertices are numbered from 1. A task beyond the edge of the picture has vertex 0. */
enum { MOST_VERTICES = 300, LONGEST_LABEL = 40 };

bool sp_drawing;
static FILE *file;
static uint32_t vertices;
static bool cut_short[MOST_VERTICES + 1];

/* An endless search is ended from outside, so a file that can be rewritten is kept complete: each
 * statement overwrites the closing brace, and is longer than it. */
static void close_for_now(void) {
  long end = ftell(file);
  if (end < 0) return;
  fputs("}\n", file);
  fflush(file);
  fseek(file, end, SEEK_SET);
}

bool sp_drawing_start(const char *path) {
  if (!(file = fopen(path, "w"))) return false;
  sp_drawing = true;
  vertices = 1;
  memset(cut_short, 0, sizeof cut_short);
  /* A vertex that is never described is a task that had not ended. */
  fputs("digraph search {\n"
        "  graph [ordering=out, ranksep=0.25];\n"
        "  node [fontname=\"Helvetica\", shape=plaintext, height=0.3, width=0.4, label=\"...\"];\n"
        "  edge [fontname=\"Helvetica\", fontsize=10, color=gray50, arrowhead=none];\n"
        "  n1;\n",
        file);
  close_for_now();
  return true;
}

bool sp_drawing_stop(void) {
  if (!sp_drawing) return true;
  sp_drawing = false;
  fputs("}\n", file);
  bool written = !ferror(file);
  return fclose(file) == 0 && written;
}

static uint32_t current_vertex(void) { return sp_depth == 0 ? sp_searches[0].vertex : 0; }

static void write_label(const char *margin, const char *label) {
  fprintf(file, "label=\"%s", margin);
  size_t length = 0;
  for (; *label && (length < LONGEST_LABEL || (*label & 0xc0) == 0x80); label++, length++) {
    if (*label == '"' || *label == '\\') fputc('\\', file);
    fputc(*label, file);
  }
  fputs(*label ? "...\"" : "\"", file);
}

static void describe(const char *label, const char *style) {
  if (!current_vertex()) return;
  fprintf(file, "  n%" PRIu32 " [", current_vertex());
  write_label("", label);
  fprintf(file, ", %s];\n", style);
  close_for_now();
}

void sp_draw_fork(sp_value subject) {
  bool variable = sp_is_free(subject);
  uint64_t id = sp_read_id(sp_node_of(subject)->field + (variable ? SP_FREE_ID : SP_CHOICE_ID));
  char label[32];
  snprintf(label, sizeof label, "%s%" PRIu64, variable ? "_x" : "?", id);
  describe(label, "shape=ellipse");
}

void sp_draw_value(sp_value value) {
  if (!current_vertex()) return;
  sp_text text = {0};
  sp_print_value(&text, value);
  describe(text.bytes, "shape=box, style=\"filled,rounded\", fillcolor=palegreen");
  free(text.bytes);
}

void sp_draw_end(const char *how) { describe(how, "fontcolor=firebrick"); }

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

void sp_draw_alternative(sp_value subject, sp_value alternatives, size_t index) {
  uint32_t parent = current_vertex();
  if (!parent) return;
  sp_searches[0].vertex = vertices < MOST_VERTICES ? ++vertices : 0;
  if (current_vertex()) {
    fprintf(file, "  n%" PRIu32 " -> n%" PRIu32 " [", parent, current_vertex());
    write_alternative(subject, alternatives, index);
    fputs("];\n", file);
  } else if (!cut_short[parent]) {
    cut_short[parent] = true;
    fprintf(file, "  n%" PRIu32 " -> more%" PRIu32 " [style=dashed];\n", parent, parent);
  } else {
    return;
  }
  close_for_now();
}
