# build, run, test, install, wheel and dist need only Go. docs/architecture.md says what the others need.
export CGO_ENABLED := 0

SEARCH := bin/search$(shell go env GOEXE)
LINT := bin/golangci-lint
LINT_VERSION := v2.15.0
PYTHON_SOURCES := plugins/examples/python/polarsearch.py plugins/examples/python/strategy.py \
	host/internal/function/forms/check.py tools/crosscheck/crosscheck.py \
	host/cmd/search/testdata/standin/sage configs/spaces/polar.py configs/spaces/window.py
FLAKE8 ?= flake8
MYPY ?= mypy
# The runs of mypy have different options, and the cache of one gives false errors in another.
MYPY_FLAGS := --strict --no-incremental
FUZZTIME := 3m

# Many tests wait for other processes, so more of them run at once than there may be cores. `make lint` runs vet.
TEST_FLAGS := -parallel 4 -vet=off
# Most of a first `make test` is compiling. It needs no debugging information, and no inlining
# in the libraries that the tests spend little time in, which then compile a third sooner.
COLD_LIBRARIES := net crypto vendor go debug codeberg.org github.com golang.org gonum.org google.golang.org
QUICK_BUILD := -gcflags=all=-dwarf=false $(foreach root,$(COLD_LIBRARIES),'-gcflags=$(root)/...=-dwarf=false -l')

.PHONY: build run test test-python test-arm64 api integration lint generate generate-records record fuzz bench crosscheck install wheel site dist clean

build:
	go build -trimpath -o $(SEARCH) ./host/cmd/search

run: build
	$(SEARCH) --config configs/m7.toml

test:
	go test $(TEST_FLAGS) $(QUICK_BUILD) -short ./...

test-python:
	go test -C tools ./dist
	.ci/python.sh

test-arm64:
	.ci/arm64.sh

api:
	go test -C tools ./api
	go run -C tools ./api

# This runs every test, the slow ones too, compiled as the program is.
integration:
	go test $(TEST_FLAGS) -tags integration -count=1 -timeout 15m ./...

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

lint: $(LINT)
	go vet -tags integration ./...
	go vet -C tools ./...
	$(LINT) run ./...
	cd tools && ../$(LINT) run ./...
	$(FLAKE8) configs plugins host tools python
	$(MYPY) $(MYPY_FLAGS) --ignore-missing-imports $(PYTHON_SOURCES)
	# This script needs the real Sage, so it is checked apart from the tests' stand-in.
	$(MYPY) $(MYPY_FLAGS) --ignore-missing-imports tools/crosscheck/criteria.py
	$(MYPY) $(MYPY_FLAGS) python

generate:
	for dir in kernel/wht kernel/lanes kernel/gf2 kernel/sliced algebra/fold search/guard; do \
		go run -C tools ./asm -set $${dir#*/} -pkg $${dir#*/} \
			-out ../core/internal/$$dir/kernels_amd64.s -stubs ../core/internal/$$dir/kernels_amd64.go || exit; \
	done
	go run -C tools ./neon
	go run -C tools ./proto
	$(MAKE) generate-records

generate-records:
	go test ./host/internal/run/records -run IndexIsFresh -count 1 -write
	go run -C tools ./records

# make record NAME=oai/n12 RUN=runs/mine stores a run's result beside its config, records/oai/n12.toml.
record: build
	test -f "records/$(NAME).toml"
	$(SEARCH) verify --quick "$(RUN)/best.json"
	run="$$(cd "$(RUN)" && pwd)" && go run -C tools ./records -store "$(NAME)" -run "$$run"
	$(MAKE) generate-records

fuzz:
	for target in function/forms:FuzzDigits function/forms:FuzzANF function/forms:FuzzAnyForm function/forms:FuzzTable function/forms:FuzzExpression \
			function/forms:FuzzField function/forms:FuzzSBox function/forms:FuzzLine run/config:FuzzParse run/store:FuzzResult \
			function/checkpoint:FuzzCheckpoint; do \
		go test ./host/internal/$${target%:*} -run '^$$' -fuzz $${target#*:} -fuzztime $(FUZZTIME) -fuzzminimizetime 100x || exit; \
	done
	go test ./core/immunity -run '^$$' -fuzz FuzzIteration -fuzztime $(FUZZTIME) -fuzzminimizetime 100x

bench: build site
	$(CC) -O2 -o bin/m4ri tools/bench/m4ri/rank.c -lm4ri -lm
	go build -C tools -o ../bin/bench ./bench
	bin/bench -base "$(BASE)" $(SEARCH) bin/m4ri $(PARTS)

crosscheck: build site
	cp tools/crosscheck/package.sage bin/site
	PYTHONPATH="$(CURDIR)/bin/site" sage bin/site/package.sage
	# Not every Sage has `sage -python`, but each can name its Python.
	"$$(sage -c 'import sys; print(sys.executable)')" tools/crosscheck/criteria.py $(SEARCH)
	python3 tools/crosscheck/crosscheck.py $(SEARCH) records

install:
	go install -trimpath ./host/cmd/search

wheel:
	go run -C tools ./dist -wheel ../dist

# This installs the Python package into bin/site, for the targets that call it.
site:
	rm -rf bin/site
	go run -C tools ./dist -wheel ../bin/site
	python3 -m pip install --quiet --no-index --target bin/site bin/site/*.whl

dist:
	go run -C tools ./dist

clean:
	rm -rf bin dist
