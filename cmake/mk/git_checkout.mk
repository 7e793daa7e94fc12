# Clones and patches a third party's Git repository. Declare `all` first, set these, include this file, and let your
# own rules depend on `download`, or on $(GIT_DIR) and `patched`.
#
#   GIT_URL       the repository
#   GIT_DIR       where it is cloned to
#   GIT_REVISION  optional: a commit, tag or branch
#   GIT_PATCH     optional: patches, applied in GIT_DIR with -p1

include $(dir $(lastword $(MAKEFILE_LIST)))checkout.mk

tsbuild_GIT_fetch = git clone $(GIT_URL) $(GIT_DIR)
tsbuild_GIT_prepare = $(if $(strip $(GIT_REVISION)),git -C $(GIT_DIR) checkout $(GIT_REVISION))
# Naming .git keeps the reset from reaching the repository around a GIT_DIR that is no clone.
tsbuild_GIT_restore = git -C $(GIT_DIR) --git-dir=.git reset --hard
$(eval $(call tsbuild_checkout,GIT))

download: $(GIT_DIR) patched
