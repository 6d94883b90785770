/* Calls examples/Queens.curry as a library. */
#include <stdio.h>

#include "queens.h"

int main(void) {
  queens_search_t *search = queens_queens(6);
  for (queens_List_Int board; queens_queens_next(search, &board) == QUEENS_VALUE;) {
    for (size_t row = 0; row < board.length; row++) printf("%c", (int)('a' + board.items[row] - 1));
    printf("\n");
  }
  const char *error = queens_search_error(search);
  if (error) fprintf(stderr, "%s\n", error);
  int status = error != NULL;
  queens_search_free(search);
  return status;
}
