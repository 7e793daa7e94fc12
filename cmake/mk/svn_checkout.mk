# Checks out and patches a third party's Subversion tree. Declare `all` first, set these, include this file, and let
# your own rules depend on $(SVN_DIR), on SVN_UP, or on SVN_UP_REVERT_PATCH to follow changes to the patches.
#
#   SVN_URL       the tree
#   SVN_DIR       where it is checked out to
#   SVN_REVISION  optional: the whole option, such as `-r 1234`
#   SVN_PATCH     optional: patches, applied in SVN_DIR with -p0
#   SVN_CMDLINE   optional: the command with options of yours; `svn` by default

include $(dir $(lastword $(MAKEFILE_LIST)))checkout.mk

ifeq ($(strip $(SVN_CMDLINE)),)
SVN_CMDLINE = svn
endif

tsbuild_SVN_strip = 0
tsbuild_SVN_fetch = $(SVN_CMDLINE) checkout $(SVN_REVISION) $(SVN_URL) $(SVN_DIR)
# Makefiles depend on $(SVN_DIR) alone, and expect to find it patched.
tsbuild_SVN_prepare = $(call tsbuild_patch,SVN)
# The update may fail: a build should go on without the server once the tree is here. Even with no patches, it is not
# repeated until the Makefile changes.
define tsbuild_SVN_restore
$(if $(call tsbuild_has_patches,SVN),svn revert -R $(SVN_DIR),touch patched)
$(SVN_CMDLINE) update $(SVN_REVISION) $(SVN_DIR) || true
endef
$(eval $(call tsbuild_checkout,SVN,|))

SVN_UP: $(SVN_DIR)

SVN_UP_REVERT_PATCH: $(SVN_DIR) patched

download: SVN_UP
