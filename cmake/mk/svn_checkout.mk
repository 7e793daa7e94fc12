# Checks out and patches a third party's Subversion tree. Declare `all` first, set these, include this file, and let
# your own rules depend on $(SVN_DIR), on SVN_UP, or on SVN_UP_REVERT_PATCH to follow changes to the patches.
#
#   SVN_URL       the tree
#   SVN_DIR       where it is checked out to
#   SVN_REVISION  optional: the whole option, such as `-r 1234`
#   SVN_PATCH     optional: patches, applied in SVN_DIR with -p0
#   SVN_CMDLINE   optional: the command with options of yours; `svn` by default

ifeq ($(strip $(SVN_CMDLINE)),)
SVN_CMDLINE = svn
endif

tsbuild_svn_patch = $(foreach each,$(SVN_PATCH),patch -d $(SVN_DIR) -p0 < $(each) &&) touch rospack_nosubdirs patched

# A tree that lacks its patches must not pass for a finished one next time.
$(SVN_DIR):
	$(SVN_CMDLINE) checkout $(SVN_REVISION) $(SVN_URL) $@
	$(tsbuild_svn_patch) || { rm -rf $@; exit 1; }

# The update may fail: a build should go on without the server once the tree is here.
patched: $(SVN_PATCH) Makefile | $(SVN_DIR)
	$(if $(strip $(SVN_PATCH)),svn revert -R $(SVN_DIR))
	-$(SVN_CMDLINE) update $(SVN_REVISION) $(SVN_DIR)
	$(tsbuild_svn_patch)

SVN_UP: $(SVN_DIR)

SVN_UP_REVERT_PATCH: $(SVN_DIR) patched

download: SVN_UP
