#!/usr/bin/env bash
# Runs nginx on a loopback port, with its defaults and the lines of docs/operations.md, before a service.
#
#   nginx.sh FOLDER PORT SERVICE_URL
set -euo pipefail
# shellcheck disable=SC2016
lines=$(sed -n '/^```nginx$/,/^```$/{/^```/!p}' "$(dirname "$0")/../../../docs/operations.md")
cat >"$1/nginx.conf" <<CONF
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
  access_log off;
  $(printf '%s_temp_path temp;' client_body proxy fastcgi uwsgi scgi)
  server {
    listen 127.0.0.1:$2;
    ${lines//http:\/\/127.0.0.1:8080/$3}
    location /bare/ { proxy_pass $3/; }
  }
}
CONF
PATH=$PATH:/usr/sbin exec nginx -p "$1" -c nginx.conf -e error.log
