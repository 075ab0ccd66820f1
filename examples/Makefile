# Makes a unit's files, but only if the design is proven faithful.
DESIGN = preset=f32-min-rom
RSQRT ?= rsqrt-lut
RSQRT_URL ?= http://localhost:8080

.DELETE_ON_ERROR:
.PHONY: all check
all: rsqrt.v rom.mem

accuracy.json: $(MAKEFILE_LIST)
	$(RSQRT) accuracy --query '$(DESIGN)' --require faithful >$@

# With the binary alone.
rsqrt.v rom.mem: accuracy.json
	$(RSQRT) export $@ --query '$(DESIGN)' --output $@

# From a service.
rom.mif: accuracy.json
	curl --silent --show-error --fail '$(RSQRT_URL)/v1/files/$@?$(DESIGN)' --output $@

# Fails if the ROM in the repository is stale or mistyped.
check:
	$(RSQRT) check rom.mem --query '$(DESIGN)' --require match,faithful >/dev/null
