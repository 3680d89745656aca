# shellcheck shell=bash disable=SC2154 # The caller sets $root.
# For the scripts beside it: a packaged controller and agent on loopback, in a scratch folder.

work=$(mktemp -d)
running=()
trap 'stop_all; rm -rf "$work"' EXIT

refuse() {
  echo "evenpass: $1" >&2
  exit 2
}

# unpack PART FOLDER
unpack() {
  local archives=("$root/target/evenpass-$1-"*.tar.gz)
  [ -f "${archives[0]}" ] || refuse "there is no archive of the $1 in $root/target; run 'mvn package'"
  [ ${#archives[@]} = 1 ] || refuse "$root/target has several versions; run 'mvn clean package'"
  mkdir "$2"
  tar -xzf "${archives[0]}" -C "$2" --strip-components 1
}

# start NAME COMMAND...: logs to $work/NAME.log, and sets $pid.
start() {
  : >"$work/$1.log"
  "${@:2}" >>"$work/$1.log" 2>&1 &
  pid=$!
  running+=("$pid")
}

# await LOG TEXT: waits for the text, for a minute at most.
await() {
  local deadline=$((SECONDS + 60))
  until grep -qF "$2" "$1"; do
    if ((SECONDS > deadline)); then
      echo "evenpass: waited in vain for '$2' in: $(cat "$1")" >&2
      exit 1
    fi
    sleep 0.02
  done
}

# stop PID...
stop() {
  kill "$@" 2>/dev/null || true
  wait "$@" 2>/dev/null || true
  local each rest=()
  for each in "${running[@]}"; do [[ " $* " == *" $each "* ]] || rest+=("$each"); done
  running=(${rest[@]+"${rest[@]}"})
}

stop_all() {
  [ ${#running[@]} = 0 ] || stop "${running[@]}"
}

# Debian puts it outside a user's PATH.
mosquitto=$(PATH=$PATH:/usr/sbin command -v mosquitto || true)

make_keys() {
  unpack tools "$work/tools"
  broker_port=$(free_port)
  "$work/tools/bin/evenpass" keys --out "$work/keys" --host 127.0.0.1 --port "$broker_port" >/dev/null
}

free_port() {
  python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

run_in() { cd "$1" && exec "${@:2}"; }

start_broker() {
  start broker run_in "$work/keys/mosquitto" "$mosquitto" -c mosquitto.conf
  await "$work/broker.log" running
}

# start_controller dtls|tls HOME JAVA_OPTS [OPTION...]: flies the paper's scenario, and sets $reach to
# the options that lead an agent to it. TLS needs the broker.
start_controller() {
  local link=(--listen coaps://127.0.0.1:0)
  [ "$1" = dtls ] || link=(--broker "ssl://127.0.0.1:$broker_port")
  start controller env JAVA_OPTS="$3" "$2/bin/evenpass-controller" "${link[@]}" \
    --keys "$work/keys" --receiver "exec:python3 '$2/examples/modem.py'" "${@:4}"
  await "$work/controller.log" serving
  reach=("${link[@]}")
  [ "$1" = tls ] || reach=(--controller "$(grep -oE 'coaps://[0-9.:]+' "$work/controller.log" | head -n 1)")
}

# start_agent HOME JAVA_OPTS [RADIO]
start_agent() {
  start agent env JAVA_OPTS="$2" "$1/bin/evenpass-agent" --id t000 "${reach[@]}" \
    --key "$work/keys/terminals/t000.key" --radio "${3:-exec:python3 \"$1/examples/radio.py\"}"
}
