# A throw-away PostgreSQL on loopback, gone when the script ends.
# shellcheck shell=bash

postgres_programs() {
  local initdb
  initdb=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -n 1)
  [ -n "$initdb" ] && dirname "$initdb"
}

# PostgreSQL refuses to run as root.
unprivileged() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

# Sets $postgres_url.
start_postgres() {
  postgres_programs >/dev/null || install_packages PostgreSQL postgresql
  postgres_bin=$(postgres_programs)
  postgres_data=$(mktemp -d /tmp/pforte-postgres.XXXXXX)
  trap stop_postgres EXIT
  if [ "$(id -u)" = 0 ]; then chown nobody "$postgres_data"; fi

  local port
  port=$(node -e 'const s = require("net").createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close() })')
  unprivileged "$postgres_bin/initdb" --pgdata "$postgres_data" --username pforte --auth trust \
    --encoding UTF8 --no-locale --no-sync >/dev/null
  unprivileged "$postgres_bin/pg_ctl" start --pgdata "$postgres_data" --log "$postgres_data/log" --wait --silent \
    --options "-p $port -h 127.0.0.1 -k $postgres_data -c fsync=off -c max_connections=500 -c shared_preload_libraries=pg_stat_statements"
  export PATH=$PATH:$postgres_bin
  # shellcheck disable=SC2034 # for the caller
  postgres_url=postgres://pforte@127.0.0.1:$port/postgres
}

stop_postgres() {
  unprivileged "$postgres_bin/pg_ctl" stop --pgdata "$postgres_data" --mode immediate --silent || true
  rm -rf "$postgres_data"
}
