# What a stack's Makefile includes. A stack has nothing of its own to build.
all clean:
	@:

package_source:
	@"$(ROS_ROOT)/bin/tsbuild" dist

.PHONY: all clean package_source
