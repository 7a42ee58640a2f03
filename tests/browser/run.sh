#!/usr/bin/env bash
# Opens the reports of build/knotwise in Debian's Chromium, installing what is missing.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tools/packages.sh
. tools/packages.sh

[ -n "${CHROMIUM:-}" ] || need chromium
need_node_modules
tools/run.sh --version
CHROMIUM=${CHROMIUM:-$(command -v chromium)} node --test tests/browser/report.test.js
