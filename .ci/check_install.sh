#!/usr/bin/env bash
# Install the last commit from a wheel and from a git URL, and use it in an empty folder outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH
cd "$scratch"

git clone --quiet "$checkout" source
"$checkout/.venv/bin/python" -m build --outdir dist source > build.log 2>&1 || { cat build.log; exit 1; }
"$checkout/.venv/bin/python" -m venv env
pip=("$scratch/env/bin/pip" --quiet --disable-pip-version-check)
bridgewaves=$scratch/env/bin/bridgewaves

for origin in "$scratch"/dist/*.whl "git+file://$scratch/source"; do
  echo "from $origin"
  "${pip[@]}" install --constraint "$checkout/constraints.txt" "$origin"
  cd "$(mktemp -d "$scratch/empty.XXXX")"
  "$bridgewaves" prove --c 1.25 --L 30 20 --family one-peak -o wave.json 2> prove.log || { cat prove.log; exit 1; }
  "$bridgewaves" audit wave.json
  "$bridgewaves" plot wave.json -o wave.png
  test -s wave.png
  "${pip[@]}" uninstall --yes bridgewaves
done
