# shellcheck shell=bash
# Sourced by scripts that need outside tools. Sets TARGET_DIR, and defines install_tools.

TARGET_DIR=$(cargo metadata --no-deps --format-version 1 | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')

# install_tools FOLDER...
# Installs the Debian packages in each apt.txt, and the Python packages in each requirements.txt
# into a virtual environment under the target folder, which goes on PATH.
install_tools() {
  local folder package packages=(curl python3-venv) requirements=() missing=() as_root=()
  for folder in "$@"; do
    [ ! -f "$folder/apt.txt" ] || mapfile -t -O "${#packages[@]}" packages <"$folder/apt.txt"
    [ ! -f "$folder/requirements.txt" ] || requirements+=(--requirement "$folder/requirements.txt")
  done
  for package in "${packages[@]}"; do
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  if [ ${#missing[@]} -gt 0 ]; then
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
  fi
  [ -x "$TARGET_DIR/venv/bin/pip" ] || python3 -m venv "$TARGET_DIR/venv"
  export PATH=$TARGET_DIR/venv/bin:$PATH
  [ ${#requirements[@]} -eq 0 ] || pip install --quiet --disable-pip-version-check "${requirements[@]}"
}
