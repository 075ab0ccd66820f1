# Makes a unit's files, but only if the design is proven faithful.
DESIGN = preset=f32-min-rom
RTL_OPTIONS = module_name=rsqrt
RSQRT ?= rsqrt-lut
RSQRT_URL ?= http://localhost:8080

.DELETE_ON_ERROR:
.PHONY: all check always
all: rsqrt.v rom.mem

# It changes only when the settings do, even on the command line, and then all is made again.
settings.txt: always
	@echo '$(DESIGN)&$(RTL_OPTIONS)' | cmp -s - $@ || echo '$(DESIGN)&$(RTL_OPTIONS)' >$@

accuracy.json: settings.txt
	$(RSQRT) accuracy --query '$(DESIGN)' --require faithful >$@

# With the binary alone.
rsqrt.v rom.mem: accuracy.json
	$(RSQRT) export $@ --query '$(DESIGN)&$(RTL_OPTIONS)' --output $@

# From a service, with RSQRT_TOKEN if that is set.
rom.mif: accuracy.json
	echo "$${RSQRT_TOKEN:+Authorization: Bearer $$RSQRT_TOKEN}" | \
	  curl --silent --show-error --fail --header @- '$(RSQRT_URL)/v1/files/$@?$(DESIGN)' --output $@

# Fails if the ROM in the repository is stale or mistyped.
check:
	$(RSQRT) check rom.mem --query '$(DESIGN)' --require match,faithful >/dev/null
