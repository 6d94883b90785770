# The front door. Each goal first installs what it lacks, and says so.
#
#   make                 build target/release/sprite-cc
#   make run             compile and run an example
#   make test            run the tests
#   make test-python     run only those of the Python package
#   make test-levels     run every program test at each of LEVELS; make test samples the default level
#   make install         install under PREFIX (default /usr/local); make uninstall removes it
#   make dist            write a Python wheel and an archive of the compiler under target/dist
#   make dist-hosts      write those for each of HOSTS, which are other systems
#   make test-cross      run the tests of programs, integers, hosts and libraries on each of TARGETS, emulated
#   make test-browser    use the example page in headless Chromium
#   make test-editor     use the language server from Neovim, without a window
#   make test-stress     run the programs collecting at every chance, with heap checks and sanitizers
#   make test-observers  run them built with --trace, and with --profile
#   make test-size       build very large modules, and print the time and memory that takes
#   make fuzz-inputs     fuzz the front end, the readers and the back end, each for FUZZ_SECONDS
#   make test-install    check `cargo install`, `make install`, and the wheel on a path with no clang
#   make test-windows    run the compiler for Windows under Wine
#   make fuzz            test the compiler against a reference evaluator on generated PROGRAMS
#   make test-mutants    break the compiler in several ways, and see that test catch each
#   make lint            check formatting and warnings in the Rust, the C and the Python, and the layers
#   make bench           time the benchmarks against their peers

PREFIX ?= /usr/local
PROFILE ?= release
EXAMPLE ?= examples/Queens.curry
FUZZ_SECONDS ?= 1200
LEVELS ?= -O0 -O3
TARGETS ?= aarch64-linux-gnu i686-linux-gnu riscv64-linux-gnu s390x-linux-gnu wasm32-wasi \
  x86_64-w64-mingw32 thumbv7em-none-eabi
WINDOWS = x86_64-pc-windows-gnullvm
HOSTS ?= $(WINDOWS) aarch64-apple-darwin

export CARGO_TARGET_DIR := $(CURDIR)/target
CARGO_FLAGS = --locked --profile $(PROFILE)
SPRITE_CC = target/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))/sprite-cc
RUST_EXAMPLE = --manifest-path examples/rust/Cargo.toml
ROOT = $(DESTDIR)$(PREFIX)
LIBRARY_C = $(shell find lib -name '*.c')
# The library's C sees the runtime as users' C does, in one folder.
LINT_C = -std=gnu11 -O2 -Wall -Wextra -Werror -Iruntime-c -Ilib \
  $(addprefix -I,$(wildcard runtime-c/*/) lib/System/IO lib/Sprite)
RUFF = env RUFF_CACHE_DIR=target/ruff .tools/ruff/bin/ruff --config bindings/python/pyproject.toml
BOARD_C = --target=thumbv7em-none-eabi -DSP_SEMIHOSTING -isystem/usr/lib/picolibc/arm-none-eabi/include

.PHONY: all setup run test test-levels test-cross test-stress test-size test-install test-mutants
.PHONY: test-python test-browser test-editor lint-rust lint-rest dist dist-hosts test-windows
.PHONY: test-observers fuzz fuzz-inputs lint bench install uninstall clean

all: setup
	cargo build $(CARGO_FLAGS)

setup:
	@scripts/setup build

run: all
	$(SPRITE_CC) $(EXAMPLE) --run

test: setup
	@scripts/setup test
	cargo test $(CARGO_FLAGS)
	$(MAKE) test-python

test-python: all
	@scripts/setup python
	SPRITE_CC="$(CURDIR)/$(SPRITE_CC)" SPRITE_CACHE="$(CURDIR)/target/tmp/cache" \
	  PYTHONPATH="$(CURDIR)/bindings/python" python3 -m unittest discover -s tests/python

test-levels: setup
	SPRITE_TEST_LEVELS='$(LEVELS)' cargo test $(CARGO_FLAGS) --test programs

test-cross: setup
	@scripts/setup $(TARGETS)
	set -e; for target in $(TARGETS); do \
	  SPRITE_TEST_LEVELS="$${SPRITE_TEST_LEVELS:-$(LEVELS)}" SPRITE_TEST_TARGET=$$target \
	    cargo test $(CARGO_FLAGS) --test programs --test integers --test embedding --test ports; \
	  SPRITE_TEST_TARGET=$$target cargo test $(CARGO_FLAGS) --test library_outputs on_the_target; \
	done

test-browser: all
	@scripts/setup browser
	mkdir -p target/tmp
	SPRITE_CC=$(CURDIR)/$(SPRITE_CC) node --test tests/browser.mjs

test-editor: all
	@scripts/setup editor
	SPRITE_CACHE="$(CURDIR)/target/tmp/cache" PATH="$(CURDIR)/$(dir $(SPRITE_CC)):$$PATH" \
	  nvim --headless --clean -n -S tests/neovim.lua

test-stress: setup
	@scripts/setup stress
	SPRITE_TEST_CFLAGS='-DSP_STRESS -g -fsanitize=address,undefined -fno-sanitize-recover=all' \
	  SPRITE_TEST_LEVELS='-O0 -O1' SPRITE_TEST_SKIP=stress \
	  cargo test $(CARGO_FLAGS) --test programs --test integers --test embedding

test-observers: setup
	set -e; for observer in --trace --profile; do \
	  SPRITE_TEST_OBSERVER=$$observer cargo test $(CARGO_FLAGS) --test programs; \
	done

test-size: setup
	cargo test $(CARGO_FLAGS) --test size -- --ignored --nocapture --test-threads 1 --quiet

fuzz-inputs: setup
	@scripts/setup fuzz
	PATH="$(CURDIR)/.tools/fuzz/bin:$$PATH" tests/fuzz/run $(FUZZ_SECONDS)

test-install: dist
	@scripts/setup install
	cargo test $(CARGO_FLAGS) --test install -- --ignored --test-threads 1

test-windows:
	$(MAKE) dist-hosts HOSTS=$(WINDOWS)
	@scripts/setup x86_64-w64-mingw32
	cargo test $(CARGO_FLAGS) --test windows -- --ignored

fuzz: setup
	cargo test $(CARGO_FLAGS) --test differential -- --ignored --nocapture

test-mutants: setup
	@scripts/setup mutants
	tests/differential/mutants/run

lint: lint-rust lint-rest

lint-rust: all
	@scripts/setup lint
	cargo fmt --all --check
	scripts/check-imports.py
	! git grep -nE '"[^"]*_(Dict|inst|impl|def|super)#' transpiler ':!transpiler/formats/mangling.rs'
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	cargo fmt $(RUST_EXAMPLE) --check
	SPRITE_CC=$(CURDIR)/$(SPRITE_CC) cargo clippy $(CARGO_FLAGS) $(RUST_EXAMPLE) --all-targets -- -D warnings

lint-rest: setup
	@scripts/setup lint wasm32-wasi x86_64-w64-mingw32 thumbv7em-none-eabi
	git apply --check tests/differential/mutants/*/*.patch
	set -e; for compiler in clang gcc; do for file in runtime-c/*/*.c $(LIBRARY_C); do \
	  $$compiler $(LINT_C) -c $$file -o /dev/null; \
	done; done
	clang $(LINT_C) -DSP_PLAIN_OS -fsyntax-only runtime-c/os/*.c $(LIBRARY_C)
	clang $(LINT_C) -DSP_THREADS -fsyntax-only runtime-c/*/*.c $(LIBRARY_C) tests/embedding/*.c \
	  examples/firmware/main.c examples/*/host.c
	set -e; for flags in -DSP_THREADS -UNDEBUG --target=x86_64-w64-mingw32 '$(BOARD_C)'; do \
	  clang $(LINT_C) -DSP_LIBRARY $$flags -fsyntax-only runtime-c/os/*.c runtime-c/library/*.c $(LIBRARY_C); \
	done
	gcc $(LINT_C) -DSP_LIBRARY -fsyntax-only runtime-c/os/*.c runtime-c/library/*.c
	clang $(LINT_C) --target=x86_64-w64-mingw32 -fsyntax-only runtime-c/*/*.c $(LIBRARY_C)
	clang $(LINT_C) $(BOARD_C) -fsyntax-only runtime-c/*/*.c $(LIBRARY_C)
	clang $(LINT_C) -DSP_NARROW_LIMBS -fsyntax-only runtime-c/numbers/*.c
	scripts/check-layers
	! git grep -nE 'std::os::|libc::[^cmf]' transpiler ':!transpiler/host/platform'
	set -e; for file in $$(git ls-files '*.js' '*.mjs'); do node --check $$file; done
	git ls-files -z '*.py' | xargs -0 $(RUFF) check
	$(RUFF) format --check bindings/python tests/python examples/python
	git ls-files -z '*.py' | PYTHONPATH=.tools/mypy \
	  xargs -0 -r python3 -m mypy --strict --cache-dir target/mypy

bench: all
	@scripts/setup bench
	python3 bench/run.py

dist: setup
	@scripts/setup dist
	scripts/dist.py $$(rustc --print host-tuple)

dist-hosts: setup
	@scripts/setup dist $(addprefix rust:,$(HOSTS))
	scripts/dist.py $(HOSTS)

install: all
	install -d "$(ROOT)/bin" "$(ROOT)/lib/sprite-cc" "$(ROOT)/share/man/man1"
	install -m 755 $(SPRITE_CC) "$(ROOT)/bin/sprite-cc"
	install -m 755 scripts/run-wasi.mjs "$(ROOT)/lib/sprite-cc/run-wasi.mjs"
	install -m 644 docs/sprite-cc.1 "$(ROOT)/share/man/man1/sprite-cc.1"

uninstall:
	rm -rf "$(ROOT)/bin/sprite-cc" "$(ROOT)/lib/sprite-cc" "$(ROOT)/share/man/man1/sprite-cc.1"

clean:
	rm -rf target .tools
