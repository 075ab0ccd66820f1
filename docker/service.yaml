# What compose.yaml and compose.public.yaml share. It publishes no port.
services:
  rsqrt-lut:
    image: rsqrt-lut
    build:
      context: ..
      dockerfile: docker/Dockerfile
    volumes:
      - data:/data
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
