# `make reproduce` and `make test` need only Rust. The targets that need Python 3.11 or later
# install what they use into virtual environments of their own.

CARGO ?= cargo
PYTHON ?= python3
NVEP = $(CARGO) run --quiet --release --locked --bin nvep --
PIP = .venv-python/bin/pip --quiet --disable-pip-version-check
BINARY = $(or $(CARGO_TARGET_DIR),target)/release/nvep
LINUX = $(filter Linux,$(shell uname -s))
# Passed through the environment, so that the shell never parses the path.
export INSTANCES

.PHONY: build reproduce replicate benchmark records instances test wheel licenses test-python bench-python test-long cross-check lint bench bench-peers

build:
	$(CARGO) build --release --locked --bin nvep

# INSTANCES=DIR uses the fleets in DIR in place of the stand-ins.
reproduce: build
	@$(NVEP) reproduce --experiment experiments/paper.toml \
		--replication results/replication/summary.json $${INSTANCES:+--instances "$$INSTANCES"}

replicate: build
	$(NVEP) run experiments/replication.toml --out results/replication --fresh
	$(NVEP) claims results/replication
	cp results/replication/summary.json crates/nvep-report/data/replication.json

# Renews the table, the figure and the gaps of docs/benchmark.md. A figure of all solvers is too crowded.
benchmark: build
	$(NVEP) run experiments/benchmark.toml --out results/benchmark --fresh
	$(NVEP) report results/benchmark
	$(NVEP) report results/benchmark --out results/benchmark/selected \
		$(addprefix --solver=,mfwa ils sa ga hill tbvls priority random) >/dev/null
	cp results/benchmark/report/gaps.csv results/benchmark/selected/gap-by-size.svg docs/benchmark/
	{ sed '/^<!-- begin/q' docs/benchmark.md && echo && cat results/benchmark/report/overview.md && echo && \
		sed -n '/^<!-- end/,$$p' docs/benchmark.md; } >results/benchmark/page.md
	mv results/benchmark/page.md docs/benchmark.md

# After a change to the paper's experiment: what `nvep reproduce` compares its runs with.
records:
	cut -d, -f1-6,8,9 results/paper/runs.csv results/paper/doe.csv >crates/nvep-report/data/records.csv

# A stand-in's label is its seed and its size.
instances: build
	for label in 1-10 2-10 3-10 4-9 5-10 6-10 7-10 8-10 9-10 10-10 11-10 12-14 13-19 14-10; do \
		$(NVEP) generate lognormal --sigma 0.5 --vehicles $${label#*-} --seed $${label%-*} \
			--out experiments/instances/$$label.csv || exit; \
	done

test:
	$(CARGO) test --locked

# Builds the wheel in dist/, and installs it beside the libraries that the examples use.
# On Linux, zig links the wheel against glibc 2.17, so that pip accepts it on older clusters.
# PROFILE=dist optimises every dependency, as a release does.
wheel: .venv-wheel/installed .venv-python/installed
	rm -f dist/nvep-*.whl
	PATH="$$PWD/.venv-wheel/bin:$$PATH" maturin build --quiet --profile $(or $(PROFILE),release) --out dist \
		$(if $(LINUX),--zig --compatibility manylinux2014)
	$(if $(LINUX),.venv-wheel/bin/auditwheel show dist/nvep-*.whl | grep '"manylinux_2_17_')
	$(PIP) uninstall --yes nvep
	$(PIP) install dist/nvep-*.whl

# After a change to Cargo.lock. Needs `cargo install --locked --features cli cargo-about`.
licenses:
	$(CARGO) fetch --locked
	$(CARGO) about generate --frozen --fail --manifest-path crates/nvep-python/Cargo.toml \
		--config scripts/licenses/about.toml --output-file THIRD-PARTY-LICENSES.txt scripts/licenses/template.hbs

test-python: wheel
	.venv-python/bin/pytest --quiet

bench-python: wheel build
	OPENBLAS_NUM_THREADS=1 .venv-python/bin/python scripts/bench_python.py "$(BINARY)"

test-long:
	$(CARGO) test --release --locked -p nvep-solvers --tests -- --ignored

cross-check: .venv-check/installed
	$(CARGO) build --locked --bin nvep
	.venv-check/bin/python scripts/cross_check.py "$(subst /release/,/debug/,$(BINARY))"

lint: .venv-check/installed
	$(CARGO) fmt --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked
	.venv-check/bin/ruff check .
	.venv-check/bin/ruff format --check .
	.venv-check/bin/mypy scripts examples/python crates/nvep-python/python/nvep

# BENCH=exact, metaheuristics, kernels or harness runs that one alone.
bench:
	$(CARGO) bench --locked --bench '$(or $(BENCH),*)'

bench-peers: build .venv-peers/installed
	OPENBLAS_NUM_THREADS=1 .venv-peers/bin/python scripts/bench_peers.py "$(BINARY)"
	.venv-peers/bin/python scripts/bench_exact_peers.py "$(BINARY)"

.venv-%/installed: scripts/requirements-%.txt
	$(PYTHON) -m venv .venv-$*
	.venv-$*/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@
