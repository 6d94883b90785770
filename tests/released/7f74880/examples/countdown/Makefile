# Builds ./countdown with the compiler of this checkout, or else an installed one.
SPRITE_CC ?= $(firstword $(wildcard ../../target/release/sprite-cc) $(shell command -v sprite-cc) sprite-cc)

all: countdown

# SPRITE_CFLAGS, SPRITE_LIBS, SPRITE_OBJECTS and the rule for the objects.
include build/runtime/sprite.mk
# The modules that build/countdown.c was made from.
-include build/countdown.d

countdown: build/countdown.c $(SPRITE_OBJECTS)
	$(CC) $(SPRITE_CFLAGS) $(CFLAGS) $^ $(SPRITE_LIBS) -o $@

build/countdown.c: Main.curry build/runtime/sprite.mk
	$(SPRITE_CC) $< -o $@ --depfile build/countdown.d

build/runtime/sprite.mk: $(SPRITE_CC)
	$(SPRITE_CC) --runtime $(@D)

clean:
	rm -rf build countdown

.PHONY: all clean
