/* Firmware that solves a puzzle between its other duties, in a heap of its own choosing. */
#include <stdio.h>

#include "sprite_embed.h"

static char heap[32 * 1024];

static void print_board(sp_value columns) {
  for (; sp_constructor_index(columns) == 1; columns = sp_field(columns, 1))
    printf(" %d", (int)sp_to_int(sp_field(columns, 0)));
  putchar('\n');
}

static void place_queens(int size) {
  printf("%d queens:", size);
  sp_value board;
  sp_status status = sp_start(0, NULL) && sp_give(sp_from_int(size)) ? SP_PAUSED : SP_ERROR;
  while (status == SP_PAUSED) {
    /* This is the place to read a sensor, or to feed the watchdog. */
    status = sp_next_within(1000, &board);
  }
  if (status == SP_VALUE) print_board(board);
  else puts(status == SP_END ? " no solution" : " out of memory");
  sp_stop();
}

int main(void) {
  sp_set_heap(heap, sizeof heap);
  place_queens(3);
  place_queens(5000);
  place_queens(8);
  return 0;
}
