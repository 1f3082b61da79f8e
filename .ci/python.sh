#!/usr/bin/env bash
# Installs the Python package as its users do, and tests it away from the checkout. Run it through `make test-python`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}

away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT
go run -C "$checkout/tools" ./dist -wheel "$away"
cp -R "$checkout/python/tests" "$away"
cd "$away/tests"

# environment NAME WHAT [OPTION] makes an environment that lacks even pip, and installs WHAT in it.
environment() {
	"$python" -m venv --without-pip "${@:3}" "$away/$1"
	"$python" -m pip --python "$away/$1/bin/python" install --quiet --no-index --no-cache-dir "$2"
}

echo 'The wheel, in an empty environment:'
environment empty "$away"/*.whl
"$away/empty/bin/python" -m unittest

echo 'The wheel, beside NumPy and grpcio:'
environment full "$away"/*.whl --system-site-packages
# Without them, these tests would be skipped.
"$away/full/bin/python" -c 'import numpy, grpc'
"$away/full/bin/python" -m unittest test_evaluate.NumPyTest test_others.NumPyTest test_search.PluginTest

echo 'The last commit, from its git URL:'
environment git "git+file://$checkout"
"$away/git/bin/python" -m unittest test_evaluate.ConstructTest

echo 'A clone of it, as an editable install:'
git clone --quiet "$checkout" "$away/clone"
environment editable "--editable=$away/clone"
echo 'EDITED = True' >>"$away/clone/python/polarsearch/__init__.py"
"$away/editable/bin/python" -c 'from polarsearch import EDITED'
"$away/editable/bin/python" -m unittest test_evaluate.ConstructTest

echo 'The backend, told that Python is too old:'
too_old='import sys; sys.version_info = (3, 8, 0); import backend'
{ PYTHONPATH="$checkout/python" "$python" -B -c "$too_old" 2>&1 || true; } | grep 'needs Python 3.9 or later'
