# make run    install lp_solve if it is missing, build, and solve an example
# make test   install what the tests need, and run them
# make lint   run golangci-lint on all code and tests
# make dist   build the archives, the wheels and the .deb files in dist/

RUN_PACKAGES  = lp-solve
TEST_PACKAGES = $(RUN_PACKAGES) glpk-utils coinor-cbc python3-pulp python3-venv zip chromium parallel jq
DIST_PACKAGES = zip

LINT_VERSION = 2.15.0
# The linter stays out of go.mod: it would add some 200 modules for every user.
LINT = $(if $(findstring version $(LINT_VERSION) ,$(shell golangci-lint version 2>/dev/null)),golangci-lint,bin/golangci-lint-$(LINT_VERSION))

export CGO_ENABLED = 0

.PHONY: build run test test-packages lint linter dist clean

build:
	@go build -o bin/packip ./cmd/packip

run: build
	@scripts/install-missing $(RUN_PACKAGES)
	@bin/packip solve examples/auction.lp

test: test-packages
	go test ./...

test-packages:
	@scripts/install-missing $(TEST_PACKAGES)

lint: linter
	$(LINT) run ./...

linter: $(filter bin/%,$(LINT))

bin/golangci-lint-$(LINT_VERSION):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
	mv bin/golangci-lint $@

dist: build
	@scripts/install-missing $(DIST_PACKAGES)
	scripts/dist bin/packip dist

clean:
	rm -rf bin dist
