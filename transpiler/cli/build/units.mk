# Written by `sprite-cc --units`. Include it after sprite.mk, and build with `make -j`:
#
#   prog: $(SPRITE_UNIT_OBJECTS) $(SPRITE_OBJECTS)
#   	$(CC) $(SPRITE_CFLAGS) $(CFLAGS) $^ $(SPRITE_LIBS) -o $@

SPRITE_UNIT_FOLDER := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
SPRITE_UNITS := $(addprefix $(SPRITE_UNIT_FOLDER)/,@UNITS@)
SPRITE_UNIT_OBJECTS := $(SPRITE_UNITS:.c=.o)
SPRITE_COMPACT_OBJECTS := $(addprefix $(SPRITE_UNIT_FOLDER)/,@COMPACT@)

# Without -fno-lto, all the work would be left to the linker, on one core.
$(SPRITE_UNIT_FOLDER)/%.o: $(SPRITE_UNIT_FOLDER)/%.c $(SPRITE_HEADERS)
	$(CC) $(SPRITE_CFLAGS) -fno-lto $(if $(filter $@,$(SPRITE_COMPACT_OBJECTS)),-O0) $(CFLAGS) -c $< -o $@
