# What most packages' Makefiles include. Each goal hands the package's CMakeLists to tsbuild.
TSBUILD := "$(ROS_ROOT)/bin/tsbuild"
PACKAGE_NAME := $(notdir $(CURDIR))

all:
	+@$(TSBUILD) hook cmake-mk all $(EXTRA_CMAKE_FLAGS)

tests: all
	+@$(TSBUILD) hook cmake-mk tests $(EXTRA_CMAKE_FLAGS)

test test-results:
	@$(TSBUILD) test --no-deps

test-future:
	@$(TSBUILD) test --no-deps --future

test-nobuild:
	@$(TSBUILD) test --no-build

clean:
	@$(TSBUILD) hook cmake-mk clean

.PHONY: all tests test test-results test-future test-nobuild clean
