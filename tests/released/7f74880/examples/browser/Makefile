# `make serve` builds the page and serves it at http://127.0.0.1:8000. It needs npm, and clang's files
# for wasm32-wasi.
SPRITE_CC ?= $(firstword $(wildcard ../../target/release/sprite-cc) $(shell command -v sprite-cc) sprite-cc)

all: boards.wasm node_modules

boards.wasm: Boards.curry
	$(SPRITE_CC) $< --embed --goal boards --target wasm32-wasi -o $@

node_modules: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@

serve: all
	python3 -m http.server --bind 127.0.0.1 8000

clean:
	rm -rf boards.wasm node_modules

.PHONY: all serve clean
