# Clones and patches a third party's Mercurial repository. Declare `all` first, set these, include this file, and let
# your own rules depend on `download`, or on $(HG_DIR) and `patched`.
#
#   HG_URL       the repository
#   HG_DIR       where it is cloned to
#   HG_BRANCH    optional: a branch
#   HG_REVISION  optional: a revision, which wins over the branch
#   HG_PATCH     optional: patches, applied in HG_DIR with -p1

# A clone at the wrong revision must not pass for a finished one next time.
$(HG_DIR):
	@mkdir -p $(@D)
	hg clone $(HG_URL) $@
	hg -R $@ update $(or $(strip $(HG_REVISION)),$(HG_BRANCH)) || { rm -rf $@; exit 1; }
	touch rospack_nosubdirs

patched: $(HG_PATCH) Makefile | $(HG_DIR)
ifneq ($(strip $(HG_PATCH)),)
	hg -R $(HG_DIR) revert --all
	$(foreach each,$(HG_PATCH),patch -d $(HG_DIR) -p1 < $(each) &&) touch rospack_nosubdirs $@
endif

download: $(HG_DIR) patched
