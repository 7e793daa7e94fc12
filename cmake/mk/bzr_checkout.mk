# Branches and patches a third party's Bazaar repository. Declare `all` first, set these, include this file, and let
# your own rules depend on `download`, or on $(BZR_DIR) and `patched`.
#
#   BZR_URL       the branch
#   BZR_DIR       where it is copied to
#   BZR_REVISION  optional: a revision specifier
#   BZR_PATCH     optional: patches, applied in BZR_DIR with -p1

include $(dir $(lastword $(MAKEFILE_LIST)))checkout.mk

BZR_REV = $(if $(strip $(BZR_REVISION)),-r $(BZR_REVISION))

tsbuild_BZR_fetch = bzr branch $(BZR_REV) $(BZR_URL) $(BZR_DIR)
tsbuild_BZR_restore = cd $(BZR_DIR) && bzr revert $(BZR_REV)
$(eval $(call tsbuild_checkout,BZR))

download: $(BZR_DIR) patched
