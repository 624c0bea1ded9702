# A thin front for CMake: each preset of CMakePresets.json builds in build/PRESET.
# Targets install the Debian and Python packages that they lack, and say so first.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
FUZZ_SECONDS ?= 600

install_lists = scripts/install-packages.sh $(1:%=scripts/packages/%.txt)
bin := build/venv/bin
npm_bin := node_modules/.bin
js_files := js playground tests/js tests/playground bench/engines/javascript eslint.config.js
ctest := ctest -j $(JOBS) --output-on-failure --no-tests=error --test-dir
pytest := $(bin)/pytest -q --tb=short -n $(JOBS) -o cache_dir=build/pytest
say = @printf '\n== %s: %s\n' $@ "$(1)"
command = HAYRAKE=$(CURDIR)/build/$(1)/hayrake
build = cmake --preset $(1) --log-level=WARNING >/dev/null && \
        cmake --build build/$(1) -j $(JOBS) $(addprefix --target ,$(2))

# A sanitizer's default exit status is 1, which the command uses for "no match".
export ASAN_OPTIONS ?= exitcode=99
export UBSAN_OPTIONS ?= exitcode=99:print_stacktrace=1

suites := test-c test-cli test-python test-docs test-compatibility
slow_suites := test-asan test-tsan test-kernels test-fuzz test-spark test-package
spark_tests := tests/python/test_spark.py
install_tests := tests/python/test_install.py

.NOTPARALLEL:
.PHONY: all demo install package wheel js playground test test-plan $(suites) test-slow \
        $(slow_suites) test-wheel test-js test-ports test-large fuzz coverage lint lint-js format \
        bench bench-quick clean gcc-build python-build needs-build needs-test needs-test-slow \
        needs-lint needs-js needs-bench

all: needs-build
	$(call build,release)

demo: all
	build/release/hayrake find -f examples/words.txt examples/story.txt

# The loader finds a library under /usr/local only through its cache, which only root may renew.
install: all
	cmake --install build/release --prefix $(PREFIX)
	@if [ -z "$(DESTDIR)" ] && [ -w /etc/ld.so.cache ]; then /sbin/ldconfig; fi

package: all
	@$(call install_lists,package)
	cd build/release && cpack -B $(CURDIR)/dist && \
	    cpack -B $(CURDIR)/dist --config CPackSourceConfig.cmake

wheel: needs-build
	@$(call install_lists,wheel wheel.pip)
	scripts/make-wheel.sh

js: needs-js
	cmake --build build/js -j $(JOBS)
	node js/build.js build/js/hayrake.wasm

playground: js
	node playground/build.js

test: test-plan $(suites)
	$(call say,all passed; CONTRIBUTING.md lists the slower suites)

test-plan:
	@echo "This installs what the tests lack, builds in build/, and runs $(words $(suites)) suites:"
	@echo "$(suites). It takes three to six minutes on two cores."

test-c: gcc-build
	$(call say,the library)
	$(ctest) build/gcc

test-cli: gcc-build
	$(call say,the command)
	$(call command,gcc) $(pytest) tests/cli

test-python: gcc-build python-build
	$(call say,the Python package)
	$(call command,gcc) $(pytest) --dist loadfile tests/python \
	    --ignore $(spark_tests) --ignore $(install_tests)

test-docs: gcc-build python-build
	$(call say,the examples and links of the manual)
	$(call command,gcc) $(pytest) tests/docs

test-compatibility: gcc-build python-build
	$(call say,programs and saved matchers of release 1.0)
	$(call command,gcc) $(pytest) --dist loadfile tests/compatibility

test-slow: $(slow_suites)

test-asan: needs-test-slow
	$(call say,the library and the command under ASan and UBSan)
	$(call build,asan)
	$(ctest) build/asan
	$(call command,asan) HAYRAKE_SANITIZED=1 $(pytest) tests/cli

test-tsan: needs-test-slow
	$(call say,threads under TSan)
	$(call build,tsan,threads_tests)
	$(ctest) build/tsan -L threads

test-kernels: needs-test-slow
	$(call say,NEON and AVX-512 under emulation)
	$(call build,neon) && $(ctest) build/neon
	$(call build,avx512) && $(ctest) build/avx512
	cmp build/neon/tests/kernel/samples.hrk build/avx512/tests/kernel/samples.hrk

test-fuzz: needs-test-slow
	$(call say,each fuzz target for a few seconds)
	$(call build,fuzz,fuzzers)
	$(ctest) build/fuzz -L fuzz

test-spark: needs-test-slow gcc-build python-build
	$(call say,hayrake.spark and its page of the manual)
	$(call command,gcc) $(pytest) --dist loadfile $(spark_tests)

test-package: needs-test-slow gcc-build python-build
	$(call say,each way to install and the exported symbols)
	$(call command,gcc) $(pytest) --dist loadfile tests/package $(install_tests)

# The wheel, with the oldest pandas, pyarrow and PySpark that it claims.
test-wheel: needs-test-slow wheel
	scripts/test-old-packages.sh

# Results are compared with the command's, and the playground's programs are run in each language.
test-js: gcc-build python-build playground
	@$(call install_lists,browser)
	$(call command,gcc) node --test --test-concurrency=$(JOBS) --test-reporter=spec \
	    tests/js/*.test.js tests/playground/*.test.js

# Windows, 32-bit x86, musl, macOS and clang-cl; ARGS names some of them.
test-ports: needs-test-slow
	@$(call install_lists,ports ports.pip)
	JOBS=$(JOBS) scripts/test-ports.sh $(ARGS)

# Needs minutes and gigabytes, so it is no part of `test`.
test-large: gcc-build
	$(call build,gcc,large_test)
	build/gcc/tests/large_test
	$(call command,gcc) $(bin)/pytest -q -o cache_dir=build/pytest tests/large

fuzz: needs-test-slow
	$(call build,fuzz,fuzzers)
	scripts/fuzz.sh $(FUZZ_SECONDS) $(ARGS)

coverage: needs-test
	@$(call install_lists,coverage.pip)
	$(call build,coverage)
	find build/coverage -name '*.gcda' -delete
	$(ctest) build/coverage
	$(call command,coverage) $(pytest) tests/cli
	mkdir -p build/coverage/report
	$(bin)/gcovr build/coverage --filter src/ --filter cli/ --filter lists/ \
	    --merge-mode-functions=separate \
	    --gcov-ignore-parse-errors=suspicious_hits.warn_once_per_file \
	    --txt --print-summary --html-details build/coverage/report/index.html

lint: needs-lint lint-js
	scripts/c-files.sh | xargs clang-format --dry-run -Werror
	scripts/check_dependencies.py
	$(bin)/ruff check .
	$(bin)/ruff format --check .
	$(bin)/mypy
	$(call build,gcc)
	$(call build,asan)
	run-clang-tidy -quiet -j $(JOBS) -p build/asan >build/tidy.log 2>&1 || \
	    { grep -v -e '^clang-tidy' -e ' generated\.$$' build/tidy.log; exit 1; }

lint-js: needs-lint needs-js
	$(npm_bin)/prettier --check --log-level=warn $(js_files)
	$(npm_bin)/eslint $(js_files)
	$(npm_bin)/tsc -p js --noEmit
	$(npm_bin)/tsc -p playground --noEmit
	clang-tidy --quiet --checks='clang-diagnostic-*' -p build/js js/native/*.c src/simd/wasm.c

format: needs-lint needs-js
	$(npm_bin)/prettier --write --log-level=warn $(js_files)
	scripts/c-files.sh | xargs clang-format -i
	$(bin)/ruff check --fix-only .
	$(bin)/ruff format .

bench: needs-bench
	python3 bench/run.py $(ARGS)

bench-quick: needs-bench
	python3 bench/run.py --quick $(ARGS)

clean:
	rm -rf build dist js/dist node_modules

gcc-build: needs-test
	$(call say,building the library and the command with their tests)
	$(call build,gcc)

python-build: needs-test
	$(call say,building the Python package into build/venv)
	PATH="$(CURDIR)/$(bin):$$PATH" pip install -q --disable-pip-version-check \
	    --no-build-isolation --no-deps --config-settings build-dir=build/python .

needs-build:
	@$(call install_lists,build cli)

needs-test:
	@$(call install_lists,build cli test test.pip)

needs-test-slow: needs-test
	@$(call install_lists,package test-slow test-slow.pip)

needs-lint: needs-test-slow
	@$(call install_lists,lint)

needs-js: node_modules/.package-lock.json
	@$(call install_lists,build js)
	cmake -S js -B build/js -G Ninja --log-level=WARNING >/dev/null

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { echo "Install Node 20.19 or later, with npm, first." >&2; exit 1; }
	npm ci --ignore-scripts --no-audit --no-fund

needs-bench:
	@$(call install_lists,build cli js bench)
