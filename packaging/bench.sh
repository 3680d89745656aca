# shellcheck shell=bash disable=SC2154 # The caller sets $root.
# For the scripts beside it: a packaged controller and agent over DTLS on loopback, in a scratch folder.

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

make_keys() {
  unpack tools "$work/tools"
  "$work/tools/bin/evenpass" keys --out "$work/keys" >/dev/null
}

# start_controller HOME JAVA_OPTS: flies the paper's scenario, and sets $url.
start_controller() {
  start controller env JAVA_OPTS="$2" "$1/bin/evenpass-controller" --listen coaps://127.0.0.1:0 \
    --keys "$work/keys" --receiver "exec:python3 '$1/examples/modem.py'"
  await "$work/controller.log" serving
  url=$(grep -oE 'coaps://[0-9.:]+' "$work/controller.log" | head -n 1)
}

# start_agent HOME JAVA_OPTS [RADIO]
start_agent() {
  start agent env JAVA_OPTS="$2" "$1/bin/evenpass-agent" --id t000 --controller "$url" \
    --key "$work/keys/terminals/t000.key" --radio "${3:-exec:python3 \"$1/examples/radio.py\"}"
}
