# Clones and patches a third party's Mercurial repository. Declare `all` first, set these, include this file, and let
# your own rules depend on `download`, or on $(HG_DIR) and `patched`.
#
#   HG_URL       the repository
#   HG_DIR       where it is cloned to
#   HG_BRANCH    optional: a branch
#   HG_REVISION  optional: a revision, which wins over the branch
#   HG_PATCH     optional: patches, applied in HG_DIR with -p1

include $(dir $(lastword $(MAKEFILE_LIST)))checkout.mk

tsbuild_HG_fetch = hg clone $(HG_URL) $(HG_DIR)
tsbuild_HG_prepare = hg -R $(HG_DIR) update $(or $(strip $(HG_REVISION)),$(HG_BRANCH))
tsbuild_HG_restore = $(if $(call tsbuild_has_patches,HG),hg -R $(HG_DIR) revert --all)
$(eval $(call tsbuild_checkout,HG,|))

download: $(HG_DIR) patched
