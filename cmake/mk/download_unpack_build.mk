# Downloads, unpacks and patches a third party's sources. Declare `all` first, set these, include this file, and let
# your own rules depend on $(SOURCE_DIR)/unpacked.
#
#   TARBALL_URL    where the archive is
#   TARBALL        where it is saved, such as build/foo-1.0.tar.gz
#   SOURCE_DIR     where the sources end up, such as build/foo-1.0
#   MD5SUM_FILE    optional: the output of md5sum for the archive
#   UNPACK_CMD     optional: runs in build/ with the archive as its last argument; `tar xf` by default
#   INITIAL_DIR    optional: the folder that the archive makes, when that is not SOURCE_DIR
#   TARBALL_PATCH  optional: patches, applied in SOURCE_DIR with -p0

# Some Makefiles quote the URL themselves.
tsbuild_url = '$(subst ','\'',$(patsubst '%',%,$(patsubst "%",%,$(strip $(TARBALL_URL)))))'

define tsbuild_download
@mkdir -p build
$(if $(strip $(MD5SUM_FILE)),@test -s $(MD5SUM_FILE) || { echo "error: MD5SUM_FILE $(strip $(MD5SUM_FILE)) is missing or empty" >&2; exit 1; })
"$(ROS_ROOT)/bin/tsbuild" hook download $(tsbuild_url) $(TARBALL) $(if $(strip $(MD5SUM_FILE)),$$(awk 'NF { sub(/\r/, ""); print $$1; exit }' $(MD5SUM_FILE)))
endef

$(TARBALL):
	$(tsbuild_download)

download: $(TARBALL)

# This does not depend on $(TARBALL), so that a deleted archive does not cost the build in SOURCE_DIR.
$(SOURCE_DIR)/unpacked: $(TARBALL_PATCH)
	$(tsbuild_download)
	rm -rf $(SOURCE_DIR) $(INITIAL_DIR)
	cd build && $(or $(strip $(UNPACK_CMD)),tar xf) $(if $(filter /%,$(TARBALL)),,../)$(strip $(TARBALL))
	$(if $(strip $(INITIAL_DIR)),mv $(INITIAL_DIR) $(SOURCE_DIR))
	$(foreach each,$(TARBALL_PATCH),patch -d $(SOURCE_DIR) -p0 < $(each) &&) touch $@
