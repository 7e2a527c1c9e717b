# Every target installs what it needs first (scripts/setup.sh).

export PATH := $(CURDIR)/.tools/bin:$(CURDIR)/node_modules/.bin:$(PATH)
# With large pages of memory, Rust's compiler needs about a tenth less time. Only Linux has them.
ifeq ($(shell uname),Linux)
export MALLOC_CONF ?= thp:always,metadata_thp:always
endif
PORT ?= 8080
# Recordings, their scorer and the peers. They are no part of the project, and no test needs them.
SHARED ?= ../shared
PAGES := pumzi-app pumzi-web pumzi-supervising $(shell sed -n 's/^name = "\(pumzi-.*\)"/\1/p' pages/*/Cargo.toml)
# All else. What draws a page is tested in a browser alone, which spares a native build of Leptos.
NATIVE := --workspace $(PAGES:%=--exclude %)

# `env` makes the PATH above hold in the old make that macOS ships, too.
RUN := env
# Trunk takes only "true" or "false" for NO_COLOR, where the convention is any value.
TRUNK := $(RUN) $(if $(NO_COLOR),NO_COLOR=true) trunk
# Each new Rust brings new lints. They fail the build on a build machine, and only warn a newcomer whose Rust is newer
# than any that the code has been linted with.
IS_LINTED_RUST = $(RUN) rustc --version | grep -qE '^rustc 1\.9[56]\.'
LINTS = $$(if [ -n "$$CI" ] || $(IS_LINTED_RUST); then echo --deny=warnings; else echo --cap-lints=warn; fi)

.PHONY: dev run phone dist test lint test-rust test-browser test-programs bench accuracy train setup-test
.NOTPARALLEL:

## Serves the app on this computer.
run: dist
	node scripts/serve.mjs --port $(PORT)

## Serves a debug build, and shows each saved change.
dev:
	scripts/setup.sh build
	$(TRUNK) serve --port $(PORT) --dist target/site/dev

## Serves the app over HTTPS to a phone on the same network.
phone: dist
	node scripts/serve.mjs --port $(PORT) --phone

## Writes the release build to dist/.
dist:
	scripts/setup.sh build
	$(TRUNK) build --release --log warn

## Runs every check. The browser tests often wait for a count, so the others run beside them in the time that they leave.
test: test-programs
	nice -n 19 $(MAKE) lint test-rust >target/checks.log 2>&1 & \
	$(RUN) playwright test; browser=$$?; \
	wait $$!; others=$$?; cat target/checks.log; \
	echo "Browser tests: exit $$browser. Lint and Rust tests: exit $$others."; [ $$browser$$others = 00 ]

# The pages have no tests to lint. Under the release build's profile, their macros need not be compiled again.
lint: setup-test
	$(RUN) cargo fmt --all --check
	$(RUN) cargo fmt --check --manifest-path train/Cargo.toml
	$(RUN) rustfmt --check --edition 2024 scripts/wasm-bindgen.rs
	$(RUN) prettier --check --log-level warn "**/*.{js,mjs,ts}"
	$(RUN) eslint --max-warnings 0
	$(RUN) tsc
	node scripts/circles.mjs
	@! grep -rn '#\[test\]' src pages crates/pumzi-web crates/pumzi-supervising || { echo "This test would never run: move its logic to pumzi-show."; exit 1; }
	$(RUN) tsc --project web/worker
	$(RUN) cargo clippy --locked --all-targets $(NATIVE) -- $(LINTS)
	$(RUN) cargo clippy --locked --profile wasm-release --target wasm32-unknown-unknown $(PAGES:%=-p %) -p pumzi-detector -- $(LINTS)

# The tests on outside data are reported as ignored where there is none.
test-rust: setup-test
	$(RUN) SHARED=$(SHARED) cargo test --locked $(NATIVE) $(if $(wildcard $(SHARED)/data),-- --include-ignored)

test-browser: test-programs
	$(RUN) playwright test

# The browser tests run `pumzi` too. Built by itself it would get other features, and all of it would compile again.
test-programs: dist
	$(RUN) cargo test --locked $(NATIVE) --no-run --quiet & \
	scripts/setup.sh test; setup=$$?; wait $$! && exit $$setup

## Prints every budget beside its measured value.
bench: setup-test dist
	$(RUN) cargo build --locked --release -p pumzi-cli
	SHARED=$(SHARED) node scripts/bench.mjs

## Scores the command, and its peers, on recordings.
accuracy:
	SHARED=$(SHARED) scripts/accuracy.sh

## Rebuilds the judge's weights from seeds. One thread fits them, so that they come out the same each time.
train:
	RAYON_NUM_THREADS=1 cargo run --locked --release --manifest-path train/Cargo.toml -- \
		weights crates/pumzi-core/src/count/judge

setup-test:
	scripts/setup.sh test
