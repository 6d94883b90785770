/* A C program that runs a Curry search: it takes a few values, and starts again with another input. */
#include <stdio.h>
#include <stdlib.h>

#include "sprite_embed.h"

static int side(sp_value triangle, unsigned index) {
  return (int)sp_to_int(sp_field(triangle, index));
}

/* The search never ends, but it runs only within `sp_next`. */
static bool show_triangles(char *least, int count) {
  /* As on a command line. Depth first, the smallest hypotenuse comes first. */
  char *arguments[] = {"triples", least, "+RTS", "--search", "dfs"};
  sp_status status = sp_start(5, arguments) ? SP_VALUE : SP_ERROR;
  printf("from %s:\n", least);
  sp_value triangle;
  while (status == SP_VALUE && count-- > 0 && (status = sp_next(&triangle)) == SP_VALUE) {
    char *text = sp_show(triangle);
    printf("  %s has area %d\n", text, side(triangle, 0) * side(triangle, 1) / 2);
    free(text);
  }
  if (status == SP_ERROR) fprintf(stderr, "%s\n", sp_error_message());
  sp_stop();
  return status != SP_ERROR;
}

int main(void) {
  return show_triangles("1", 3) && show_triangles("100", 2) ? EXIT_SUCCESS : EXIT_FAILURE;
}
