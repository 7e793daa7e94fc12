#!/bin/sh
# Makefiles call this by its path, with URL FILE [MD5]. Despite its name it needs no Python.
exec "${0%/*}/../../../bin/tsbuild" hook download "$@"
