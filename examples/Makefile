# Makes a unit's files, but only if the design is proven faithful.
DESIGN = preset=f32-min-rom
# The name of the module, and the start of its files' names.
NAME = norm
RTL_OPTIONS = pipeline=full
RSQRT ?= rsqrt-lut
RSQRT_URL ?= http://localhost:8080

QUERY = $(DESIGN)&module_name=$(NAME)&file_prefix=$(NAME)&$(RTL_OPTIONS)

.DELETE_ON_ERROR:
.PHONY: all check always
all: $(NAME).v $(NAME)_rom.mem

# It changes only when the settings do, even on the command line, and then all is made again.
settings.txt: always
	@echo '$(QUERY)' | cmp -s - $@ || echo '$(QUERY)' >$@

accuracy.json: settings.txt
	$(RSQRT) accuracy --query '$(QUERY)' --require faithful >$@

# With the binary alone.
$(NAME).v: accuracy.json
	$(RSQRT) export rsqrt.v --query '$(QUERY)' --output $@

$(NAME)_rom.mem: accuracy.json
	$(RSQRT) export rom.mem --query '$(QUERY)' --output $@

# From a service, with RSQRT_TOKEN if that is set.
$(NAME)_rom.mif: accuracy.json
	echo "$${RSQRT_TOKEN:+Authorization: Bearer $$RSQRT_TOKEN}" | \
	  curl --silent --show-error --fail --globoff --header @- '$(RSQRT_URL)/v1/files/rom.mif?$(QUERY)' --output $@

# Fails if the ROM or the RTL in the repository is stale or was edited. Another version of
# rsqrt-lut may write other RTL for the same design, so keep to one version.
check:
	$(RSQRT) check $(NAME)_rom.mem --query '$(QUERY)' --require match,faithful >/dev/null
	$(RSQRT) export rsqrt.v --query '$(QUERY)' | diff $(NAME).v -
