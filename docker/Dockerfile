# Build from the repository's root:  docker build -f docker/Dockerfile -t rsqrt-lut .

# Any image with Rust 1.95 or later, a C compiler and a static C library will do.
ARG BUILDER=rust:1.95-slim-bookworm

FROM ${BUILDER} AS build
WORKDIR /source
COPY . .
# Naming the target keeps the flag away from procedural macros, which can't be static.
RUN RUSTFLAGS="-C target-feature=+crt-static" \
    cargo install --locked --path . --target "$(rustc --print host-tuple)" --root /out \
    && mkdir /out/data

FROM scratch
COPY --from=build /out/bin/rsqrt-lut /rsqrt-lut
COPY --from=build /source/LICENSE-MIT /source/LICENSE-APACHE /
# A new named volume takes its owner from this folder.
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
WORKDIR /data
ENV RSQRT_LISTEN=0.0.0.0:8080 RSQRT_DATABASE=/data/rsqrt-lut.db SQLITE_TMPDIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s CMD ["/rsqrt-lut", "health"]
ENTRYPOINT ["/rsqrt-lut"]
CMD ["serve"]
