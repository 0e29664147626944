# Sourced by the other scripts. Makes .venv in the clone, and keeps metricdim built in it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

# install_when_stale NAME PIP_ARGUMENTS...: installs unless nothing has changed since the last time.
install_when_stale() {
    local stamp=$venv/installed-$1
    shift
    [ -x "$venv/bin/python" ] || "${PYTHON:-python3}" -m venv "$venv"
    local sources=("$root"/{rust,Cargo.toml,Cargo.lock,pyproject.toml,requirements-dev.txt})
    if [ ! -e "$stamp" ] || [ -n "$(find "${sources[@]}" -newer "$stamp" | head -n 1)" ]; then
        echo "Building metricdim in $venv; the first time takes a few minutes." >&2
        (cd "$root" && "$venv/bin/python" -m pip install --quiet --no-compile "$@" </dev/null >&2)
        touch "$stamp"
    fi
}
