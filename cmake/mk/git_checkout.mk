# Clones and patches a third party's Git repository. Declare `all` first, set these, include this file, and let your
# own rules depend on `download`, or on $(GIT_DIR) and `patched`.
#
#   GIT_URL       the repository
#   GIT_DIR       where it is cloned to
#   GIT_REVISION  optional: a commit, tag or branch
#   GIT_PATCH     optional: patches, applied in GIT_DIR with -p1

# A clone at the wrong revision must not pass for a finished one next time.
$(GIT_DIR):
	git clone $(GIT_URL) $@
	$(if $(strip $(GIT_REVISION)),git -C $@ checkout $(GIT_REVISION) || { rm -rf $@; exit 1; })
	touch rospack_nosubdirs

# Naming .git keeps the reset from reaching the repository around a GIT_DIR that is no clone.
patched: $(GIT_DIR) $(GIT_PATCH) Makefile
	git -C $(GIT_DIR) --git-dir=.git reset --hard
	$(if $(strip $(GIT_PATCH)),$(foreach each,$(GIT_PATCH),patch -d $(GIT_DIR) -p1 < $(each) &&) touch rospack_nosubdirs $@)

download: $(GIT_DIR) patched
