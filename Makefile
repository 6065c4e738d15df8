# Tools are built from their own module files, to keep them out of go.mod.
tool = go tool -modfile=$(CURDIR)/.ci/tools/$(1).mod $(2)

# Sets $scratch to a folder that goes when the recipe's line ends.
with_scratch = scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT
go_build = CGO_ENABLED=0 go build -trimpath
# Debian's Python, which sees Debian's packages.
PYTHON ?= /usr/bin/python3
npm_install = npm ci --ignore-scripts --include=dev
npm_packages = clients/typescript/node_modules/.package-lock.json

.PHONY: build test test-race test-integration system-packages parquet-gdal current-python lint lint-go

build:
	$(go_build) -o bin/hammock ./cmd/hammock

test:
	go test ./...

test-race:
	go test -race -timeout 30m ./...

# Adds the tests that need more than Go. Go's cache cannot see what they read.
test-integration: system-packages parquet-gdal current-python
	go test -tags integration -count 1 -timeout 40m ./...

debian_packages = chromium flake8 fonts-dejavu-core gcc gdal-bin git haproxy libprotobuf-dev mypy \
	mypy-protobuf osmium-tool proj-bin protobuf-compiler protobuf-compiler-grpc python3-build python3-grpcio \
	python3-matplotlib python3-networkx python3-osmnx python3-pip python3-protobuf python3-scipy \
	python3-setuptools python3-venv python3-wheel \
	$(if $(shell command -v npm),,nodejs npm)
as_root = $(if $(filter 0,$(shell id -u)),,sudo)

# Installs what the integration tests, the linters and the benchmarks need.
system-packages:
	@dpkg --status $(debian_packages) >/dev/null 2>&1 || { \
		$(as_root) apt-get update --quiet && \
		$(as_root) env DEBIAN_FRONTEND=noninteractive \
			apt-get install --quiet --yes --no-install-recommends $(debian_packages); \
	}

# Debian's GDAL cannot read Parquet, and conda-forge's can. Without micromamba, the tests
# that need it are skipped.
export HAMMOCK_GDAL ?= $(CURDIR)/.ci/gdal/bin
parquet-gdal:
	@test -x '$(HAMMOCK_GDAL)/ogr2ogr' || ! command -v micromamba >/dev/null || \
		micromamba create --yes --quiet --prefix .ci/gdal --channel conda-forge libgdal-core libgdal-arrow-parquet

# The Python client is tested with conda-forge's libraries too, which are years newer than Debian's.
# Without micromamba, those tests are skipped.
export HAMMOCK_CURRENT_PYTHON ?= $(CURDIR)/.ci/python/bin/python
current_prefix = $(HAMMOCK_CURRENT_PYTHON:/bin/python=)
# conda-forge's OR-Tools would hold grpcio and protobuf back by years, so it has an environment of its own.
ortools_prefix = $(current_prefix)/envs/ortools
current-python:
	@test -x '$(HAMMOCK_CURRENT_PYTHON)' || ! command -v micromamba >/dev/null || \
		micromamba create --yes --quiet --prefix "$(current_prefix)" --channel conda-forge \
			geopandas-base grpcio matplotlib-base osmnx-base pandas pip protobuf scipy
	@test -x '$(ortools_prefix)/bin/python' || ! command -v micromamba >/dev/null || \
		micromamba create --yes --quiet --prefix "$(ortools_prefix)" --channel conda-forge grpcio ortools-python

lint: lint-go

lint-go:
	$(call tool,lint,golangci-lint) run ./...

.PHONY: generate check-generated lint-proto breaking

# Fails unless the folder $(1) holds the same as the freshly made $(2).
same_code = { diff -r -x __pycache__ $(1) $(2) || { echo "$(1) is stale: run 'make generate'" >&2; exit 1; }; }

generate:
	$(call tool,buf,buf) generate

# Fails when gen differs from what the schema gives.
check-generated:
	@$(with_scratch) && \
	$(call tool,buf,buf) generate --output "$$scratch" && \
	$(call same_code,gen,"$$scratch/gen")

lint: lint-proto

lint-proto:
	$(call tool,buf,buf) lint
	$(call tool,buf,buf) format --diff --exit-code

# Fails when the schema breaks a caller built at the commit AGAINST.
AGAINST ?= HEAD
breaking:
	@$(with_scratch) && \
	git archive --output "$$scratch/schema.tar" '$(AGAINST)' buf.yaml proto && \
	$(call tool,buf,buf) breaking --against "$$scratch/schema.tar"

.PHONY: compatibility golden golden-released lint-compatibility

# The commits that users have, oldest first. See docs/contributing.md.
RELEASES = 1f77ad9 aee3ddd
# Puts the files of the commit $(1) into the folder $scratch/$(1).
unpack = mkdir "$$scratch/$(1)" && git archive --output "$$scratch/released.tar" $(1) && \
	tar -xf "$$scratch/released.tar" -C "$$scratch/$(1)"
# Builds the command of the last release, as $scratch/hammock.
with_released_command = $(with_scratch) && $(call unpack,$(lastword $(RELEASES))) && \
	(cd "$$scratch/$(lastword $(RELEASES))" && $(go_build) -buildvcs=false -o .. ./cmd/hammock)

# Fails when the tree breaks what worked with a release. CHECKS chooses some, as in "CHECKS=version2/flags".
compatibility: $(npm_packages)
	$(with_scratch) && copies= && \
	for commit in $(RELEASES); do \
		$(call unpack,$$commit) && copies="$${copies:+$$copies:}$$scratch/$$commit" && \
		(cd "$$scratch/$$commit/clients/typescript" && $(npm_install) --prefer-offline --no-audit --loglevel error) \
		|| exit; \
	done && \
	go test -count 1 -timeout 20m -run 'Compatibility/$(CHECKS)' ./cmd/internal/compatibility -released "$$copies"

# Remakes the golden files with the tree's command.
golden:
	go test ./cmd/internal/golden -update

# Remakes them with the released command.
golden-released:
	$(with_released_command) && \
	go test ./cmd/internal/golden -update -binary "$$scratch/hammock"

lint: lint-compatibility

compatibility_scripts = cmd/internal/compatibility/testdata

lint-compatibility: $(npm_packages)
	$(PYTHON) -m flake8 --max-line-length 88 $(compatibility_scripts)
	cd clients/python && MYPYPATH=src $(PYTHON) -m mypy --strict ../../$(compatibility_scripts)/*/*.py
	clients/typescript/node_modules/.bin/prettier --check --print-width 120 $(compatibility_scripts)/*/*.mjs

.PHONY: generate-python generate-typescript check-generated-python check-generated-typescript
.PHONY: lint-python lint-typescript build-typescript

python_package = clients/python/src/hammock_client

# Sets $scratch to a folder with the code of the client in clients/$(1).
generate_client = $(with_scratch) && \
	$(call tool,buf,buf) generate --template clients/$(1)/buf.gen.yaml --output "$$scratch"

$(npm_packages): clients/typescript/package-lock.json
	cd clients/typescript && $(npm_install)

generate: generate-python generate-typescript

generate-python:
	$(call generate_client,python) && sh clients/python/relocate.sh "$$scratch" $(python_package)

generate-typescript: $(npm_packages)
	$(call tool,buf,buf) generate --template clients/typescript/buf.gen.yaml

check-generated: check-generated-python check-generated-typescript

check-generated-python:
	@$(call generate_client,python) && sh clients/python/relocate.sh "$$scratch" "$$scratch" && \
	$(call same_code,$(python_package)/v1,"$$scratch/v1") && \
	$(call same_code,$(python_package)/internal,"$$scratch/internal")

check-generated-typescript: $(npm_packages)
	@$(call generate_client,typescript) && \
	$(call same_code,clients/typescript/src/gen,"$$scratch/clients/typescript/src/gen")

lint: lint-python lint-typescript

router = cmd/hammock/testdata/router.py
other_python = clients/python-bin docs/examples/town.py

lint-python:
	cd clients/python && $(PYTHON) -m flake8 && $(PYTHON) -m mypy --strict src
	$(PYTHON) -m flake8 --max-line-length 100 $(other_python)
	$(PYTHON) -m mypy --strict --ignore-missing-imports --cache-dir /dev/null $(other_python)
	$(PYTHON) -m flake8 --max-line-length 88 $(router)
	$(PYTHON) -m mypy --strict --ignore-missing-imports --cache-dir /dev/null $(router)

lint-typescript: $(npm_packages)
	cd clients/typescript && npm run --silent lint

build-typescript: $(npm_packages)
	cd clients/typescript && npm run --silent build

.PHONY: lint-view pictures

lint: lint-view

lint-view: $(npm_packages)
	cd clients/view/internal/page && PATH="$(CURDIR)/clients/typescript/node_modules/.bin:$$PATH" && \
	eslint --max-warnings 0 . && tsc

# Remakes the manual's pictures.
pictures: build
	sh docs/pictures/make.sh bin/hammock

.PHONY: dist

DIST ?= dist
VERSION ?= $(shell git describe --tags --always --dirty)
binary_archive = hammock-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)

# Builds all that a release has. GOOS and GOARCH choose the binary's platform.
# The source archive holds the last commit.
dist: $(npm_packages)
	mkdir -p '$(DIST)'
	$(with_scratch) && \
	$(go_build) -ldflags '-s -w -X main.version=$(VERSION)' -o "$$scratch/$(binary_archive)/" ./cmd/hammock && \
	$(PYTHON) clients/python-bin/backend.py "$$scratch/$(binary_archive)"/hammock* '$(DIST)' && \
	git archive HEAD -- '*.md' docs server/haproxy.cfg | tar -x -C "$$scratch/$(binary_archive)" && \
	tar -czf '$(DIST)/$(binary_archive).tar.gz' -C "$$scratch" '$(binary_archive)'
	git archive --prefix 'hammock-$(VERSION)/' --output '$(DIST)/hammock-$(VERSION)-source.tar.gz' HEAD
	$(PYTHON) -m build --no-isolation --outdir '$(DIST)' clients/python >/dev/null
	destination=$$(cd '$(DIST)' && pwd) && \
	cd clients/typescript && npm pack --loglevel warn --pack-destination "$$destination"

.PHONY: bench bench-released bench-quality lint-bench

# The test data of this module has an extract of Delaware.
roads_module = github.com/paulmach/osm@v0.8.0
roads = $$(go env GOMODCACHE)/$(roads_module)/testdata/delaware-latest.osm.pbf

# A Python with the libraries that we are timed against, from conda-forge.
peers = bin/peers/bin/python

$(peers):
	micromamba create --quiet --yes --prefix "$(CURDIR)/bin/peers" --channel conda-forge pandana=0.7 scipy

# BENCH passes flags, as in "make bench BENCH=-only=reduce".
bench: build $(peers)
	go mod download $(roads_module)
	go run ./cmd/internal/bench -python "$(CURDIR)/$(peers)" -roads "$(roads)" $(BENCH)
	$(if $(BENCH),,go test -run '^$$' -bench 'Stream|SmallCalls' ./server)

# Times the tree's command and the released one by turns.
bench-released: build
	go mod download $(roads_module)
	$(with_released_command) && \
	go run ./cmd/internal/bench -against "$$scratch/hammock" -repeats 5 -roads "$(roads)" $(BENCH)

# The public networks need HAMMOCK_DATA; see docs/benchmarks.md.
bench-quality:
	go test -run 'Optimum|Fewest' -bench 'Quality$$' -benchtime 1x -timeout 1h -v ./core/reduce

lint: lint-bench

lint-bench:
	$(PYTHON) -m flake8 --max-line-length 88 cmd/internal/bench
	$(PYTHON) -m mypy --strict --ignore-missing-imports --cache-dir /dev/null cmd/internal/bench/*.py
