# For other machines too:  RSQRT_TOKEN=... docker compose -f docker/compose.public.yaml up --detach --build
# It fails without a token. It has the same container and the same jobs as compose.yaml.
name: rsqrt-lut

services:
  rsqrt-lut:
    extends:
      file: service.yaml
      service: rsqrt-lut
    ports:
      - "8080:8080"
    environment:
      - RSQRT_TOKEN=${RSQRT_TOKEN:?set it to a secret; sudo passes it on only with --preserve-env=RSQRT_TOKEN}

volumes:
  data:
