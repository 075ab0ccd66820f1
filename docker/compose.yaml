# docker compose -f docker/compose.yaml up --detach --build
name: rsqrt-lut

services:
  rsqrt-lut:
    image: rsqrt-lut
    build:
      context: ..
      dockerfile: docker/Dockerfile
    # Only this machine can connect. Set RSQRT_TOKEN before you publish the port more widely.
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      - RSQRT_ALLOW_ANONYMOUS=true
      - RSQRT_TOKEN
    volumes:
      - data:/data
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped

volumes:
  data:
