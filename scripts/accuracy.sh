#!/usr/bin/env bash
# Scores the `pumzi` command on every set of recordings in $SHARED/data, with the peers that can read that set.
# SETS="motion video" chooses sets, and PEERS=no leaves out the peers, which take most of the time.
set -euo pipefail
cd "$(dirname "$0")/.."

shared=${SHARED:-../shared}
if [ ! -f "$shared/score.py" ]; then
  echo "No recordings to score: $shared/score.py is missing. Set SHARED to the folder that holds it." >&2
  exit 1
fi

cargo build --locked --release -p pumzi-cli
python=python3
[ "${PEERS:-yes}" = no ] || python=$(scripts/python.sh)

# Only a peer's total, under its name. The script's figures are those of `pumzi score --json`.
score_peer() {
  local name=$1
  shift
  [ "${PEERS:-yes}" = no ] || "$python" "$shared/score.py" "$shared/data/$set" -- "$python" "$@" |
    sed -n "s/^all \{37\}/$(printf '%-40s' "peer: $name")/p"
}

every_set="simulated-motion field-motion mixed traps motion own-phones no-child waveform waveform-children"
every_set+=" simulated-video field-video video video-adults"

for set in ${SETS:-$every_set}; do
  printf '\n== %s\n' "$set"
  "${CARGO_TARGET_DIR:-target}/release/pumzi" score "$shared/data/$set"
  if [[ $set = *video* ]]; then
    score_peer "OpenCV Farneback" scripts/farneback_answer.py "$shared/baselines/farneback.py"
  else
    score_peer "strongest frequency" "$shared/baselines/signal_peers.py" spectrum
    score_peer NeuroKit2 "$shared/baselines/signal_peers.py" neurokit
  fi
done

printf '\n== files that devices and apps saved\n'
SHARED=$(cd "$shared" && pwd) cargo test --locked --quiet -p pumzi-files --test real -- --ignored
