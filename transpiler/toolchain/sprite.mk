# Written by `sprite-cc --runtime`. Include it, and link each program with the runtime's objects:
#
#   prog: prog.c $(SPRITE_OBJECTS)
#   	$(CC) $(SPRITE_CFLAGS) $(CFLAGS) $^ $(SPRITE_LIBS) -o $@

SPRITE_RUNTIME := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
SPRITE_SOURCES := $(addprefix $(SPRITE_RUNTIME)/,@SOURCES@)
SPRITE_HEADERS := $(addprefix $(SPRITE_RUNTIME)/,@HEADERS@)
SPRITE_OBJECTS := $(SPRITE_SOURCES:.c=.o)
SPRITE_CFLAGS := -O3 -flto -ffp-contract=off -fno-math-errno -I$(SPRITE_RUNTIME)
SPRITE_LIBS := -lm

ifeq ($(origin CC),default)
CC := clang
endif

# A pattern rule, so that it does not become the default goal.
$(SPRITE_RUNTIME)/%.o: $(SPRITE_RUNTIME)/%.c $(SPRITE_HEADERS)
	$(CC) $(SPRITE_CFLAGS) $(CFLAGS) -c $< -o $@
