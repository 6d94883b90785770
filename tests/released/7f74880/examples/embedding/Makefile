# Builds ./host with the compiler of this checkout, or else an installed one.
SPRITE_CC ?= $(firstword $(wildcard ../../target/release/sprite-cc) $(shell command -v sprite-cc) sprite-cc)

all: host

include build/runtime/sprite.mk

# SP_EMBED leaves out the generated `main`.
host: host.c build/triples.c $(SPRITE_OBJECTS)
	$(CC) $(SPRITE_CFLAGS) $(CFLAGS) -DSP_EMBED $^ $(SPRITE_LIBS) -o $@

build/triples.c: Triples.curry build/runtime/sprite.mk
	$(SPRITE_CC) $< -o $@

build/runtime/sprite.mk: $(SPRITE_CC)
	$(SPRITE_CC) --runtime $(@D)

clean:
	rm -rf build host

.PHONY: all clean
