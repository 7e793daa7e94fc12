# Branches and patches a third party's Bazaar repository. Declare `all` first, set these, include this file, and let
# your own rules depend on `download`, or on $(BZR_DIR) and `patched`.
#
#   BZR_URL       the branch
#   BZR_DIR       where it is copied to
#   BZR_REVISION  optional: a revision specifier
#   BZR_PATCH     optional: patches, applied in BZR_DIR with -p1

BZR_REV = $(if $(strip $(BZR_REVISION)),-r $(BZR_REVISION))

$(BZR_DIR):
	@mkdir -p $(@D)
	bzr branch $(BZR_REV) $(BZR_URL) $@
	touch rospack_nosubdirs

patched: $(BZR_DIR) $(BZR_PATCH) Makefile
	cd $(BZR_DIR) && bzr revert $(BZR_REV)
	$(if $(strip $(BZR_PATCH)),$(foreach each,$(BZR_PATCH),patch -d $(BZR_DIR) -p1 < $(each) &&) touch rospack_nosubdirs $@)

download: $(BZR_DIR) patched
