# The rules behind git_checkout.mk, hg_checkout.mk, bzr_checkout.mk and svn_checkout.mk. Each of those says how its
# tool does three things, and then evaluates $(call tsbuild_checkout,TOOL), where TOOL starts its variables' names.
#
#   tsbuild_TOOL_fetch    copies the sources to $(TOOL_DIR)
#   tsbuild_TOOL_prepare  optional: makes a new copy ready for use
#   tsbuild_TOOL_restore  undoes the patches of an earlier build
#   tsbuild_TOOL_strip    the number for patch's -p; 1 by default
#
# With `|` as a second argument, a change in $(TOOL_DIR) is no reason to patch it again.

tsbuild_has_patches = $(strip $($1_PATCH))
tsbuild_patch = $(foreach each,$($1_PATCH),patch -d $($1_DIR) -p$(or $(tsbuild_$1_strip),1) < $(each) &&) \
  touch rospack_nosubdirs patched

# A copy that could not be made ready must not pass for a finished one next time.
define tsbuild_checkout
$$($1_DIR):
	@mkdir -p $$(@D)
	$$(tsbuild_$1_fetch)
	$$(if $$(tsbuild_$1_prepare),$$(tsbuild_$1_prepare) || { rm -rf $$@; exit 1; })
	touch rospack_nosubdirs

patched: $$($1_PATCH) Makefile $2 $$($1_DIR)
	$$(tsbuild_$1_restore)
	$$(if $$(call tsbuild_has_patches,$1),$$(call tsbuild_patch,$1))
endef
