# For this machine alone:  docker compose -f docker/compose.yaml up --detach --build
# It needs no token, so never widen its port. To serve other machines, use compose.public.yaml.
name: rsqrt-lut

services:
  rsqrt-lut:
    extends:
      file: service.yaml
      service: rsqrt-lut
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      - RSQRT_ALLOW_ANONYMOUS=true
      # Other containers, such as Prometheus, call the service by its name.
      - RSQRT_ALLOW_HOST=rsqrt-lut,${RSQRT_ALLOW_HOST:-}
      - RSQRT_TOKEN

volumes:
  data:
